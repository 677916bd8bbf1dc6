import { isSymbolFlagSet } from "ts-api-utils";
import ts from "typescript";
import type { Project } from "../program/project.js";
import { kindOf, membersOf, typeOfValue } from "../program/types.js";
import { nameOf, unwrap, valueOf } from "../syntax/nodes.js";

/** One key of a call's named values. */
export interface NamedValue<Token = ts.Node> {
  readonly key: string;
  readonly type: ts.Type;
  /** The property, if the key is written at the call; else the variable or spread that brings it. */
  readonly node: Token;
  readonly value?: Token | undefined;
}

export interface NamedValues<Token = ts.Node> {
  readonly entries: readonly NamedValue<Token>[];
  /** Whether there may be more keys. */
  readonly isOpen: boolean;
}

function readByType({ checker }: Project, node: ts.Expression, isSpread: boolean): NamedValues {
  const entries = new Map<string, NamedValue>();
  let isOpen = false;
  for (const type of membersOf(checker, checker.getTypeAtLocation(node))) {
    const kind = kindOf(checker, type);
    if (kind === "absent" || (isSpread && kind !== "object" && kind !== "unknown")) continue;
    const isReadable = kind === "object" && !type.getProperty("toQueryParams");
    isOpen ||=
      !isReadable ||
      !!type.getStringIndexType() ||
      !!(checker.getTypeAtLocation(node).flags & ts.TypeFlags.TypeParameter);
    for (const property of isReadable ? type.getProperties() : []) {
      // A class's methods and accessors are on its prototype, where nothing is read.
      const isInherited = property.declarations?.some(
        (declaration) =>
          ts.isClassElement(declaration) &&
          ts.isFunctionLike(declaration) &&
          ts.isClassLike(declaration.parent),
      );
      if (
        !!isInherited ||
        isSymbolFlagSet(property, ts.SymbolFlags.Method) ||
        /^(#|__@)/.test(property.name)
      ) {
        continue;
      }
      // Where a union's members disagree about a key's type, it is not judged.
      const valueType = entries.has(property.name)
        ? checker.getAnyType()
        : checker.getTypeOfSymbol(property);
      entries.set(property.name, { key: property.name, type: valueType, node });
    }
  }
  return { entries: [...entries.values()], isOpen };
}

function keyOf({ checker }: Project, property: ts.ObjectLiteralElementLike): string | undefined {
  if (!property.name || !ts.isComputedPropertyName(property.name)) return nameOf(property);
  const type = checker.getTypeAtLocation(property.name.expression);
  return type.isStringLiteral() ? type.value : undefined;
}

/** The keys that an expression of named values has, by its syntax where it can, else by its type. */
export function readNamedValues(
  project: Project,
  expression: ts.Expression | undefined,
): NamedValues {
  if (!expression) return { entries: [], isOpen: false };
  const literal = unwrap(expression);
  if (!ts.isObjectLiteralExpression(literal)) return readByType(project, expression, false);
  if (literal.properties.some((property) => nameOf(property) === "toQueryParams")) {
    return { entries: [], isOpen: true };
  }

  const entries = new Map<string, NamedValue>();
  let isOpen = false;
  for (const property of literal.properties) {
    if (ts.isSpreadAssignment(property)) {
      const spread = readByType(project, property.expression, true);
      isOpen ||= spread.isOpen;
      for (const entry of spread.entries) {
        entries.set(
          entry.key,
          entries.has(entry.key) ? { ...entry, type: project.checker.getAnyType() } : entry,
        );
      }
      continue;
    }
    const key = keyOf(project, property);
    const value = valueOf(property);
    if (key === undefined) isOpen = true;
    else {
      entries.set(key, {
        key,
        node: property,
        value,
        type: typeOfValue(project.checker, value ?? property),
      });
    }
  }
  return { entries: [...entries.values()], isOpen };
}

/** The named values under one key of a call's options. */
export function readOptionValues(
  project: Project,
  options: ts.Expression | undefined,
  key: "params" | "query",
): NamedValues {
  const { entries, isOpen } = readNamedValues(project, options);
  const entry = entries.find((candidate) => candidate.key === key);
  const value = entry && valueOf(entry.node);
  return value ? readNamedValues(project, value) : { entries: [], isOpen: isOpen || !!entry };
}
