import ts from "typescript";
import { HOLE } from "../text/pieces.js";
import { type StaticValue, stringOf } from "./static-value.js";

const MAX_REPEATS = 3;
/** A pattern that repeats is slow on long text. */
const MAX_SEARCHED_LENGTH = 200;

/** A regular expression literal that repeats no group and little else, so running it on a path is safe. */
export function simplePattern(node: ts.Expression): RegExp | undefined {
  const [, source = "", flags] =
    (ts.isRegularExpressionLiteral(node) ? /^\/(.+)\/([giu]*)$/.exec(node.text) : null) ?? [];
  const repeats = source.match(/[*+]|,\d*\}/g)?.length ?? 0;
  if (!source || source.length > 100 || repeats > MAX_REPEATS || /\)[*+{]/.test(source)) {
    return undefined;
  }
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

/** The result of the string methods that people trim names and paths with. */
export function callStringMethod(
  text: string,
  method: string,
  nodes: readonly ts.Expression[],
  evaluate: (node: ts.Expression) => StaticValue,
): string | boolean | undefined {
  const values = nodes.map(evaluate);
  // Where a part is unknown, so is every position.
  if (text.includes(HOLE) && !method.startsWith("replace")) return undefined;
  switch (method) {
    case "toLowerCase":
    case "toUpperCase":
    case "trim":
      return text[method]();
    case "startsWith":
    case "endsWith":
    case "includes": {
      const [part, ...others] = values.map(stringOf);
      return part === undefined || others.length ? undefined : text[method](part);
    }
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
      const pattern =
        search ??
        (text.length > MAX_SEARCHED_LENGTH ? undefined : nodes[0] && simplePattern(nodes[0]));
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
