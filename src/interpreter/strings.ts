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
  type TracedPiece,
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

/** After a value, two slashes start a host only if what follows looks like one. */
export const ORIGIN = new RegExp(
  `^(?:(?:[a-z]+:|${HOLE}:)?//|${HOLE}//(?=localhost|[^/?#]*[.:${HOLE}]))[^/?#]*`,
  "i",
);

/** `location.origin`. It adds no text to a path, but a URL that starts with it takes no base. */
export const PAGE_ORIGIN: TracedPiece = { text: "" };

type Pieces = readonly TracedPiece[];

/** The start and the rest of a URL, with one slash between them. */
export function withOneSlash(start: Pieces, rest: Pieces): [Pieces, Pieces] {
  const head = slicePieces(start, 0, textOf(start).replace(/\/+$/, "").length);
  const slashes = textOf(rest).search(/[^/]|$/);
  return slashes ? [head, slicePieces(rest, slashes - 1)] : [[...head, { text: "/" }], rest];
}

/** The parts with one slash between them. */
export function joinPaths([first = text(), ...others]: readonly Value[]): Value {
  return others.reduce(
    (start, part) =>
      each(start, (left) =>
        each(part, (right) =>
          left.kind === "text" && right.kind === "text" && /^[^?#]/.test(textOf(right.pieces))
            ? text(...withOneSlash(left.pieces, right.pieces).flat())
            : concat([left, right]),
        ),
      ),
    first,
  );
}

/** The part of `base` that a browser keeps when it resolves `path` against it, and the path. */
export function resolvedAgainst(base: Pieces, path: Pieces): [Pieces, Pieces] {
  const all = textOf(base);
  const origin = ORIGIN.exec(all)?.[0].length ?? +all.startsWith(HOLE);
  const isRooted = textOf(path).startsWith("/");
  const end = isRooted ? origin : Math.max(origin, all.lastIndexOf("/"));
  return withOneSlash(slicePieces(base, 0, end), path);
}

/** What `new URL(path, base)` gives. */
export function resolveUrl(path: Value, base: Value): Value {
  return each(path, (own) => {
    if (own.kind !== "text" || ORIGIN.test(textOf(own.pieces))) return own;
    return each(asText(base, "base"), (start) => {
      if (start.kind !== "text") return start;
      const origin = start.pieces.filter((piece) => piece === PAGE_ORIGIN);
      return { ...own, pieces: [...origin, ...resolvedAgainst(start.pieces, own.pieces).flat()] };
    });
  });
}

/** A pattern that is about slashes alone, as in `path.replace(/^\/+/, "")` or `/([^:]\/)\/+/g`. */
const SLASHES = /^\/((?:\\\/|\[\^?:?\\?\/?\]|\?<!:|[$^+*?|()]|\{[\d,]+\})+)\/(g?)$/;

function slashPattern({ arguments: [first] }: ts.CallExpression): RegExp | undefined {
  const [, source, flags] = SLASHES.exec(first?.getText() ?? "") ?? [];
  try {
    return source ? new RegExp(source, flags) : undefined;
  } catch {
    // It is still being typed.
    return undefined;
  }
}

/** Whether a string's method changes no more than spaces and slashes. */
export function onlyTidies(method: string, call: ts.CallExpression): boolean {
  return method === "trim" || (method === "replace" && !!slashPattern(call));
}

/** The text as `after`, which differs from it only in slashes. Each piece keeps where it is written. */
function withSlashesOf({ pieces }: Text, after: string): Text | undefined {
  const before = textOf(pieces);
  if (before.replaceAll("/", "") !== after.replaceAll("/", "")) return undefined;
  const parts: TracedPiece[] = [];
  let [from, at] = [0, 0];
  for (let index = 0; index < after.length || at < before.length;) {
    if (before[at] === after[index]) [at, index] = [at + 1, index + 1];
    else {
      parts.push(...slicePieces(pieces, from, at));
      if (before[at] === "/") at++;
      else parts.push({ text: after.charAt(index++) });
      from = at;
    }
  }
  return text(...parts, ...slicePieces(pieces, from));
}

/** The result of a string's method, where it can be told. */
export function callOnText(
  target: Text,
  method: string,
  call: ts.CallExpression,
  args: readonly Lazy[],
): Value | undefined {
  if (method === "toString" || method === "trim") return target;
  if (method === "toUpperCase" || method === "toLowerCase") {
    return text(...target.pieces.map((piece) => ({ ...piece, text: piece.text[method]() })));
  }
  if (method === "concat") return concat([target, ...args.map((arg) => asText(arg(), "…"))]);
  const [pattern, replacement] = args;
  const all = textOf(target.pieces);
  if (method === "slice" || method === "substring") {
    const range = call.arguments.map((argument) => argument.getText()).join();
    if (range === "1" && all.startsWith("/")) return text(...slicePieces(target.pieces, 1));
    const dropsLast = method === "slice" && range === "0,-1" && all.endsWith("/");
    return dropsLast ? text(...slicePieces(target.pieces, 0, all.length - 1)) : undefined;
  }
  if (method !== "replace" || !pattern || !replacement) return undefined;
  const slashes = slashPattern(call);
  if (slashes) return withSlashesOf(target, all.replace(slashes, stringOf(replacement()) ?? HOLE));
  const sought = stringOf(pattern());
  const start = sought ? all.indexOf(sought) : -1;
  if (!sought || start < 0) return undefined;
  return concat([
    text(...slicePieces(target.pieces, 0, start)),
    asText(replacement(), codeOf(call.arguments[1] ?? call)),
    text(...slicePieces(target.pieces, start + sought.length)),
  ]);
}
