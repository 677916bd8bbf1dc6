import { cached, memoized } from "../collections/cached.js";
import { append } from "../collections/multimap.js";
import type { Spelling } from "../runtime/spelling.js";
import { type PathShape, couldMatch, isDynamic, patternSegments, splitPath } from "./path-shape.js";
import type { Route, RouteGroup, RouteTable, Served } from "./table.js";

/** A spelling that a table serves. A guess has no route. */
export interface IndexEntry<Own extends Route = Route> {
  readonly spelling: Spelling;
  readonly route?: Own;
}

/** Part of a group, under the literal segments that all its routes start with. */
interface Shelf {
  readonly head: readonly string[];
  readonly read: () => Served;
}

const entriesOf = cached(({ routes, guesses }: Served): readonly IndexEntry[] => [
  ...routes.flatMap((route) => route.spellings.map((spelling) => ({ spelling, route }))),
  ...guesses.map((spelling) => ({ spelling })),
]);

const headOf = cached((served: Served): readonly string[] => {
  const [first = [], ...others] = entriesOf(served).map(({ spelling }) =>
    patternSegments(spelling),
  );
  const end = first.findIndex(
    (segment, index) =>
      isDynamic(segment) ||
      segment.includes("\\") ||
      others.some((other) => other[index] !== segment),
  );
  // The head stops at the controller's own path, so that unknown paths below that find it too.
  const depths = served.routes.flatMap(({ base }) => (base ? splitPath(base).length : []));
  return first.slice(0, Math.min(end < 0 ? Infinity : end, ...depths));
});

/** A controller has several bases where it has several paths or versions, or the prefix has several values. */
function shelvesFor(group: RouteGroup): Shelf[] {
  const { start } = group;
  if (start) return [{ head: splitPath(start.toLowerCase()), read: () => group.read() }];
  const { routes, guesses } = group.read();
  const byBase = new Map<string, Route[]>();
  for (const route of routes) append(byBase, route.base, route);
  const parts = [...byBase.values()].map((own): Served => ({ routes: own, guesses: [] }));
  if (guesses.length) parts.push({ routes: [], guesses });
  return parts.map((part) => ({ head: headOf(part), read: () => part }));
}

const groupsByHead = cached((table: RouteTable): ReadonlyMap<string, readonly Shelf[]> => {
  const groups = new Map<string, Shelf[]>();
  for (const shelf of table.groups.flatMap(shelvesFor)) append(groups, shelf.head.join("/"), shelf);
  return groups;
});

const shelvesOf = cached((table: RouteTable) => [...groupsByHead(table).values()].flat());

const entriesByHead: (table: RouteTable) => (head: string) => readonly IndexEntry[] = cached(
  (table: RouteTable) =>
    memoized((head): readonly IndexEntry[] => {
      const above = head ? entriesByHead(table)(head.replace(/\/?[^/]*$/, "")) : [];
      const own = groupsByHead(table).get(head);
      return own ? [...above, ...own.flatMap(({ read }) => entriesOf(read()))] : above;
    }),
);

/** The entries of the controllers that a path starts under, whether or not they match the rest of it. */
export function entriesAbove<Own extends Route>(
  table: RouteTable<Own>,
  { segments }: PathShape,
): readonly IndexEntry<Own>[] {
  const groups = groupsByHead(table);
  let [key, head] = ["", ""];
  for (const { text, hasValue } of segments) {
    if (hasValue) break;
    key += key ? `/${text}` : text;
    if (groups.has(key)) head = key;
  }
  return entriesByHead(table)(head) as readonly IndexEntry<Own>[];
}

/** An entry that could serve a path, whatever its values turn out to be. One that only answers 404 serves none. */
export function entryServing(
  table: RouteTable,
  shape: PathShape,
  accept: (entry: IndexEntry) => boolean = () => true,
): IndexEntry | undefined {
  const serves = (entry: IndexEntry): boolean =>
    !entry.route?.isFallback && couldMatch(patternSegments(entry.spelling), shape) && accept(entry);
  const found = entriesAbove(table, shape).find(serves);
  const known = shape.segments.findIndex(({ hasValue }) => hasValue);
  if (found ?? known < 0) return found;
  // The first value may stand for a word of a longer head.
  return shelvesOf(table)
    .filter(({ head }) => head.length > known && couldMatch(head, shape, false))
    .flatMap(({ read }) => entriesOf(read()))
    .find(serves);
}

export const allRoutes = cached(({ groups }: RouteTable) =>
  groups.flatMap((group) => group.read().routes),
) as <Own extends Route>(table: RouteTable<Own>) => readonly Own[];
