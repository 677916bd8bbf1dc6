import type ts from "typescript";
import { cached } from "../collections/cached.js";
import { append } from "../collections/multimap.js";
import type { Catalog } from "./catalog.js";
import type { App, HelperModule } from "./model.js";

/** An app, and a helper as it stands to that app. */
export interface Owner {
  readonly app: App;
  readonly module: HelperModule;
}

const ownersByCreation = cached((catalog: Catalog) => {
  const index = new Map<ts.CallExpression, Owner[]>();
  for (const app of catalog.apps) {
    for (const module of catalog.helpersOf(app)) append(index, module.node, { app, module });
  }
  return index;
});

/** The apps that a `createUrlHelper` call may be for. */
export function ownersOf(catalog: Catalog, creation: ts.CallExpression): readonly Owner[] {
  return ownersByCreation(catalog).get(creation) ?? [];
}
