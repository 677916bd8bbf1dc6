// How code puts a string together.
import ts from "typescript";
import { codeOf, isAddition, unwrap } from "../syntax/nodes.js";
import { isPathName } from "../text/name-hints.js";
import { HOLE, slicePieces, textOf } from "../text/pieces.js";
import type { Evaluator } from "./evaluator.js";
import {
  type Frame,
  type Lazy,
  type Single,
  type Text,
  type Value,
  each,
  stringOf,
  text,
  unknown,
} from "./values.js";

function hole(value: Single, code: string): Text {
  return text({ text: HOLE, code, source: value.kind === "unknown" ? value.id : code });
}

/** A value as part of a string. `code` is how it is shown if it is not known. */
export function asText(value: Value, code: string): Value {
  return each(value, (single) => (single.kind === "text" ? single : hole(single, code)));
}

/** A text of more pieces than this is no URL. */
const MAX_PIECES = 100;

export function concat(parts: readonly Value[]): Value {
  return parts.reduce(
    (start, part) =>
      each(start, (left) =>
        each(part, (right) =>
          left.kind === "text" &&
          right.kind === "text" &&
          left.pieces.length + right.pieces.length <= MAX_PIECES
            ? { kind: "text", pieces: [...left.pieces, ...right.pieces] }
            : unknown(""),
        ),
      ),
    text(),
  );
}

function operand(evaluator: Evaluator, node: ts.Expression, frame: Frame | undefined): Value {
  const inner = unwrap(node);
  // A property such as `form.id` starts with a placeholder, and is set where we cannot see.
  const mayBeState =
    ts.isPropertyAccessExpression(inner) &&
    !isPathName(inner.name.text) &&
    !/^[A-Z]/.test(inner.name.text);
  return each(evaluator.evaluate(node, frame), (value) =>
    value.kind === "text" && (!mayBeState || textOf(value.pieces).includes("/"))
      ? value
      : hole(value, codeOf(node)),
  );
}

export function evaluateString(
  evaluator: Evaluator,
  node: ts.TemplateExpression | ts.BinaryExpression,
  frame: Frame | undefined,
): Value {
  if (ts.isTemplateExpression(node)) {
    return concat([
      text({ text: node.head.text, literal: node.head }),
      ...node.templateSpans.flatMap(({ expression, literal }) => [
        operand(evaluator, expression, frame),
        text({ text: literal.text, literal }),
      ]),
    ]);
  }
  const operands: ts.Expression[] = [];
  let sum: ts.Expression = node;
  for (; isAddition(sum); sum = sum.left) operands.push(sum.right);
  operands.push(sum);
  const isArithmetic =
    operands.slice(-2).some(ts.isNumericLiteral) && !operands.some(ts.isStringLiteralLike);
  if (isArithmetic) {
    return text({ text: HOLE, code: codeOf(node), source: codeOf(node) });
  }
  return concat(operands.reverse().map((part) => operand(evaluator, part, frame)));
}

export const ORIGIN = new RegExp(`^(?:[a-z]+:|${HOLE}:?)?//[^/?#]*`, "i");

/** The parts with one slash between them. Doubled slashes are dropped when the path is read. */
export function joinPaths(parts: readonly Value[]): Value {
  return concat(parts.flatMap((part, index) => (index ? [text({ text: "/" }), part] : [part])));
}

/** What `new URL(path, base)` gives. */
export function resolveUrl(path: Value, base: Value): Value {
  return each(path, (own) => {
    if (own.kind !== "text" || ORIGIN.test(textOf(own.pieces))) return own;
    return each(asText(base, "base"), (start) => {
      if (start.kind !== "text") return start;
      const all = textOf(start.pieces);
      const origin = ORIGIN.exec(all)?.[0].length ?? +all.startsWith(HOLE);
      const isRooted = own.pieces[0]?.text.startsWith("/");
      const end = isRooted ? origin : Math.max(origin, all.lastIndexOf("/"));
      return joinPaths([text(...slicePieces(start.pieces, 0, end)), own]);
    });
  });
}

/** A pattern that matches only slashes, as in `path.replace(/^\/+/, "")`. */
const SLASHES = /^\/(?:\\\/|[$^+*?|()]|\{[\d,]+\})+\/[a-z]*$/;

/** The result of a string's method, where it can be told. */
export function callOnText(
  target: Text,
  method: string,
  call: ts.CallExpression,
  args: readonly Lazy[],
): Value | undefined {
  if (/^(toString|trim|toUpperCase|toLowerCase)$/.test(method)) return target;
  if (method === "concat") return concat([target, ...args.map((arg) => asText(arg(), "…"))]);
  const [pattern, replacement] = args;
  const all = textOf(target.pieces);
  if (method === "slice" || method === "substring") {
    const dropsSlash = pattern && !replacement && stringOf(pattern()) === "1" && all[0] === "/";
    return dropsSlash ? text(...slicePieces(target.pieces, 1)) : undefined;
  }
  if (method !== "replace" || !pattern || !replacement) return undefined;
  if (SLASHES.test(call.arguments[0]?.getText() ?? "")) return target;
  const sought = stringOf(pattern());
  const start = sought ? all.indexOf(sought) : -1;
  if (!sought || start < 0) return undefined;
  return concat([
    text(...slicePieces(target.pieces, 0, start)),
    asText(replacement(), codeOf(call.arguments[1] ?? call)),
    text(...slicePieces(target.pieces, start + sought.length)),
  ]);
}
