// What the rules about hard-coded links are handed, beyond the known sinks.
import type { Catalog } from "../catalog/catalog.js";
import type { Unreadable } from "../catalog/model.js";
import { allPaths } from "../links/learnt.js";
import type { ResolvedPath } from "../links/path.js";
import { candidatesIn } from "../links/places.js";
import { PATHS, type Subject } from "./inspect.js";

export interface UnreadableItem extends Unreadable {
  readonly catalog: Catalog;
}

export const LINKS: Subject<ResolvedPath> = {
  candidates: (settings, file) => [...PATHS.candidates(settings, file), ...candidatesIn(file)],
  resolve: allPaths,
  grounds: PATHS.grounds,
};

type Item = ResolvedPath | UnreadableItem;

const WITH_UNREADABLE: Subject<Item> = {
  grounds: (item) => ("what" in item ? [] : LINKS.grounds(item)),
  // No syntax marks what hides routes, so every file asks the catalog.
  candidates: (_, file) => [file],
  resolve: (catalog, file) => [
    ...allPaths(catalog, file),
    ...catalog.unreadable.flatMap((item) =>
      item.node.getSourceFile() === file ? { ...item, catalog } : [],
    ),
  ],
};

/** A file's links, and if asked for, what in it keeps routes from being read. */
export function linksAnd(unreadable: boolean | undefined): Subject<Item> {
  return unreadable ? WITH_UNREADABLE : (LINKS as Subject<Item>);
}
