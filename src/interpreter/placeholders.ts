// Values that the source gives only until a build or the running app replaces them.
import ts from "typescript";
import { cached } from "../collections/cached.js";
import { hasFlag, isAssignment, lastName, nameOf, unwrap } from "../syntax/nodes.js";
import { isComponent } from "../syntax/script-trees.js";
import { walk } from "../syntax/walk.js";
import { type Value, each, stringOf, unknownAt } from "./values.js";

/** `__API_URL__`, `%API_URL%`, `${API_URL}`, `#{API_URL}#` and `{{API_URL}}`, which a deploy script fills. */
const TOKEN = /^(__[A-Z\d_]+__|%[A-Z\d_]+%|[$#]\{?[A-Z_][A-Z\d_]+\}?#?|\{\{ ?[A-Z\d_]+ ?\}\})$/;

function unknownIf(value: Value, node: ts.Node, test: (text: string) => boolean): Value {
  return each(value, (single) => {
    const text = stringOf(single);
    return text !== undefined && test(text) ? unknownAt(node) : single;
  });
}

/** The value of a field that other files can set. If it is empty, one of them most likely does. */
export function sharedValue(value: Value, field: ts.Node): Value {
  return unknownIf(value, field, (text) => !text || TOKEN.test(text));
}

export function isTopLevel(node: ts.Node): boolean {
  return !ts.findAncestor(node, ts.isFunctionLike);
}

/** The first value of a variable, unless that is only there to be replaced. */
export function firstValue(value: Value, node: ts.VariableDeclaration): Value {
  if (!isTopLevel(node)) return value;
  const { fileName } = node.getSourceFile();
  const isProp = hasFlag(node, ts.ModifierFlags.Export);
  if (ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const) {
    return unknownIf(value, node, (text) => TOKEN.test(text));
  }
  if (!isComponent(fileName)) return sharedValue(value, node);
  // Svelte's `export let` is a prop, and markup can set any other `let`.
  return isProp ? unknownAt(node) : unknownIf(value, node, (text) => !text.includes("/"));
}

/** The names of what a file fills by `name[key] = value` or `Object.assign(name, values)`. */
const filledIn = cached((file: ts.SourceFile): ReadonlySet<string | undefined> => {
  const names = new Set<string | undefined>();
  if (!/\]\s*=[^=]|Object\.assign/.test(file.text)) return names;
  walk(file, (node) => {
    if (isAssignment(node) && ts.isElementAccessExpression(node.left)) {
      names.add(lastName(unwrap(node.left.expression)));
    } else if (ts.isCallExpression(node) && lastName(node.expression) === "assign") {
      names.add(node.arguments[0] && lastName(unwrap(node.arguments[0])));
    }
  });
  return names;
});

/** Whether an object is kept under a name, and gets properties that no assignment names. */
export const isFilledLater = cached((node: ts.ObjectLiteralExpression): boolean => {
  const holder = ts.findAncestor(
    node.parent,
    (outer) => !ts.isExpression(outer) || unwrap(outer) !== node,
  );
  if (!holder) return false;
  const isDeclared = ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder);
  // An empty object outside any function is there for other code to fill.
  if (isDeclared && !node.properties.length && isTopLevel(node)) return true;
  const name = isDeclared ? nameOf(holder) : isAssignment(holder) && lastName(holder.left);
  return !!name && filledIn(node.getSourceFile()).has(name);
});
