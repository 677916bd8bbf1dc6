import { type Draft, draftUrl, encodeSegment } from "./draft.js";
import { encode, encodeUnsafe, failValue, toNested } from "./encoding.js";
import type { CommonOptions, UrlOptions } from "./forms.js";
import type { Plan } from "./plan.js";
import { writePath } from "./write-path.js";

type Stringify = CommonOptions["stringifyQuery"];

function writeQuery(plan: Plan, { queryKeys, queryValues }: Draft, stringify: Stringify): string {
  const { label } = plan;
  if (stringify && queryKeys.length) {
    const entries = queryKeys.map(
      (key, index) => [key, toNested(label, key, queryValues[index])] as const,
    );
    return encodeUnsafe(stringify(Object.fromEntries(entries))).replace(/^\??(?=.)/, "?");
  }
  let query = "";
  let index = 0;
  for (const key of queryKeys) {
    const value = queryValues[index++];
    const prefix = encode(label, key, key) + "=";
    if (Array.isArray(value)) {
      const items = value.filter((item) => item != null);
      const reason = plan.vetArray?.(key, items);
      if (reason) failValue(label, key, reason);
      for (const item of items) query += (query ? "&" : "?") + prefix + encode(label, key, item);
    } else {
      query += (query ? "&" : "?") + prefix + encode(label, key, value);
    }
  }
  return query;
}

/** The common case in one loop: arguments that are single values. Gives nothing for any other. */
function writeSimple(plan: Plan, values: readonly unknown[]): string | undefined {
  const { label, bindings, shortcuts } = plan;
  const path = Array<string | undefined>(plan.keys.length);
  let query = "";
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (value == null) continue;
    const shortcut = shortcuts[index];
    if (shortcut === undefined || typeof value === "object") return undefined;
    const key = bindings[index]?.name ?? "";
    if (typeof shortcut === "number") path[shortcut] = encodeSegment(label, key, value);
    else query += shortcut[query ? 1 : 0] + encode(label, key, value);
  }
  return writePath(plan, path) + query;
}

/** The root-relative URL of a planned action, for positional or named values. */
export function writeUrl(
  plan: Plan,
  values: unknown,
  options?: UrlOptions,
  stringify?: Stringify,
): string {
  const simple = !options && !stringify && Array.isArray(values) && writeSimple(plan, values);
  if (simple) return simple;
  if (options && plan.refine) plan = plan.refine(options);
  const draft = draftUrl(plan, values, options);
  const url = writePath(plan, draft.path) + writeQuery(plan, draft, stringify);
  return options?.fragment == null
    ? url
    : `${url}#${encode(plan.label, "fragment", options.fragment)}`;
}
