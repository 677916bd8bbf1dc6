import { baseExpression, className } from "../../program/classes.js";
import { decoratorsOf } from "../../syntax/nodes.js";
import type { FrameworkReader } from "../reader.js";
import { type NestApp, readNestApp } from "./app.js";
import { type NestController, readNestController } from "./controllers/controllers.js";
import { pluginFiles } from "./modules/plugin-files.js";
import { readBootstraps } from "./setup/bootstrap.js";
import { runsAtStartup } from "./setup/startup.js";

export const nest: FrameworkReader<NestApp> = {
  conventions: {
    marker: "@Controller",
    ownsRoutes: true,
    hasRouteForm: true,
    sharedKey: undefined,
  },
  hint: /Controller|\bModule\b/,
  dependencies: ["@nestjs/core"],
  signs: {
    // An app may be created by a shared function, so its root module counts too.
    entry: /\bNestFactory\s*\.\s*create\s*[(<]|@Module\([^]*\bclass AppModule\b/,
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
  readTables(project, settings, { candidates, controllers: read }) {
    const controllers = read().filter(({ framework }) => framework === "nest") as NestController[];
    const bootstraps = controllers.length
      ? readBootstraps(
          project,
          controllers.map(({ node }) => node),
        )
      : [];
    const classes = { controllers, others: candidates() };
    return bootstraps.map((bootstrap) =>
      readNestApp(project, bootstrap, classes, bootstraps.length === 1, settings),
    );
  },
};
