import ts from "typescript";
import { type Rewrite, replace } from "./rewrite.js";
import { isIdentifier, propertyKey, stringLiteralFor } from "./style.js";

/** Puts a name in place of a string expression or of the `show` in `c.show`. */
export function renameReference(node: ts.Node, name: string): Rewrite | undefined {
  if (ts.isPropertyAccessExpression(node.parent) && node.parent.name === node) {
    return isIdentifier(name) ? { node, edits: [replace(node, name)] } : undefined;
  }
  return { node, edits: [replace(node, stringLiteralFor(node, name))], dropped: [node] };
}

/** Gives an object literal's property another key. */
export function renameKey(property: ts.Node, key: string): Rewrite | undefined {
  const text = propertyKey(property.getSourceFile(), key);
  if (ts.isShorthandPropertyAssignment(property)) {
    return { node: property, edits: [replace(property, `${text}: ${property.name.text}`)] };
  }
  if (!ts.isPropertyAssignment(property)) return undefined;
  const { name } = property;
  return {
    node: property,
    edits: [replace(name, ts.isStringLiteral(name) ? stringLiteralFor(name, key) : text)],
    dropped: ts.isComputedPropertyName(name) ? [name] : [],
  };
}
