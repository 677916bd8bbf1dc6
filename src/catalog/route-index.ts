import { cached } from "../program/cached.js";
import { append } from "../program/multimap.js";
import type { Spelling } from "../runtime/spelling.js";
import type { App, Controller, Route, Served } from "./model.js";
import { type PathShape, couldMatch, isDynamic, patternSegments, splitPath } from "./path-shape.js";

/** A spelling that an app serves. A guess has no route. */
export interface Entry {
  readonly spelling: Spelling;
  readonly route?: Route;
}

/** One controller, under the literal segments that all its routes start with. */
interface Group {
  readonly head: readonly string[];
  readonly controller: Controller;
}

const entriesOf = cached(({ routes, guesses }: Served): readonly Entry[] => [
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

const groupsByHead = cached((app: App): ReadonlyMap<string, readonly Group[]> => {
  const groups = new Map<string, Group[]>();
  for (const controller of app.controllers) {
    const base = app.baseOf?.(controller);
    const head = base ? splitPath(base.toLowerCase()) : headOf(app.served(controller));
    append(groups, head.join("/"), { head, controller });
  }
  return groups;
});

/** The groups whose head is a literal start of the path. */
function groupsAbove(app: App, { segments }: PathShape): Group[] {
  const groups = groupsByHead(app);
  const found = [...(groups.get("") ?? [])];
  let key = "";
  for (const { text, hasValue } of segments) {
    if (hasValue) break;
    key += key ? `/${text}` : text;
    found.push(...(groups.get(key) ?? []));
  }
  return found;
}

/** The entries of the controllers that a path starts under, whether or not they match the rest of it. */
export function entriesAbove(app: App, shape: PathShape): Entry[] {
  return groupsAbove(app, shape).flatMap(({ controller }) => entriesOf(app.served(controller)));
}

/** An entry that could serve a path, whatever its values turn out to be. One that only answers 404 serves none. */
export function entryServing(
  app: App,
  shape: PathShape,
  accept: (entry: Entry) => boolean = () => true,
): Entry | undefined {
  const among = (groups: readonly Group[]): Entry | undefined =>
    groups
      .flatMap(({ controller }) => entriesOf(app.served(controller)))
      .find(
        (entry) =>
          !entry.route?.isFallback &&
          accept(entry) &&
          couldMatch(patternSegments(entry.spelling), shape),
      );
  const found = among(groupsAbove(app, shape));
  if (found ?? !shape.segments.some(({ hasValue }) => hasValue)) return found;
  return among(
    [...groupsByHead(app).values()].flat().filter(({ head }) => couldMatch(head, shape, false)),
  );
}

export function couldServe(...inquiry: Parameters<typeof entryServing>): boolean {
  return !!entryServing(...inquiry);
}

export const allRoutes = cached((app: App): readonly Route[] =>
  app.controllers.flatMap((controller) => app.served(controller).routes),
);
