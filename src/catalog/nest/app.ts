import { dirname } from "node:path";
import type ts from "typescript";
import { cached } from "../../program/cached.js";
import { className } from "../../program/classes.js";
import { decorationsOf, findDecoration } from "../../program/decorators.js";
import { reachableFiles } from "../../program/imports.js";
import { type Project, remembered } from "../../program/project.js";
import type { Dialect } from "../../runtime/nest/dialect.js";
import { type RouteTable, planRoutes } from "../../runtime/nest/route-table.js";
import type { Plan } from "../../runtime/plan.js";
import type { NestSettings } from "../../settings.js";
import type { Action, App, Controller, Route, Served } from "../model.js";
import { readAppConfig } from "./app-config.js";
import type { Bootstrap } from "./bootstrap.js";
import { type NestController, readNestController } from "./controllers.js";
import { nestMajor } from "./installed-version.js";
import { normalizePath, readModulePaths } from "./module-paths.js";
import { type NestModule, readModule, readModuleGraph } from "./modules.js";
import { readServed } from "./routes.js";

export interface NestApp extends App {
  /** The specifier that the app imports `UrlModule` by, if it does. */
  readonly urlModule: string | undefined;
}

/** The program's Nest controllers, and its other decorated classes. */
export interface NestClasses {
  readonly controllers: readonly NestController[];
  readonly others: readonly ts.ClassLikeDeclaration[];
}

const isModule = remembered(
  (project, node: ts.ClassLikeDeclaration) =>
    !!findDecoration(decorationsOf(project, node), "Module"),
);

// Keyed by the controller, so they last across programs for as long as its files do.
const servedByMount = cached<Controller, Map<string, Served>>(() => new Map());

function dialectOf(bootstrap: Bootstrap, anyFile: ts.SourceFile | undefined): Dialect {
  if (bootstrap.isFastify) return "fastify";
  const file = bootstrap.file ?? anyFile;
  return ((file && nestMajor(dirname(file.fileName))) ?? Infinity) < 11 ? "express4" : "express5";
}

export function createNestApp(
  project: Project,
  bootstrap: Bootstrap,
  classes: NestClasses,
  isOnlyApp: boolean,
  settings: NestSettings = {},
): NestApp {
  const files = cached((file: ts.SourceFile) => reachableFiles(project, file));
  const includes = (file: ts.SourceFile): boolean =>
    isOnlyApp || !bootstrap.file || files(bootstrap.file).has(file.fileName);

  const graph = readModuleGraph(project, bootstrap.roots);
  const modules = new Map<ts.ClassLikeDeclaration, NestModule>(graph.modules);
  // Where imports cannot be followed to the end, any module in reach may be part of the app.
  for (const node of graph.isOpen ? classes.others : []) {
    if (!modules.has(node) && isModule(project, node) && includes(node.getSourceFile()))
      modules.set(node, readModule(project, node));
  }

  const mounts = readModulePaths(
    [...modules.values()].flatMap(({ imports }) => imports.routerTables),
  );
  const modulePaths = new Map<Controller, (string | undefined)[]>();
  for (const [node, module] of modules) {
    const name = className(node) ?? "";
    const setting =
      settings.modulePaths && Object.hasOwn(settings.modulePaths, name)
        ? settings.modulePaths[name]
        : undefined;
    const unmounted = mounts.isOpen && !settings.modulePaths ? undefined : "";
    const path =
      setting === undefined
        ? mounts.paths.has(node)
          ? mounts.paths.get(node)
          : unmounted
        : normalizePath(setting);
    for (const listed of module.controllers.classes) {
      const controller = readNestController(project, listed);
      if (controller)
        modulePaths.set(controller, [...new Set([...(modulePaths.get(controller) ?? []), path])]);
    }
  }
  const listsAll =
    modules.size > 0 && ![...modules.values()].some(({ controllers }) => controllers.isOpen);
  for (const controller of listsAll ? [] : classes.controllers) {
    const isMounted = mounts.isOpen || mounts.paths.size > 0;
    if (!modulePaths.has(controller) && includes(controller.node.getSourceFile()))
      modulePaths.set(controller, [isMounted ? undefined : ""]);
  }

  const controllers = [...modulePaths.keys()];
  const order = new Map(controllers.map((controller, index) => [controller, index]));
  const config = readAppConfig(project, bootstrap.configuration, settings);
  const dialect = dialectOf(bootstrap, controllers[0]?.node.getSourceFile());
  const configKey = JSON.stringify([config, dialect], (key, value: unknown) =>
    key === "node" ? undefined : value,
  );

  function served(controller: Controller): Served {
    const paths = modulePaths.get(controller) ?? [];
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
    urlModule: [...modules.values()].find(({ imports }) => imports.urlModule)?.imports.urlModule,
    includes,
    served,
    planOf,
  };
}
