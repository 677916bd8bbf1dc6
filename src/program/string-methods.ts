import ts from "typescript";
import { type StaticValue, stringOf } from "./static-value.js";

/** A regular expression literal that is only anchors and plain text, so running it is safe. */
function simplePattern(node: ts.Expression): RegExp | undefined {
  const [, source, flags] =
    (ts.isRegularExpressionLiteral(node)
      ? /^\/(\^?(?:[\w-]|\\\/)+\$?)\/(g?i?|ig)u?$/.exec(node.text)
      : null) ?? [];
  return source ? new RegExp(source, flags) : undefined;
}

/** The result of the string methods that people trim names and paths with. */
export function callStringMethod(
  text: string,
  method: string,
  nodes: readonly ts.Expression[],
  evaluate: (node: ts.Expression) => StaticValue,
): string | undefined {
  const values = nodes.map(evaluate);
  switch (method) {
    case "toLowerCase":
    case "toUpperCase":
    case "trim":
      return text[method]();
    case "slice":
    case "substring": {
      const bounds = values.map((value) => (value.kind === "primitive" ? value.value : undefined));
      return bounds.every((bound) => typeof bound === "number")
        ? text[method](bounds[0] ?? 0, bounds[1])
        : undefined;
    }
    case "replace":
    case "replaceAll": {
      const [search, replacement] = values.map(stringOf);
      const pattern = search ?? (nodes[0] && simplePattern(nodes[0]));
      const wouldThrow = method === "replaceAll" && pattern instanceof RegExp && !pattern.global;
      return !pattern ||
        replacement === undefined ||
        wouldThrow ||
        text.length * replacement.length > 1e5
        ? undefined
        : text[method](pattern, replacement);
    }
    default:
      return undefined;
  }
}
