import type ts from "typescript";
import type { LibraryExport } from "./origin.js";

/** What an expression is known to be without running it. */
export type StaticValue =
  | {
      readonly kind: "primitive";
      readonly value: string | number | boolean | null | undefined;
      /** Whether it was read from a property that code could assign to. */
      readonly isMutable?: boolean;
    }
  /** An unknown item may stand for any number of items. */
  | { readonly kind: "array"; readonly items: readonly StaticValue[] }
  | {
      readonly kind: "object";
      readonly properties: ReadonlyMap<string, StaticValue>;
      /** Whether it may have more properties than these. */
      readonly isOpen: boolean;
      readonly isFrozen?: boolean;
    }
  | { readonly kind: "class"; readonly node: ts.ClassLikeDeclaration }
  | { readonly kind: "function"; readonly node: ts.FunctionLikeDeclaration }
  | {
      readonly kind: "namespace";
      readonly node: ts.SourceFile | ts.ModuleDeclaration | ts.EnumDeclaration;
    }
  | LibraryExport
  | { readonly kind: "unknown" };

export const UNKNOWN: StaticValue = { kind: "unknown" };
export const ABSENT: StaticValue = { kind: "primitive", value: undefined };

export function isAbsent(value: StaticValue): boolean {
  return value.kind === "primitive" && value.value == null;
}

export function stringOf(value: StaticValue): string | undefined {
  return value.kind === "primitive" && typeof value.value === "string" ? value.value : undefined;
}

/** The same, unless code could assign another string in its place. */
export function fixedStringOf(value: StaticValue): string | undefined {
  return value.kind === "primitive" && value.isMutable ? undefined : stringOf(value);
}

/** A value that may be one item or an array of them, as a list. */
export function itemsOf(value: StaticValue): readonly StaticValue[] {
  if (value.kind === "array") return value.items;
  return isAbsent(value) ? [] : [value];
}

/** An array's item, unless an unknown one before it may stand for several. */
export function itemAt(value: StaticValue, index: number): StaticValue {
  const isPlaced =
    value.kind === "array" && value.items.slice(0, index).every(({ kind }) => kind !== "unknown");
  return isPlaced ? (value.items[index] ?? ABSENT) : UNKNOWN;
}

/** A property of an options object that may itself be left out. */
export function fieldOf(value: StaticValue, key: string): StaticValue {
  if (value.kind === "object") {
    return value.properties.get(key) ?? (value.isOpen ? UNKNOWN : ABSENT);
  }
  return isAbsent(value) ? ABSENT : UNKNOWN;
}

/** A value as plain data, or nothing if a part of it is unknown. */
export function dataOf(value: StaticValue): { readonly data: unknown } | undefined {
  if (value.kind === "primitive") return { data: value.value };
  if (value.kind === "array") {
    const items = value.items.map(dataOf);
    return items.every((item) => item !== undefined)
      ? { data: items.map(({ data }) => data) }
      : undefined;
  }
  if (value.kind !== "object" || value.isOpen) return undefined;
  const values = dataOf({ kind: "array", items: [...value.properties.values()] })?.data as
    unknown[] | undefined;
  return (
    values && {
      data: Object.fromEntries(
        [...value.properties.keys()].map((key, index) => [key, values[index]]),
      ),
    }
  );
}

/** The name that a value has in a package, such as `Get` or `VersioningType.URI`. */
export function libraryName(value: StaticValue, ...modules: string[]): string | undefined {
  const isFrom =
    value.kind === "library" &&
    modules.some((module) => value.module === module || value.module.startsWith(`${module}/`));
  return isFrom ? value.path.join(".") : undefined;
}
