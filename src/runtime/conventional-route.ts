import { type Key, type Token, parse, pathToRegexp } from "path-to-regexp";
import { encode, encodeUnsafe } from "./encoding.js";
import { type NameCase, applyCase, sameIgnoringCase } from "./names.js";
import { type Binding, type Layout, type Plan, createPlan } from "./plan.js";
import {
  type PathToken,
  type Spelling,
  expandGroups,
  keysOf,
  matchPath,
  mayOverlap,
  text,
  toSpelling,
} from "./spelling.js";
import { fail } from "./url-error.js";

/** The options that decide where plain controllers are served. */
export interface RouteOptions {
  /** The conventional route, in Express 5 syntax. The default is `/:controller/:action{/:id}`. */
  readonly route?: string | undefined;
  /** Values for absent path parameters. The default is `{ controller: "home", action: "index" }`. */
  readonly defaults?: Readonly<Record<string, string | number | boolean>> | undefined;
  /** How controller and action names are spelt. The default is `"kebab"`. */
  readonly nameCase?: NameCase | undefined;
  /** Where the app is mounted. */
  readonly basePath?: string | undefined;
}

/** Where a plain action is declared to be. */
export interface Address {
  readonly label: string;
  readonly controller: string;
  readonly action: string;
  readonly prefix?: string | undefined;
  readonly path?: string | undefined;
}

function defaultOf(
  { defaults = { controller: "home", action: "index" } }: RouteOptions,
  key: string,
): string | undefined {
  return Object.hasOwn(defaults, key) ? encode("defaults", key, defaults[key]) : undefined;
}

/** Most actions share the conventional route. */
let lastParsed: { readonly route: string; readonly tokens: readonly Token[] } | undefined;

function parseRoute(label: string, parts: (string | undefined)[]): PathToken[][] {
  const route = parts
    .map((part = "") => part.replace(/^\/+|\/+$/g, "").replace(/^(?!\{\/|$)/, "/"))
    .join("");
  try {
    if (lastParsed?.route !== route) {
      pathToRegexp(route); // Refuses what Express would.
      lastParsed = { route, tokens: parse(route, { encodePath: encodeUnsafe }).tokens };
    }
    return expandGroups(lastParsed.tokens);
  } catch (error) {
    fail("INVALID_ROUTE", label, `has an invalid route. ${(error as Error).message}`);
  }
}

/** Every spelling of a plain action's route, in the order that the server is to try them. */
export function spellAction(options: RouteOptions, address: Address): Spelling[] {
  const { label, prefix, path } = address;
  const { route = "/:controller/:action{/:id}", nameCase = "kebab" } = options;
  const variants = parseRoute(label, [options.basePath, prefix, path ?? route]);
  const routeKeys = keysOf(variants.map((tokens) => toSpelling(label, tokens)));

  const names = new Map<string, string>();
  for (const key of ["controller", "action"] as const) {
    names.set(key, encode(label, key, applyCase(address[key], nameCase)));
  }
  const isDefault = (key: string): boolean =>
    [names.get(key), address[key as "action"]].some((name) =>
      sameIgnoringCase(name ?? "", defaultOf(options, key) ?? "/"),
    );
  const canOmit = (key: string): boolean =>
    names.has(key) ? isDefault(key) : defaultOf(options, key) !== undefined;

  const spellings: Spelling[] = [];
  for (const tokens of variants) {
    const has = (key: string): boolean => tokens.some((token) => (token as Key).name === key);
    if (
      ![...names.keys()].every(
        (key) => has(key) || isDefault(key) || (path !== undefined && !routeKeys.includes(key)),
      )
    ) {
      continue;
    }
    // Each round drops one trailing segment that a default can stand for.
    for (let implied: string[] = []; ;) {
      const filled = tokens.map((token) => {
        const name = names.get((token as Key).name);
        return name ? text(name) : token;
      });
      const spelling = toSpelling(label, filled.length ? filled : [text("/")], implied);
      spelling.rivals = spellings.filter(
        (earlier) => earlier.pattern !== spelling.pattern && mayOverlap(earlier, spelling),
      );
      spellings.push(spelling);

      const [last, before] = [tokens.pop(), tokens.pop()];
      if (
        last?.type !== "param" ||
        before?.type !== "text" ||
        !before.value.endsWith("/") ||
        !canOmit(last.name)
      ) {
        break;
      }
      if (before.value !== "/") tokens.push(text(before.value.slice(0, -1)));
      if (!names.has(last.name)) implied = [...implied, last.name];
    }
  }
  if (!spellings.length) {
    fail("INVALID_ROUTE", label, `is not served by ${route}. Give it a path in routing.actions.`);
  }
  return spellings;
}

/** Whether `wide` takes every path of `narrow`, and more. A parameter stands in for its values. */
function swallows(wide: Spelling, narrow: Spelling): boolean {
  return (
    mayOverlap(wide, narrow) &&
    !!matchPath(wide, narrow.pattern) &&
    !matchPath(narrow, wide.pattern)
  );
}

/** Plans a plain action. `siblings` are the spellings of other actions. */
export function planAction(
  options: RouteOptions,
  bindings: readonly Binding[],
  spellings: Spelling[],
  siblings: readonly Spelling[],
): Plan {
  // Routes are registered by the user, and any working order puts `/new` before `/:id`.
  for (const spelling of spellings) {
    if (keysOf([spelling]).length) {
      spelling.rivals = [
        ...spelling.rivals,
        ...siblings.filter((sibling) => swallows(spelling, sibling)),
      ];
    }
  }
  const plan = createPlan(spellings[0]?.label ?? "", bindings, spellings);
  const depth = ({ spelling }: Layout): number => spelling.pattern.split(/\/./).length;
  plan.layouts.sort((a, b) => depth(a) - depth(b));
  const defaults = plan.keys.map((key) => defaultOf(options, key));
  if (defaults.some(Boolean)) plan.defaults = defaults;
  return plan;
}
