// Turns a dead path into the path of the nearest route, with the same values.
import { isDynamic, splitPath } from "../routes/path-shape.js";
import { type Cut, HOLE, type Piece, slicePieces, textOf } from "../text/pieces.js";
import type { Death } from "./verdict.js";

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

/** The path to offer in place of a dead one. */
export function suggestedPath<Part extends Piece>({
  kind,
  route,
  path,
}: Death<Part>): Cut<Part>[] | undefined {
  const text = textOf(path);
  if (!route || kind === "unfilled" || kind === "wrongVerb" || kind === "taken") return undefined;
  const segments = Array.from(text.matchAll(/[^/]+/g), ({ 0: segment, index }) =>
    slicePieces(path, index, index + segment.length),
  );
  const [filled] = route.spellings
    .map(({ pattern }) => splitPath(pattern))
    .sort((a, b) => Math.abs(a.length - segments.length) - Math.abs(b.length - segments.length))
    .map((pattern) => fill(pattern, segments))
    .filter((pieces) => pieces !== undefined);
  return filled && textOf(filled) !== text ? (filled as Cut<Part>[]) : undefined;
}
