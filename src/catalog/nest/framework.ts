import { baseExpression, className } from "../../program/classes.js";
import { decoratorsOf } from "../../program/syntax.js";
import type { FrameworkReader } from "../framework-reader.js";
import { type NestApp, readNestApp } from "./app.js";
import { readBootstraps } from "./bootstrap.js";
import { type NestController, readNestController } from "./controllers.js";
import { pluginFiles } from "./plugin-files.js";
import { runsAtStartup } from "./startup.js";

export const nest: FrameworkReader<NestApp> = {
  conventions: {
    marker: "@Controller",
    ownsRoutes: true,
    hasRouteForm: true,
    sharedKey: undefined,
  },
  hint: /Controller|\bModule\b/,
  signs: {
    server: /["']@nestjs\/(core|common)["']/,
    bootstrap: /\bNestFactory\s*\.\s*create\b/,
    routes: /NestFactory|Controller|@Module|createUrlHelper|express|fastify/,
  },
  pluginFiles,
  runsAtStartup,
  // A subclass has its base's decorator.
  isCandidate: (node) =>
    decoratorsOf(node).length > 0 ||
    (!!baseExpression(node) && !!className(node)?.endsWith("Controller")),
  readController: readNestController,
  readApps(project, { candidates, controllers: read }, settings) {
    const controllers = read() as readonly NestController[];
    const bootstraps = controllers.length ? readBootstraps(project) : [];
    const classes = { controllers, others: candidates() };
    return bootstraps.map((bootstrap) =>
      readNestApp(project, bootstrap, classes, bootstraps.length === 1, settings.nest),
    );
  },
};
