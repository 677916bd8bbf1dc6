import type ts from "typescript";
import type { Project } from "../../../program/project.js";
import type { List, Listing } from "./module-lists.js";
import { type Modules, moduleMetadata, modulesFrom, partsOf } from "./modules.js";

/** An app's modules, by how much is known of them. Each holds those before it. */
export interface ModuleGraph {
  /** Those that are always imported, in an order that is known. */
  readonly placed: Modules;
  /** Those that are always imported. */
  readonly sure: Modules;
  /** Those that imports lead to. */
  readonly reached: Modules;
  /** Where imports cannot be followed to the end, also any other module in reach. */
  readonly possible: Modules;
  /** Those that Nest may come to sooner than their place says. */
  readonly unsettled: ReadonlySet<ts.Node>;
  /** All the lists of the possible ones, and the root's. */
  readonly lists: readonly List[];
}

const ANY = ["placed", "sure", "maybe"] as const;

function listsOf(roots: List, modules: Modules): List[] {
  return [roots, ...partsOf(modules).flatMap(({ imports, controllers }) => [imports, controllers])];
}

/** `candidates` are the classes that may be modules of the app. */
export function readModuleGraph(
  project: Project,
  roots: List,
  candidates: () => readonly ts.ClassLikeDeclaration[],
): ModuleGraph {
  const reached = modulesFrom(project, roots.listings, ANY);
  const isOpen =
    !roots.listings.length ||
    listsOf(roots, reached).some(
      ({ gaps, imports }) => gaps.length || imports.some(({ isOwn }) => isOwn),
    );
  const others = (isOpen ? candidates() : [])
    .filter((node) => !reached.has(node) && moduleMetadata(project, node))
    .map((node): Listing => ({ node, presence: "maybe" }));
  const possible = isOpen ? modulesFrom(project, [...roots.listings, ...others], ANY) : reached;
  const loose = [roots, ...partsOf(reached).map(({ imports }) => imports)].flatMap(({ listings }) =>
    listings.filter(({ presence }) => presence !== "placed"),
  );
  return {
    placed: modulesFrom(project, roots.listings, ["placed"]),
    sure: modulesFrom(project, roots.listings, ["placed", "sure"]),
    reached,
    possible,
    unsettled: new Set((isOpen ? possible : modulesFrom(project, loose, ANY)).keys()),
    lists: listsOf(roots, possible),
  };
}
