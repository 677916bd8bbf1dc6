import type ts from "typescript";
import { append } from "../../../collections/multimap.js";
import { className } from "../../../program/classes.js";
import type { Project } from "../../../program/project.js";
import type { NestSettings } from "../../../settings.js";
import { type NestController, readNestController } from "../controllers/controllers.js";
import { type ModuleGraph, readModuleGraph } from "./module-graph.js";
import type { List, Listing } from "./module-lists.js";
import { type ModulePaths, normalizePath, readModulePaths } from "./module-paths.js";
import { type ModulePart, partsOf } from "./modules.js";

/** The program's Nest controllers, and the classes that may be its modules. */
export interface NestClasses {
  readonly controllers: readonly NestController[];
  readonly others: readonly ts.ClassLikeDeclaration[];
}

/** One module's listing of a controller. */
export interface Seat {
  readonly module: ts.ClassLikeDeclaration;
  readonly part: ModulePart;
  readonly listing: Listing;
  /** Absent if it cannot be read. */
  readonly path: string | undefined;
}

export interface Mounts {
  /** The app's controllers in order, each with its modules' paths. A path is absent if it cannot be read. */
  readonly modulePaths: ReadonlyMap<NestController, readonly (string | undefined)[]>;
  /** A controller that the app only may have, as a list cannot be read, has none. */
  readonly seats: ReadonlyMap<NestController, readonly Seat[]>;
  readonly graph: ModuleGraph;
  readonly router: ModulePaths;
  /** The specifier that the app imports `UrlModule` by, if it does. */
  readonly urlModule: string | undefined;
}

/** Which controllers an app has, and where. `isInReach` says whether a class could belong to it. */
export function readMounts(
  project: Project,
  roots: List,
  classes: NestClasses,
  isInReach: (node: ts.Node) => boolean,
  { modulePaths: given }: NestSettings,
): Mounts {
  const graph = readModuleGraph(project, roots, () => classes.others.filter(isInReach));
  const router = readModulePaths(graph.lists.flatMap(({ routerTables }) => routerTables));
  const isOpen = router.openTables.size > 0;
  function pathOf(module: ts.ClassLikeDeclaration): string | undefined {
    const name = className(module) ?? "";
    if (given && Object.hasOwn(given, name)) return normalizePath(given[name] ?? "");
    if (router.paths.has(module)) return router.paths.get(module)?.path;
    return isOpen && !given ? undefined : "";
  }

  const seats = new Map<NestController, Seat[]>();
  for (const [module, parts] of graph.possible) {
    const path = pathOf(module);
    for (const part of parts) {
      for (const listing of part.controllers.listings) {
        const controller = readNestController(project, listing.node);
        if (controller) append(seats, controller, { module, part, listing, path });
      }
    }
  }
  const modulePaths = new Map(
    [...seats].map(([controller, own]) => [controller, [...new Set(own.map(({ path }) => path))]]),
  );

  const listsAll =
    graph.possible.size > 0 &&
    !partsOf(graph.possible).some(({ controllers }) => controllers.gaps.length);
  const unlisted = [
    ...graph.lists.flatMap(({ handed }) =>
      handed.flatMap((node) => readNestController(project, node) ?? []),
    ),
    ...(listsAll ? [] : classes.controllers.filter(({ node }) => isInReach(node))),
  ];
  for (const controller of unlisted) {
    if (!modulePaths.has(controller)) {
      modulePaths.set(controller, [isOpen || router.paths.size ? undefined : ""]);
    }
  }
  const urlModule = graph.lists.find((list) => list.urlModule)?.urlModule;
  return { modulePaths, seats, graph, router, urlModule };
}

function isSure({ sure }: ModuleGraph, { module, part, listing }: Seat): boolean {
  return listing.presence !== "maybe" && !!sure.get(module)?.has(part);
}

/** Why the running app may not have a controller where it is read to be. */
export function mountDoubt(
  { seats, graph, router }: Mounts,
  controller: NestController,
): string | undefined {
  const own = seats.get(controller);
  if (!own) return "no module is seen to list its controller";
  const doubted = own.find(
    ({ path }) => !own.some((seat) => seat.path === path && isSure(graph, seat)),
  );
  if (doubted) {
    if (!graph.reached.has(doubted.module)) return "the app is not seen to import its module";
    return graph.sure.has(doubted.module)
      ? "its module only lists its controller under a condition"
      : "its module is only imported under a condition";
  }
  const tables = own.flatMap(({ module }) => router.paths.get(module)?.table ?? []);
  const isAlwaysRegistered = (table: ts.Node): boolean =>
    partsOf(graph.sure).some(({ imports }) =>
      imports.routerTables.some(({ node, presence }) => node === table && presence !== "maybe"),
    );
  return tables.every(isAlwaysRegistered)
    ? undefined
    : "its module is only given its path under a condition";
}

/** Whether it is sure that, whenever the app has controller `b`, it has registered `a` before. */
export function isRegisteredBefore(
  { seats, graph }: Mounts,
  a: NestController,
  b: NestController,
): boolean {
  const [first, ...others] = seats.get(a) ?? [];
  const later = seats.get(b);
  if (!first || !later || others.some(({ path }) => path !== first.path)) return false;
  if (first.part.method || first.listing.presence !== "placed") return false;
  const order = [...graph.placed.keys()];
  const position = order.indexOf(first.module);
  return later.every(({ module, part, listing }) => {
    if (module !== first.module) {
      // The root module always comes first.
      if (position <= 0) return position === 0;
      return !graph.unsettled.has(module) && order.indexOf(module) > position;
    }
    const { listings } = part.controllers;
    return !!part.method || listings.indexOf(first.listing) < listings.indexOf(listing);
  });
}
