import type ts from "typescript";
import {
  type StaticValue,
  fieldOf,
  isAbsent,
  itemsOf,
  stringOf,
} from "../../program/static-value.js";

export interface ModulePaths {
  /** Absent for a module whose path cannot be read. */
  readonly paths: ReadonlyMap<ts.ClassLikeDeclaration, string | undefined>;
  /** Whether other modules may be mounted too. */
  readonly isOpen: boolean;
}

export function normalizePath(path: string): string {
  return `/${path}`.replace(/\/+/g, "/").replace(/(?<=.)\/$/, "");
}

/** Where `RouterModule.register` mounts each module. Children nest, and a later entry wins. */
export function readModulePaths(tables: readonly StaticValue[]): ModulePaths {
  const paths = new Map<ts.ClassLikeDeclaration, string | undefined>();
  let isOpen = false;

  function mount(module: StaticValue, path: string | undefined): void {
    if (module.kind === "class") paths.set(module.node, path);
    else isOpen ||= module.kind === "unknown";
  }

  function read(entries: StaticValue, parent: string | undefined): void {
    for (const entry of itemsOf(entries)) {
      if (entry.kind !== "object") {
        mount(entry, parent);
        continue;
      }
      const own = fieldOf(entry, "path");
      const text = isAbsent(own) ? "" : stringOf(own);
      const path =
        parent === undefined || text === undefined ? undefined : normalizePath(`${parent}/${text}`);
      mount(fieldOf(entry, "module"), path);
      read(fieldOf(entry, "children"), path);
    }
  }

  for (const table of tables) read(table, "");
  return { paths, isOpen };
}
