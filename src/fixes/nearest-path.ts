// Rewrites a dead path into the path of the nearest route, with the same values.
import ts from "typescript";
import { HOLE, type Piece, slicePieces, textOf } from "../links/path-text.js";
import type { Route } from "../catalog/model.js";
import { isDynamic, splitPath } from "../catalog/path-shape.js";
import type { ResolvedPath } from "../links/path.js";
import { type Edit, replace } from "../edits/rewrite.js";
import { hasComment, stringLiteralFor, templateLiteral } from "../edits/style.js";
import { verbatim } from "./url-values.js";

function fill(pattern: readonly string[], segments: readonly Piece[][]): Piece[] | undefined {
  const withValues = segments.filter((pieces) => pieces.some(({ text }) => text === HOLE));
  const parameters = pattern.filter(isDynamic).length;
  // Values keep their order. Literals keep their place, from the end if the start differs.
  const shift =
    isDynamic(pattern[0] ?? "") || pattern[0] === textOf(segments[0] ?? [])
      ? 0
      : segments.length - pattern.length;
  const values =
    withValues.length === parameters
      ? withValues
      : pattern.flatMap((segment, index) => (isDynamic(segment) ? [segments[index + shift]] : []));
  if (
    values.includes(undefined) ||
    withValues.some((pieces) => !values.includes(pieces)) ||
    pattern.some((segment) => isDynamic(segment) && !/^[:*][\w$]+$/.test(segment))
  ) {
    return undefined;
  }
  let next = 0;
  const pieces = pattern.flatMap((segment) => [
    { text: "/" },
    ...(isDynamic(segment) ? (values[next++] ?? []) : [{ text: segment.replaceAll("\\", "") }]),
  ]);
  return pieces.length ? pieces : [{ text: "/" }];
}

export function nearestPathEdit(
  { node, prefix, path, tail, text }: ResolvedPath,
  route: Route,
): Edit | undefined {
  const isWrittenHere =
    ts.isStringLiteralLike(node) || ts.isTemplateExpression(node) || ts.isBinaryExpression(node);
  if (!isWrittenHere || hasComment(node)) return undefined;
  const segments = Array.from(text.matchAll(/[^/]+/g), ({ 0: segment, index }) =>
    slicePieces(path, index, index + segment.length),
  );
  const patterns = route.spellings
    .map(({ pattern }) => splitPath(pattern))
    .sort((a, b) => Math.abs(a.length - segments.length) - Math.abs(b.length - segments.length));
  const [filled] = patterns
    .map((pattern) => fill(pattern, segments))
    .filter((pieces) => pieces !== undefined);
  if (!filled) return undefined;
  const pieces = [...prefix, ...filled, ...tail];
  const isLiteral = pieces.every(({ expression }) => !expression);
  return replace(
    node,
    isLiteral ? stringLiteralFor(node, textOf(pieces)) : templateLiteral(verbatim(pieces)),
  );
}
