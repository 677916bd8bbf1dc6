// Routes that no request reaches, as others always take it first.
import { pathToRegexp } from "path-to-regexp";
import { cached } from "../collections/cached.js";
import type { ConstrainedToken } from "../runtime/nest/dialect.js";
import type { Spelling } from "../runtime/spelling.js";
import { patternSegments } from "./path-shape.js";
import { entriesAbove } from "./route-index.js";
import type { Matching, Route, RouteTable, SpeltRoute } from "./table.js";

/** A route that another always takes. */
export interface Shadow<Own extends Route = Route> {
  readonly route: Own;
  readonly rival: Own;
  /** Whether they differ in nothing but the names of parameters. */
  readonly isDuplicate: boolean;
}

/** Stands for a value in a sample path. No route's text has it. */
const VALUE = "\uE000";

/** Whether a constraint could let a value hold a slash, which a plain parameter never does. */
const MAY_SPAN = /(?<!\\)\.|\/|\[\^|\\[SWD]/;

/** A spelling without the names of its parameters. */
const outlineOf = cached(({ tokens }: Spelling): string =>
  tokens
    .map((token: ConstrainedToken) =>
      token.type === "text"
        ? token.value
        : `${VALUE}${token.type}${token.constraint?.source ?? ""}`,
    )
    .join(""),
);

const matchersOf = cached(({ pattern }: Spelling) => {
  const { regexp } = pathToRegexp(pattern);
  return { anyCase: regexp, exact: new RegExp(regexp.source) };
});

/** Paths that stand for all those of a spelling. */
function samplesOf({ tokens }: Spelling): string[] {
  const spans = ({ type, constraint }: ConstrainedToken): boolean =>
    type === "wildcard" || MAY_SPAN.test(constraint?.source ?? "");
  const samples = [1, 2, 9].map((length) =>
    tokens
      .map((token) => {
        if (token.type === "text") return token.value;
        return spans(token) ? Array.from({ length }, () => VALUE).join("/") : VALUE;
      })
      .join(""),
  );
  return [...new Set(samples)];
}

/** Whether a value shares its segment with text or another value. */
function splitsSegment({ tokens }: Spelling): boolean {
  const path = tokens.map((token) => (token.type === "text" ? token.value : VALUE)).join("");
  return path.split("/").some((segment) => segment !== VALUE && segment.includes(VALUE));
}

/** Whether `rival` matches every path that `own` does. */
function covers({ dialect, ignoresCase }: Matching, rival: Spelling, own: Spelling): boolean {
  if (outlineOf(rival) === outlineOf(own)) return true;
  // Fastify gives a path to the more specific route, so only an equal one can take them all.
  if (dialect === "fastify") return false;
  const regexp = matchersOf(rival)[ignoresCase ? "anyCase" : "exact"];
  const keys = rival.tokens.filter(({ type }) => type !== "text");
  return samplesOf(own).every((path) => {
    // Where a segment is split into several values, the split depends on their text.
    const mayDiffer = splitsSegment(rival) && (dialect !== "express5" || path.includes(VALUE));
    const values = mayDiffer ? undefined : regexp.exec(path)?.slice(1);
    return values?.every((value, index) => {
      const { constraint } = keys[index] as ConstrainedToken;
      return !constraint || (!value.includes(VALUE) && constraint.test(value));
    });
  });
}

function takesVerb({ dialect }: Matching, rival: Route, own: Route): boolean {
  // Express answers HEAD with a GET route.
  const takesHead = dialect !== "fastify" && rival.verb === "GET" && own.verb === "HEAD";
  return rival.verb === "ALL" || rival.verb === own.verb || takesHead;
}

/** Whether a pattern has no literal segment where another has something else. It spares most pairs a closer look. */
function mayCover(rival: readonly string[], own: readonly string[]): boolean {
  for (const [index, segment] of rival.entries()) {
    if (segment.includes("*")) return true;
    if (segment !== own[index] && !segment.includes(":")) return false;
  }
  return rival.length === own.length;
}

function takerOf<Own extends Route>(
  table: RouteTable<Own>,
  own: SpeltRoute<Own>,
): SpeltRoute<Own> | undefined {
  const ours = patternSegments(own.spelling);
  const segments = ours.map((text) => ({ text, hasValue: text.includes(":") }));
  for (const { route, spelling } of entriesAbove(table, { segments, isOpenEnded: false })) {
    const isTaker =
      route &&
      route.handler !== own.route.handler &&
      takesVerb(table.matching, route, own.route) &&
      mayCover(patternSegments(spelling), ours) &&
      covers(table.matching, spelling, own.spelling) &&
      table.takesFirst({ route, spelling }, own);
    if (isTaker) return { route, spelling };
  }
  return undefined;
}

function shadowOf<Own extends Route>(table: RouteTable<Own>, route: Own): Shadow<Own> | undefined {
  const takers: SpeltRoute<Own>[] = [];
  for (const spelling of route.spellings) {
    const taker = takerOf(table, { route, spelling });
    if (!taker) return undefined;
    takers.push(taker);
  }
  const [taker] = takers;
  const outlines = (of: Route): string => of.spellings.map(outlineOf).join();
  return (
    taker && {
      route,
      rival: taker.route,
      isDuplicate: taker.route.verb === route.verb && outlines(taker.route) === outlines(route),
    }
  );
}

/** Those of one group's routes that others always take. */
export function shadowsAmong<Own extends Route>(
  table: RouteTable<Own>,
  routes: readonly Own[],
): Shadow<Own>[] {
  const shadows = routes.flatMap((route) => shadowOf(table, route) ?? []);
  if (!shadows.length) return shadows;
  const open = routes.filter((route) => !shadows.some((shadow) => shadow.route === route));
  // To replace one version of an action, and keep its others, is no mistake.
  return shadows.filter(
    ({ route: { handler, versions } }) =>
      !open.some((other) => other.handler === handler && other.versions.join() !== versions.join()),
  );
}
