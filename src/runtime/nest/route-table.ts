// Which of an app's routes wins a path. The lint rules plan with this too, so it imports nothing from Nest.
import { pathToRegexp } from "path-to-regexp";
import { type Binding, type Plan, createPlan } from "../plan.js";
import { type Spelling, matchPath, mayOverlap } from "../spelling.js";
import { fail } from "../url-error.js";
import type { ConstrainedToken, Dialect } from "./dialect.js";
import { type HostFilter, coversHosts, originFor } from "./hosts.js";
import type { VersionOption } from "./version-option.js";

export interface ServedRoute {
  /** The route as Nest registers it. */
  readonly path: string;
  readonly spellings: readonly Spelling[];
  /** `GET`, `POST`, `ALL` and so on. */
  readonly verb: string;
  /** The versions that it serves; none if it is neutral or versioning is off. */
  readonly versions: readonly string[];
  readonly host?: HostFilter | undefined;
}

export interface RouteTable {
  readonly dialect: Dialect;
  /** In the order of registration. */
  readonly routes: readonly ServedRoute[];
  /** Whether the most specific route wins rather than the first. */
  readonly bySpecificity: boolean;
  /** Whether either could be so. Only a route that wins both ways is then a rival. */
  readonly mayBeBySpecificity?: boolean;
  /** Whether versions are told apart by something other than the path. */
  readonly versionsByHeader: boolean;
  // Fastify's options of these names.
  readonly maxParamLength?: number | undefined;
  readonly caseSensitive?: boolean | undefined;
  readonly ignoreTrailingSlash?: boolean | undefined;
  readonly ignoreDuplicateSlashes?: boolean | undefined;
}

/** One digit a segment; the lower string is the more specific route. */
export function specificity({ pattern, tokens }: Spelling): string {
  const constrained = tokens.flatMap((token: ConstrainedToken) =>
    token.constraint && token.type === "param" ? `:${token.name}` : [],
  );
  const rank = (segment: string): number => {
    if (segment.includes("*")) return 3;
    if (/^:[\w$]+$/.test(segment)) return constrained.includes(segment) ? 1 : 2;
    return +/(?<!\\):/.test(segment);
  };
  return pattern.split("/").map(rank).join("");
}

function competes(table: RouteTable, rival: ServedRoute, route: ServedRoute): boolean {
  return (
    (rival.verb === "ALL" || rival.verb === (route.verb === "ALL" ? "GET" : route.verb)) &&
    // Fastify picks a route before the host is looked at, and tries no other.
    (table.dialect === "fastify" || coversHosts(rival.host, route.host)) &&
    (!table.versionsByHeader ||
      !rival.versions.length ||
      (route.versions.length > 0 &&
        route.versions.every((version) => rival.versions.includes(version))))
  );
}

function rivalsOf(
  table: RouteTable,
  own: readonly ServedRoute[],
  route: ServedRoute,
  spelling: Spelling,
): Spelling[] {
  const rivals: Spelling[] = [];
  const ownRank = specificity(spelling);
  let isEarlier = true;
  for (const other of table.routes) {
    for (const rival of other.spellings) {
      if (rival === spelling) isEarlier = false;
      // Under an equal pattern the same action gets the same values, and Fastify goes by version.
      if (
        rival.pattern === spelling.pattern &&
        (own.includes(other) || (table.dialect === "fastify" && table.versionsByHeader))
      ) {
        continue;
      }
      if (
        (!isEarlier && !table.bySpecificity) ||
        !mayOverlap(rival, spelling) ||
        !competes(table, other, route)
      ) {
        continue;
      }
      const rank = table.bySpecificity || table.mayBeBySpecificity ? specificity(rival) : ownRank;
      if (rank < ownRank || (rank === ownRank && isEarlier)) rivals.push(rival);
    }
  }
  return rivals;
}

/** The first parameter whose captured value breaks its constraint. */
function brokenConstraint(
  table: RouteTable,
  spelling: Spelling,
  captures: readonly (string | undefined)[],
): string | undefined {
  const parameters = spelling.tokens.filter((token) => token.type !== "text");
  for (const [index, token] of parameters.entries()) {
    const sent = captures[index] ?? "";
    const value = table.dialect === "fastify" ? decodeURIComponent(sent) : sent;
    const { constraint } = token as ConstrainedToken;
    if (constraint && !constraint.test(value)) {
      return `"${token.name}" does not match ${String(constraint)}`;
    }
    if (token.type === "param" && value.length > (table.maxParamLength ?? Infinity)) {
      return `"${token.name}" is longer than Fastify's maxParamLength`;
    }
  }
  return undefined;
}

