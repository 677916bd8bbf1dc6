import type ts from "typescript";
import {
  type StaticValue,
  fieldOf,
  isAbsent,
  itemsOf,
  stringOf,
} from "../../../program/static-value.js";
import type { List } from "./module-lists.js";

export interface ModulePath {
  /** Absent if it cannot be read. */
  readonly path: string | undefined;
  /** The `RouterModule.register` call that gives it. */
  readonly table: ts.Node;
}

export interface ModulePaths {
  /** By a module's class, or by its name if it is a package's. */
  readonly paths: ReadonlyMap<ts.ClassLikeDeclaration | string, ModulePath>;
  /** The calls that may mount other modules too. */
  readonly openTables: ReadonlySet<ts.Node>;
}

export function normalizePath(path: string): string {
  return `/${path}`.replace(/\/+/g, "/").replace(/(?<=.)\/$/, "");
}

/** Where `RouterModule.register` mounts each module. Children nest, and a later entry wins. */
export function readModulePaths(tables: List["routerTables"]): ModulePaths {
  const paths = new Map<ts.ClassLikeDeclaration | string, ModulePath>();
  const openTables = new Set<ts.Node>();

  function mount(module: StaticValue, place: ModulePath): void {
    if (module.kind === "class") paths.set(module.node, place);
    else if (module.kind === "library") paths.set(module.path[0] ?? "", place);
    else if (module.kind === "unknown") openTables.add(place.table);
  }

  function read(entries: StaticValue, { path: parent, table }: ModulePath): void {
    for (const entry of itemsOf(entries)) {
      if (entry.kind !== "object") {
        mount(entry, { path: parent, table });
        continue;
      }
      const own = fieldOf(entry, "path");
      const text = isAbsent(own) ? "" : stringOf(own);
      const path =
        parent === undefined || text === undefined ? undefined : normalizePath(`${parent}/${text}`);
      mount(fieldOf(entry, "module"), { path, table });
      read(fieldOf(entry, "children"), { path, table });
    }
  }

  for (const { node, table } of tables) read(table, { path: "", table: node });
  return { paths, openTables };
}
