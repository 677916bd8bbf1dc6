import type ts from "typescript";
import { className } from "../../program/classes.js";
import { decorationsOf, findDecoration } from "../../program/decorators.js";
import { type Project, remembered } from "../../program/project.js";
import type { NestSettings } from "../../settings.js";
import { type NestController, readNestController } from "./controllers.js";
import { normalizePath, readModulePaths } from "./module-paths.js";
import { type Mentions, type NestModule, readModule, readModuleGraph } from "./modules.js";

/** The program's Nest controllers, and the classes that may be its modules. */
export interface NestClasses {
  readonly controllers: readonly NestController[];
  readonly others: readonly ts.ClassLikeDeclaration[];
}

export interface Mounts {
  /** The app's controllers in order, each with its modules' paths. A path is absent if it cannot be read. */
  readonly modulePaths: ReadonlyMap<NestController, readonly (string | undefined)[]>;
  /** The specifier that the app imports `UrlModule` by, if it does. */
  readonly urlModule: string | undefined;
}

const isModule = remembered(
  (project, node: ts.ClassLikeDeclaration) =>
    !!findDecoration(decorationsOf(project, node), "Module"),
);

/** Which controllers an app has, and where. `isInReach` says whether a class could belong to it. */
export function readMounts(
  project: Project,
  roots: Mentions,
  classes: NestClasses,
  isInReach: (node: ts.Node) => boolean,
  { modulePaths: given }: NestSettings,
): Mounts {
  const graph = readModuleGraph(project, roots);
  const modules = new Map<ts.ClassLikeDeclaration, NestModule>(graph.modules);
  // Where imports cannot be followed to the end, any module in reach may be part of the app.
  for (const node of graph.isOpen ? classes.others : []) {
    if (!modules.has(node) && isModule(project, node) && isInReach(node)) {
      modules.set(node, readModule(project, node));
    }
  }

  const { paths, isOpen } = readModulePaths(
    [...modules.values()].flatMap(({ imports }) => imports.routerTables),
  );
  function pathOf(module: ts.ClassLikeDeclaration): string | undefined {
    const name = className(module) ?? "";
    if (given && Object.hasOwn(given, name)) return normalizePath(given[name] ?? "");
    if (paths.has(module)) return paths.get(module);
    return isOpen && !given ? undefined : "";
  }

  const modulePaths = new Map<NestController, (string | undefined)[]>();
  for (const [node, module] of modules) {
    const path = pathOf(node);
    for (const listed of module.controllers.classes) {
      const controller = readNestController(project, listed);
      const known = (controller && modulePaths.get(controller)) ?? [];
      if (controller && !known.includes(path)) modulePaths.set(controller, [...known, path]);
    }
  }
  const listsAll =
    modules.size > 0 && ![...modules.values()].some(({ controllers }) => controllers.isOpen);
  for (const controller of listsAll ? [] : classes.controllers) {
    if (!modulePaths.has(controller) && isInReach(controller.node)) {
      modulePaths.set(controller, [isOpen || paths.size ? undefined : ""]);
    }
  }
  return {
    modulePaths,
    urlModule: [...modules.values()].find(({ imports }) => imports.urlModule)?.imports.urlModule,
  };
}
