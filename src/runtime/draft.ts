import { encode, failValue, flatten, hasNamedValues, toText } from "./encoding.js";
import type { UrlOptions } from "./forms.js";
import { type Binding, type Plan, rankOf } from "./plan.js";
import { fail } from "./url-error.js";

/** The values of one URL, sorted into path and query. */
export interface Draft {
  /** Encoded, by the position of the plan's key. */
  readonly path: (string | undefined)[];
  readonly queryKeys: string[];
  readonly queryValues: unknown[];
}

export function encodeSegment(label: string, key: string, value: unknown): string {
  const segment = encode(label, key, value);
  if (segment.length > 2) return segment;
  if (!segment) fail("MISSING_VALUE", label, `needs a value for "${key}", not an empty one.`);
  if (segment === "." || segment === "..") failValue(label, key, "clients resolve dot segments");
  return segment;
}

/** A wildcard takes any path, so its empty segments stay: `docs/` keeps its slash. */
function encodeWildcard(label: string, key: string, value: unknown): string {
  const segments = Array.isArray(value) ? value : toText(label, key, value).split("/");
  return segments
    .map((segment) => (segment === "" ? "" : encodeSegment(label, key, segment)))
    .join("/");
}

function add(
  plan: Plan,
  draft: Draft,
  key: string,
  value: unknown,
  source?: Binding["source"],
): void {
  if (value == null) return;
  const { label } = plan;
  const position = source === "query" ? -1 : plan.keys.indexOf(key);
  if (position < 0 ? draft.queryKeys.includes(key) : draft.path[position]) {
    failValue(label, key, "it is given twice");
  }
  if (position < 0) {
    if (source === "path") failValue(label, key, "its route has no such parameter");
    draft.queryKeys.push(key);
    draft.queryValues.push(value);
  } else if (plan.wildcards & (1 << position)) {
    draft.path[position] = encodeWildcard(label, key, value) || undefined;
  } else {
    draft.path[position] = encodeSegment(label, key, value);
  }
}

function addAll(
  plan: Plan,
  draft: Draft,
  key: string,
  object: unknown,
  source?: Binding["source"],
): void {
  if (object == null) return;
  for (const [name, value] of flatten(plan.label, key, object)) {
    add(plan, draft, name, value, source);
  }
}

function addArguments(plan: Plan, draft: Draft, values: readonly unknown[]): void {
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const { name, source, isRest, isObject }: Binding = plan.bindings[index] ?? {};
    if (isRest && name) {
      add(plan, draft, name, values.slice(index));
      break;
    }
    if (value == null || source === "injected") continue;
    if (isObject || (!source && hasNamedValues(value))) {
      addAll(plan, draft, name ?? "argument", value, source);
      // An object for a path parameter must not just vanish.
      if (name && plan.keys.includes(name) && !draft.path[plan.keys.indexOf(name)]) {
        add(plan, draft, name, value);
      }
    } else if (name) {
      add(plan, draft, name, value, source);
    } else {
      fail(
        "UNREADABLE_NAME",
        plan.label,
        `has no safely readable name for parameter ${String(index + 1)}; a build tool or decorator may have changed it. Declare it in routing.actions' "params", or pass named values.`,
      );
    }
  }
}

function addNamed(plan: Plan, draft: Draft, values: unknown): void {
  const rank = ([key]: [string, unknown]): number => rankOf(plan.bindings, key);
  for (const [key, value] of flatten(plan.label, "values", values).sort(
    (a, b) => rank(a) - rank(b),
  )) {
    add(plan, draft, key, value);
  }
}

/** Sorts a call's positional or named values, and those of its options. */
export function draftUrl(plan: Plan, values: unknown, options: UrlOptions | undefined): Draft {
  const draft: Draft = { path: [], queryKeys: [], queryValues: [] };
  if (Array.isArray(values)) addArguments(plan, draft, values);
  else if (values != null) addNamed(plan, draft, values);
  if (options) {
    addAll(plan, draft, "params", options.params, "path");
    addAll(plan, draft, "query", options.query, "query");
  }
  return draft;
}
