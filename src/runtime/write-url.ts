import { type Draft, draftUrl } from "./draft.js";
import { encode, encodeUnsafe, failValue, toNested } from "./encoding.js";
import type { CommonOptions, UrlOptions } from "./forms.js";
import type { Plan } from "./plan.js";
import { writeNamed, writePositional } from "./shortcuts.js";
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

const NO_VALUES: readonly unknown[] = [];

function writeShort(plan: Plan, values: unknown): string | undefined {
  if (values == null) return writePositional(plan, NO_VALUES);
  if (Array.isArray(values)) return writePositional(plan, values);
  // This finds an object literal several times faster than asking for its prototype.
  const record = values as Record<string, unknown>;
  return record.constructor === Object && !record.toQueryParams
    ? writeNamed(plan, record)
    : undefined;
}

function writeDraft(plan: Plan, draft: Draft, stringify: Stringify): string {
  return writePath(plan, draft.path) + writeQuery(plan, draft, stringify);
}

/** The root-relative URL of a planned action, for positional or named values. */
export function writeUrl(
  plan: Plan,
  values: unknown,
  options?: UrlOptions,
  stringify?: Stringify,
): string {
  if (options && plan.refine) plan = plan.refine(options);
  const isShort = !stringify && options?.params == null && options?.query == null;
  const url =
    (isShort ? writeShort(plan, values) : undefined) ??
    writeDraft(plan, draftUrl(plan, values, options), stringify);
  return options?.fragment == null
    ? url
    : `${url}#${encode(plan.label, "fragment", options.fragment)}`;
}
