import type { FrameworkReader } from "../reader.js";
import { type PlainApp, readPlainApp } from "./app.js";
import { isPlain, looksLikeController, readPlainController } from "./controllers.js";
import { helperSetups } from "./helper-setup.js";
import { routingField } from "./read-routing.js";

export const plain: FrameworkReader<PlainApp> = {
  conventions: { marker: undefined, ownsRoutes: false, hasRouteForm: false, sharedKey: "id" },
  hint: /Controller|\brouting\b/,
  dependencies: ["safe-url-runtime"],
  signs: {
    server: /\bcreateUrlHelper\b/,
    bootstrap: /\bcreateUrlHelper\s*[(<]/,
    routes: /Controller|createUrlHelper|express|fastify/,
  },
  isCandidate: (node) => looksLikeController(node) || !!routingField(node),
  readController: readPlainController,
  readTables: (project, settings, { controllers }) =>
    helperSetups(project).map((setup) =>
      readPlainApp(project, setup, () => controllers().filter(isPlain), settings),
    ),
};
