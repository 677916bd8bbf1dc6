import { cached, memoized } from "../collections/cached.js";
import type { Spelling } from "../runtime/spelling.js";

/** A path that is known in part, segment by segment. */
export interface PathShape {
  /** Lower case and encoded. A segment with a value in it has only the text before the value. */
  readonly segments: readonly { readonly text: string; readonly hasValue: boolean }[];
  /** Whether the last segment's value may hold any number of further segments. */
  readonly isOpenEnded: boolean;
}

export function splitPath(path: string): string[] {
  return path.split("/").slice(1, path.endsWith("/") ? -1 : undefined);
}

/** A part of a URL decoded, or as it is if its escapes are malformed. */
export function decodeIfValid(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export const patternSegments = cached((spelling: Spelling): readonly string[] =>
  splitPath(spelling.pattern.toLowerCase()),
);

/** The segments of a route in any adapter's syntax, with its optional parts in. */
export function looseSegments(route: string): string[] {
  return splitPath(
    `/${route}`.replace(/^\/+/, "/").toLowerCase().replace(/[{}]/g, "").replace("(.*)", "*"),
  );
}

/** A pattern's segment: its text up to any parameter, and what follows that. */
const readSegment = memoized((segment) => {
  const start = segment.search(/(?<!\\)[:*]/);
  return {
    lead: (start < 0 ? segment : segment.slice(0, start)).replaceAll("\\", ""),
    hasParameter: start >= 0,
    hasWildcard: /(?<!\\)\*/.test(segment),
  };
});

export function isDynamic(segment: string): boolean {
  return readSegment(segment).hasParameter;
}

export function isWildcard(segment: string): boolean {
  return readSegment(segment).hasWildcard;
}

/** Whether a path of this shape could start with these segments of a pattern, or match them in `whole`. */
export function couldMatch(
  pattern: readonly string[],
  { segments, isOpenEnded }: PathShape,
  whole = true,
): boolean {
  let index = -1;
  for (const { text, hasValue } of segments) {
    index++;
    const expected = pattern[index];
    const isLast = index === segments.length - 1;
    if (expected === undefined) return !whole || (isOpenEnded && isLast && !text);
    const { lead, hasParameter, hasWildcard } = readSegment(expected);
    const fits =
      (hasParameter ? text.startsWith(lead) : text === lead) || (hasValue && lead.startsWith(text));
    if (!fits || hasWildcard) return fits;
  }
  return isOpenEnded || segments.length === pattern.length;
}

/** Whether a path of this shape matches a pattern with each of its values in a parameter's place. */
export function fitsPattern(pattern: readonly string[], shape: PathShape): boolean {
  return (
    couldMatch(pattern, { ...shape, isOpenEnded: false }) &&
    shape.segments.every(({ hasValue }, index) => !hasValue || isDynamic(pattern[index] ?? "*"))
  );
}

export function looksLikeFile(path: string): boolean {
  return /\.[a-z\d]{1,12}$/i.test(path);
}
