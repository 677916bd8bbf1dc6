import type { Catalog } from "../catalog/catalog.js";
import type { NewFile } from "../catalog/model.js";

/** A module with a helper for each app that has none, and whose routes say all that one needs. */
export function planHelperModule(catalog: Catalog): NewFile[] {
  const files: NewFile[] = [];
  for (const app of catalog.apps.filter((candidate) => !catalog.helpersOf(candidate).length)) {
    const file = app.newHelper?.(
      catalog.project,
      files.map(({ fileName }) => fileName),
    );
    if (file) files.push(file);
  }
  return files;
}
