// Which route of a table a path leads to.
import { pathToRegexp } from "path-to-regexp";
import { cached } from "../collections/cached.js";
import type { ConstrainedToken } from "../runtime/nest/dialect.js";
import { specificity } from "../runtime/nest/route-table.js";
import type { Spelling } from "../runtime/spelling.js";
import { type Cut, HOLE, type Piece, slicePieces, textOf } from "../text/pieces.js";
import { type PathShape, couldMatch, isDynamic, patternSegments, splitPath } from "./path-shape.js";
import { entriesAbove } from "./route-index.js";
import type { Route, RouteTable, SpeltRoute } from "./table.js";

/** A route that a path matches, whatever its values are. */
export interface Match<
  Part extends Piece = Piece,
  Own extends Route = Route,
> extends SpeltRoute<Own> {
  /** What stands in the path for each of the spelling's parameters. */
  readonly values: ReadonlyMap<string, readonly Cut<Part>[]>;
  /** All the routes that match it, of any version, host or conditional module. */
  readonly competing: readonly Own[];
  /** The route that the path spells out, where this one is tried first and takes it. */
  readonly shadowed?: Own | undefined;
}

function encode(text: string): string {
  return text.replace(/[^!-~\uE000\p{Surrogate}]+/gu, encodeURIComponent);
}

/** The shape of a path. It ends at the first value that `maySpan` segments. */
export function pathShape(pieces: readonly Piece[], heedsSpans = true): PathShape {
  const spanning = pieces.findIndex((piece) => heedsSpans && piece.text === HOLE && piece.maySpan);
  const segments = splitPath(textOf(spanning < 0 ? pieces : pieces.slice(0, spanning + 1))).map(
    (segment) => {
      const [text = "", ...rest] = segment.split(HOLE);
      return { text: encode(text).toLowerCase(), hasValue: rest.length > 0 };
    },
  );
  return { segments, isOpenEnded: spanning >= 0 };
}

const matcherOf = cached(
  (spelling: Spelling) => new RegExp(pathToRegexp(spelling.pattern).regexp, "di"),
);

const exactMatcherOf = cached((spelling: Spelling) => new RegExp(matcherOf(spelling), "d"));

/** What a match does not pass over. */
export interface Strictness {
  readonly heedsCase?: boolean;
  readonly heedsSlash?: boolean;
}

export function acceptsVerb(verb: string | undefined, route: Route): boolean {
  return (
    verb === undefined ||
    route.verb === verb ||
    route.verb === "ALL" ||
    (verb === "HEAD" && route.verb === "GET")
  );
}

export function hasLiteralSegment(spelling: Spelling): boolean {
  return !patternSegments(spelling).every(isDynamic);
}

function parametersOf({ tokens }: Spelling): (ConstrainedToken & { name: string })[] {
  return tokens.filter((token) => token.type !== "text");
}

/** A spelling that matches a path, with the offsets of its parameters' values. */
interface Fit<Own extends Route> extends SpeltRoute<Own> {
  readonly spans: readonly (readonly [number, number] | undefined)[];
  /** Whether it matches whatever the path's values are, with no constraint that one could break. */
  readonly isSure: boolean;
  readonly specificity: string;
}

function fitOf<Own extends Route>(
  route: Own,
  spelling: Spelling,
  text: string,
  { heedsCase, heedsSlash }: Strictness,
): Fit<Own> | undefined {
  const spans = (heedsCase ? exactMatcherOf : matcherOf)(spelling).exec(text)?.indices?.slice(1);
  const takesSlash = spelling.tokens.at(-1)?.type === "wildcard" || spelling.pattern.endsWith("/");
  if (!spans || (heedsSlash && text.endsWith("/") && !takesSlash)) return undefined;
  let isSure = true;
  for (const [index, { constraint }] of parametersOf(spelling).entries()) {
    const value = constraint ? text.slice(...(spans[index] ?? [])) : "";
    if (value.includes(HOLE)) isSure = false;
    else if (constraint && !constraint.test(value)) return undefined;
  }
  return { route, spelling, spans, isSure, specificity: specificity(spelling) };
}

/** The fit that a request goes to in place of `meant`, where that is certain. */
function takerOf<Own extends Route>(
  table: RouteTable<Own>,
  meant: Fit<Own>,
  fits: readonly Fit<Own>[],
  verb: string | undefined,
): Fit<Own> | undefined {
  const sent = verb ?? (meant.route.verb === "ALL" ? "GET" : meant.route.verb);
  return fits.find(
    (rival) =>
      rival.isSure &&
      rival.route.handler !== meant.route.handler &&
      acceptsVerb(sent, rival.route) &&
      table.takesFirst(rival, meant),
  );
}

/** The route of a table that a root-relative path leads to, in the order that its adapter tries them. */
export function matchPieces<Part extends Piece, Own extends Route>(
  table: RouteTable<Own>,
  path: readonly Part[],
  verb: string | undefined,
  strictness: Strictness = {},
): Match<Part, Own> | undefined {
  const text = textOf(path);
  const shape = pathShape(path, false);
  const rank = (fit: Fit<Own>): string =>
    fit.specificity + (fit.route.verb === (verb ?? "GET") ? "0" : "1");
  const fits = entriesAbove(table, shape)
    .filter(
      ({ route, spelling }) =>
        route && acceptsVerb(verb, route) && couldMatch(patternSegments(spelling), shape),
    )
    .flatMap(({ route, spelling }) => (route && fitOf(route, spelling, text, strictness)) ?? [])
    .sort((a, b) => +(rank(a) > rank(b)) - +(rank(a) < rank(b)));
  const real = fits.filter(({ route }) => !route.isFallback);
  const [closest] = real;
  if (!closest) return undefined;

  const spelt = real.filter((fit) => fit.specificity === closest.specificity);
  const reached = spelt.find((fit) => !takerOf(table, fit, fits, verb));
  const others = fits.filter((fit) => !spelt.includes(fit));
  const taker = reached ? undefined : takerOf(table, closest, others, verb);
  const { route, spelling, spans } = reached ?? taker ?? closest;
  return {
    route,
    spelling,
    values: new Map(
      parametersOf(spelling).map(({ name }, index) => [
        name,
        slicePieces(path, ...(spans[index] ?? [0, 0])),
      ]),
    ),
    competing: real.map((fit) => fit.route),
    shadowed: taker && closest.route,
  };
}