/** Whether Fastify would drop a slash of a wildcard's value. */
function losesSlash(table: RouteTable, path: string, value: string | undefined): boolean {
  if (!value) return false;
  return (
    (!!table.ignoreTrailingSlash && value.endsWith("/")) ||
    (!!table.ignoreDuplicateSlashes && path.includes("//"))
  );
}

function vetter(
  table: RouteTable,
  own: readonly ServedRoute[],
  keys: readonly string[],
): Plan["vetPath"] {
  const checks = new Map(
    own.flatMap((route) =>
      route.spellings.map((spelling) => {
        if (table.dialect === "fastify") spelling.regexp = fastifyRegexp(table, spelling);
        const rivals = rivalsOf(table, own, route, spelling);
        const parameters = spelling.tokens.filter((token) => token.type !== "text");
        const positions = parameters.map(({ name }) => keys.indexOf(name));
        const isConstrained = parameters.some((token: ConstrainedToken) => token.constraint);
        const wildcard = keys.indexOf(
          parameters.find(({ type }) => type === "wildcard")?.name ?? "",
        );
        return [spelling, { rivals, positions, isConstrained, wildcard }] as const;
      }),
    ),
  );
  const limit = table.maxParamLength ?? Infinity;
  const isFree = [...checks.values()].every(
    ({ rivals, isConstrained, wildcard }) => !rivals.length && !isConstrained && wildcard < 0,
  );
  if (isFree && limit === Infinity) return undefined;

  return (spelling, path, values) => {
    const check = isFree && path.length <= limit ? undefined : checks.get(spelling);
    if (!check) return undefined;
    for (const rival of check.rivals) {
      if (table.dialect === "fastify") rival.regexp ??= fastifyRegexp(table, rival);
      const match = matchPath(rival, path);
      if (match && !brokenConstraint(table, rival, match.slice(1))) {
        return `it would be read as ${rival.pattern} of "${rival.label}"`;
      }
    }
    if (check.wildcard >= 0 && losesSlash(table, path, values[check.wildcard])) {
      return "Fastify is set to ignore one of its slashes";
    }
    if (!check.isConstrained && path.length <= limit) return undefined;
    return brokenConstraint(
      table,
      spelling,
      check.positions.map((position) => values[position]),
    );
  };
}

/** By default Fastify minds case and trailing slashes. */
function fastifyRegexp({ caseSensitive = true }: RouteTable, { pattern }: Spelling): RegExp {
  return pathToRegexp(pattern, { sensitive: caseSensitive, trailing: false }).regexp;
}

/** Plans the action that `own`, some of the table's routes, lead to. */
export function planRoutes(
  table: RouteTable,
  label: string,
  bindings: readonly Binding[],
  own: readonly ServedRoute[],
  vetArray?: Plan["vetArray"],
): Plan {
  const planFor = (routes: readonly ServedRoute[]): Plan => {
    const spellings = routes.flatMap((route) => route.spellings);
    if (!spellings.length) {
      const paths = routes.map(({ path }) => path).join(", ");
      fail(
        "INVALID_ROUTE",
        label,
        paths
          ? `is at ${paths}, for which no URL can be built on ${table.dialect}.`
          : "has no route.",
      );
    }
    const plan = createPlan(label, bindings, spellings);
    plan.vetPath = vetter(table, routes, plan.keys);
    plan.vetArray = vetArray;
    const host = routes[0]?.host;
    if (host) plan.originFor = (origin) => originFor(label, host, origin);
    return plan;
  };

  const plan = planFor(own);
  const versions = [...new Set(own.flatMap((route) => route.versions))];
  const byVersion = new Map<string, Plan>();
  plan.refine = (options) => {
    const { version } = options as VersionOption;
    if (version === undefined) return plan;
    if (!versions.includes(version)) {
      fail(
        "INVALID_OPTION",
        label,
        `has no version "${version}". Its versions are: ${versions.join(", ") || "none"}.`,
      );
    }
    const refined =
      byVersion.get(version) ?? planFor(own.filter((route) => route.versions.includes(version)));
    byVersion.set(version, refined);
    return refined;
  };
  return plan;
}
