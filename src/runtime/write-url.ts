import { type Draft, draftUrl, encodeSegment } from "./draft.js";
import { encode, encodeUnsafe, failValue, toNested } from "./encoding.js";
import type { CommonOptions, UrlOptions } from "./forms.js";
import type { Layout, Plan } from "./plan.js";
import { matchPath } from "./spelling.js";
import { fail } from "./url-error.js";

type Stringify = CommonOptions["stringifyQuery"];

/** Why the server would not hand `values` to the action at `path`, if it would not. */
function obstacle(
  plan: Plan,
  { spelling, parts }: Layout,
  path: string,
  values: Draft["path"],
): string | undefined {
  for (const rival of spelling.rivals) {
    if (matchPath(rival, path)) return `it would be read as ${rival.pattern} of "${rival.label}"`;
  }
  if (spelling.isAmbiguous) {
    const written = parts.flatMap((part) => (typeof part === "string" ? [] : values[part]));
    if (matchPath(spelling, path)?.slice(1).join() !== written.join())
      return `${spelling.pattern} would split it differently`;
  }
  return plan.vetPath?.(spelling, path, values);
}

function writePath(plan: Plan, values: Draft["path"]): string {
  const { label, keys, layouts, defaults } = plan;
  let given = 0;
  for (let position = 0; position < keys.length; position++) {
    if ((values[position] ??= defaults?.[position])) given |= 1 << position;
  }

  let refusal: string | undefined;
  for (const layout of layouts) {
    if (layout.mask !== given) continue;
    if (
      defaults &&
      layout.spelling.implied.some(
        (key) => values[keys.indexOf(key)] !== defaults[keys.indexOf(key)],
      )
    )
      continue;
    let path = "";
    for (const part of layout.parts) path += typeof part === "string" ? part : (values[part] ?? "");
    const reason = obstacle(plan, layout, path, values);
    if (!reason) return path;
    refusal ??= `cannot be reached at ${path}: ${reason}.`;
  }

  const list = (mask: number): string =>
    `"${keys.filter((_, position) => mask & (1 << position)).join('", "')}"`;
  if (refusal) fail("UNREACHABLE", label, given ? `with ${list(given)} ${refusal}` : refusal);
  const closest = layouts.filter(({ mask }) => !(given & ~mask)).sort((a, b) => a.mask - b.mask)[0];
  if (!closest) failValue(label, list(given).slice(1, -1), "no route has just these");
  fail("MISSING_VALUE", label, `needs a value for ${list(closest.mask & ~given)}.`);
}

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
      const reason = plan.vetArray?.(key, items.length);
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
