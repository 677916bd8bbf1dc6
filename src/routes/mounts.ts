// Whether something other than a route may serve a path. This only ever silences a report, so it errs towards yes.
import {
  type PathShape,
  couldMatch,
  isDynamic,
  looksLikeFile,
  looseSegments,
  patternSegments,
} from "./path-shape.js";
import { entryServing } from "./route-index.js";
import type { FileLookup, Mount, RouteTable } from "./table.js";

/** Whether a table has routes at or below the first `depth` segments of a path. */
function hasRoutesUnder(
  tables: readonly RouteTable[],
  { segments }: PathShape,
  depth: number,
): boolean {
  const below = {
    segments: [...segments.slice(0, depth), { text: "", hasValue: true }],
    isOpenEnded: true,
  };
  return tables.some((table) =>
    entryServing(
      table,
      below,
      ({ spelling }) => !isDynamic(patternSegments(spelling)[depth - 1] ?? "*"),
    ),
  );
}

/** Whether the first `start` segments of a path are just what a mount stands below. */
function startsAt(
  from: "root" | "prefix",
  { segments }: PathShape,
  start: number,
  tables: readonly RouteTable[],
): boolean {
  // A table of paths that have lost their prefix cannot tell.
  if (!tables.length || tables.some(({ prefix }) => prefix === undefined)) return true;
  if (from === "root") return start === 0;
  const before = { segments: segments.slice(0, start), isOpenEnded: false };
  return tables.some(({ prefix }) => couldMatch(looseSegments(prefix ?? ""), before));
}

/**
 * Whether middleware or a router may serve a path. A mount point above `owned`,
 * a controller's own segments, is taken for the app's own.
 */
export function isServedByMiddleware(
  mounts: readonly Mount[],
  shape: PathShape,
  owned: number,
  tables: readonly RouteTable[],
): boolean {
  const namesFile = looksLikeFile(shape.segments.at(-1)?.text ?? "");
  return mounts.some(({ segments, reach, from }) =>
    // A router may be mounted anywhere, so its routes are tried from every segment.
    shape.segments.some((_, start) => {
      const rest = { ...shape, segments: shape.segments.slice(start) };
      if (!segments.length || (start && rest.segments[0]?.hasValue)) return false;
      if (from && !startsAt(from, shape, start, tables)) return false;
      if (reach === "route" || (reach === "docs" && !namesFile)) return couldMatch(segments, rest);
      if (!couldMatch(segments, rest, false)) return false;
      const depth = start + segments.findLastIndex((segment) => !isDynamic(segment)) + 1;
      if (reach === "guard") {
        // Only the global prefix can stand before it.
        if (start && !hasRoutesUnder(tables, shape, start)) return false;
        const isExact = !segments.join().includes("*") && couldMatch(segments, rest);
        return isExact || !hasRoutesUnder(tables, shape, depth);
      }
      return start + segments.length >= owned || segments.join().includes("*");
    }),
  );
}

/** Whether anything other than a controller may serve a path. */
export function isServedElsewhere({ others }: RouteTable, shape: PathShape): boolean {
  const known = shape.segments.findIndex(({ hasValue }) => hasValue);
  const text = shape.segments
    .slice(0, known < 0 ? undefined : known + 1)
    .map((segment) => `/${segment.text}`)
    .join("");
  return (
    isServedByMiddleware(others.mounts(), shape, 0, []) ||
    others.lookUpFile(known < 0 ? [text] : [text, ""])?.state === "served"
  );
}

/** What several folders together say of a file. */
export function bestLookup(found: readonly (FileLookup | undefined)[]): FileLookup | undefined {
  const withState = (state: FileLookup["state"]): FileLookup | undefined =>
    found.find((lookup) => lookup?.state === state);
  return withState("served") ?? withState("possible") ?? withState("missing");
}
