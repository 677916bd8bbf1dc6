import { dirname } from "node:path";
import type ts from "typescript";
import { cached } from "../../program/cached.js";
import { reachableFiles } from "../../program/imports.js";
import type { Project } from "../../program/project.js";
import type { Dialect } from "../../runtime/nest/dialect.js";
import { type RouteTable, planRoutes } from "../../runtime/nest/route-table.js";
import type { Plan } from "../../runtime/plan.js";
import type { NestSettings } from "../../settings.js";
import type { Action, App, Controller, Route, Served } from "../model.js";
import { type AppConfig, readAppConfig } from "./app-config.js";
import type { Bootstrap } from "./bootstrap.js";
import type { NestController } from "./controllers.js";
import type { Routing } from "./helper-options.js";
import { nestHelperModules } from "./helper-setup.js";
import { nestMajor } from "./installed-version.js";
import { type Mounts, type NestClasses, readMounts } from "./mounts.js";
import { readServed } from "./routes.js";

export interface NestApp extends App {
  readonly urlModule: Mounts["urlModule"];
  readonly routing: Routing;
}

// Keyed by the controller, so they last across programs for as long as its files do.
const servedByMount = cached<Controller, Map<string, Served>>(() => new Map());

function dialectOf({ isFastify, file }: Bootstrap, { controllers: [first] }: NestClasses): Dialect {
  if (isFastify) return "fastify";
  const fileName = (file ?? first?.node.getSourceFile())?.fileName ?? ".";
  return (nestMajor(dirname(fileName)) ?? Infinity) < 11 ? "express4" : "express5";
}

export function readNestApp(
  project: Project,
  bootstrap: Bootstrap,
  classes: NestClasses,
  isOnlyApp: boolean,
  settings: NestSettings = {},
): NestApp {
  const { file, roots, configuration } = bootstrap;
  const reach = file && !isOnlyApp ? reachableFiles(project, file) : undefined;
  const mounts = readMounts(
    project,
    roots,
    classes,
    (node) => reach?.has(node.getSourceFile().fileName) ?? true,
    settings,
  );
  const config = readAppConfig(project, configuration, settings);
  const routing = {
    config,
    dialect: dialectOf(bootstrap, classes),
    modulePaths: mounts.modulePaths,
  };
  const under = (globalPrefix: string | undefined): NestApp =>
    nestApp(file, mounts, { ...config, globalPrefix }, routing);
  return {
    ...under(config.globalPrefix),
    withoutPrefix: config.globalPrefix === "" ? undefined : under(""),
  };
}

// Apart from the reader, so that an app, which outlives its program, holds no reference to it.
function nestApp(
  file: ts.SourceFile | undefined,
  { modulePaths, urlModule }: Mounts,
  config: AppConfig,
  routing: Routing,
): NestApp {
  const { dialect } = routing;
  const controllers = [...modulePaths.keys()];
  const order = new Map<Controller, number>(
    controllers.map((controller, index) => [controller, index]),
  );
  const configKey = JSON.stringify([config, dialect], (key, value: unknown) =>
    key === "node" ? undefined : value,
  );

  function served(controller: Controller): Served {
    const paths = modulePaths.get(controller as NestController) ?? [];
    const key = configKey + JSON.stringify(paths);
    const known = servedByMount(controller);
    const found =
      known.get(key) ??
      readServed({ config, dialect, modulePaths: paths }, controller as NestController);
    known.set(key, found);
    return found;
  }

  function planOf(action: Action, competing: readonly Route[] = []): Plan | undefined {
    const { routes: all, unreadable } = served(action.controller);
    const own = all.filter((route) => route.action === action);
    if (!own.length || unreadable.has(action)) return undefined;
    const position = ({ action: { controller } }: Route): number =>
      order.get(controller) ?? Infinity;
    const inController = (route: Route): number =>
      served(route.action.controller).routes.indexOf(route);
    const routes = [...new Set([...own, ...competing])].sort(
      (a, b) => position(a) - position(b) || inController(a) - inController(b),
    );
    const table: RouteTable = {
      dialect,
      routes,
      bySpecificity: dialect === "fastify",
      versionsByHeader: config.versioning === "header",
    };
    try {
      return planRoutes(table, action.label, action.parameters, own);
    } catch {
      return undefined;
    }
  }

  return {
    framework: "nest",
    controllers,
    nameable: controllers,
    origin: undefined,
    mayNestQuery: true,
    urlModule,
    routing,
    file,
    helperModules: (project, apps) => nestHelperModules(project, routing, file, apps),
    served,
    planOf,
  };
}
