import ts from "typescript";
import { evaluate } from "../../program/evaluate.js";
import { type Project, remembered } from "../../program/project.js";
import { dataOf } from "../../program/static-value.js";
import type { Routing } from "../../runtime/routing.js";
import { hasFlag, nameOf, unwrap, valueOf } from "../../syntax/nodes.js";

export function routingField(node: ts.ClassLikeDeclaration): ts.ClassElement | undefined {
  return node.members.find(
    (member) => nameOf(member) === "routing" && hasFlag(member, ts.ModifierFlags.Static),
  );
}

/** The property that a path of keys leads to within a class's `routing` literal, as far as it is written out. */
export function routingProperty(
  owner: ts.ClassLikeDeclaration,
  ...keys: string[]
): ts.Node | undefined {
  let node: ts.Node | undefined = routingField(owner);
  for (const key of keys) {
    node = literalOf(node)?.properties.findLast((property) => nameOf(property) === key);
  }
  return node;
}

export function literalOf(property: ts.Node | undefined): ts.ObjectLiteralExpression | undefined {
  const value =
    property && (ts.isPropertyDeclaration(property) ? property.initializer : valueOf(property));
  const literal = value && unwrap(value);
  return literal && ts.isObjectLiteralExpression(literal) ? literal : undefined;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isOptionalString(value: unknown): boolean {
  return value == null || typeof value === "string";
}

function isActionRouting(entry: unknown): boolean {
  if (!isObject(entry)) return entry === false || entry === undefined;
  const { name, path, params = [] } = entry;
  return (
    isOptionalString(name) &&
    isOptionalString(path) &&
    Array.isArray(params) &&
    params.every(isOptionalString)
  );
}

function isRouting(value: unknown): value is Routing {
  if (!isObject(value)) return false;
  const { name, prefix, actions = {} } = value;
  return (
    isOptionalString(name) &&
    isOptionalString(prefix) &&
    isObject(actions) &&
    Object.values(actions).every(isActionRouting)
  );
}

/** A class's own `routing` field: absent, its value, or `"unknown"` if that cannot be read in full. */
export const readRouting = remembered(
  (project: Project, node: ts.ClassLikeDeclaration): Routing | "unknown" | undefined => {
    const field = routingField(node);
    if (!field) return undefined;
    const data = ts.isPropertyDeclaration(field)
      ? dataOf(evaluate(project, field.initializer))?.data
      : undefined;
    return isRouting(data) ? data : "unknown";
  },
);
