// Routes that no request reaches, as others always take it first.
import { pathToRegexp } from "path-to-regexp";
import { cached } from "../../program/cached.js";
import type { ConstrainedToken } from "../../runtime/nest/dialect.js";
import type { Spelling } from "../../runtime/spelling.js";
import type { App, Controller, Route, Shadow, SpeltRoute } from "../model.js";
import { patternSegments } from "../path-shape.js";
import { entriesAbove } from "../route-index.js";
import type { Adapter } from "./adapter.js";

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
function covers({ dialect, ignoresCase }: Adapter, rival: Spelling, own: Spelling): boolean {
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

function takesVerb({ dialect }: Adapter, rival: Route, own: Route): boolean {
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

function takerOf(app: App, adapter: Adapter, own: SpeltRoute): SpeltRoute | undefined {
  const ours = patternSegments(own.spelling);
  const segments = ours.map((text) => ({ text, hasValue: text.includes(":") }));
  for (const { route, spelling } of entriesAbove(app, { segments, isOpenEnded: false })) {
    const isTaker =
      route &&
      route.action !== own.route.action &&
      takesVerb(adapter, route, own.route) &&
      mayCover(patternSegments(spelling), ours) &&
      covers(adapter, spelling, own.spelling) &&
      app.takesFirst({ route, spelling }, own);
    if (isTaker) return { route, spelling };
  }
  return undefined;
}

function shadowOf(app: App, adapter: Adapter, route: Route): Shadow | undefined {
  const takers: SpeltRoute[] = [];
  for (const spelling of route.spellings) {
    const taker = takerOf(app, adapter, { route, spelling });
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

function shadowsIn(app: App, adapter: Adapter, controller: Controller): Shadow[] {
  const { routes } = app.served(controller);
  const shadows = routes.flatMap((route) => shadowOf(app, adapter, route) ?? []);
  if (!shadows.length) return shadows;
  const open = routes.filter((route) => !shadows.some((shadow) => shadow.route === route));
  // To replace one version of an action, and keep its others, is no mistake.
  return shadows.filter(
    ({ route: { action, versions } }) =>
      !open.some((other) => other.action === action && other.versions.join() !== versions.join()),
  );
}

/** The routes of a controller that others always take. */
export function findShadows(app: App, adapter: Adapter, controller: Controller): Shadow[] {
  const { guesses, unreadable } = app.served(controller);
  // Routes under one prefix compete alike, whatever that turns out to be.
  const underPrefix =
    unreadable.size && app.withoutPrefix
      ? shadowsIn(app.withoutPrefix, adapter, controller).filter(({ route, rival }) =>
          [route, rival].every(({ action }) =>
            app.served(action.controller).unreadable.has(action),
          ),
        )
      : [];
  const found = [...shadowsIn(app, adapter, controller), ...underPrefix];
  // An action with a guess may be served at another path too.
  return found.filter(({ route }) => !guesses.some(({ label }) => label === route.action.label));
}
