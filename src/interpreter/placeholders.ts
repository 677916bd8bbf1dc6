// Values that the source gives only until a build or the running app replaces them.
import ts from "typescript";
import { hasFlag } from "../syntax/nodes.js";
import { isComponent } from "../syntax/script-trees.js";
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
  if (ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const)
    return unknownIf(value, node, (text) => TOKEN.test(text));
  if (!isComponent(fileName)) return sharedValue(value, node);
  // Svelte's `export let` is a prop, and markup can set any other `let`.
  return isProp ? unknownAt(node) : unknownIf(value, node, (text) => !text.includes("/"));
}
