// The hot functions here create no closures, as that would cost an allocation for each URL.
import { failValue } from "./encoding.js";
import type { Layout, Plan } from "./plan.js";
import { matchPath } from "./spelling.js";
import { fail } from "./url-error.js";

/** Encoded, by the position of the plan's key. */
type Values = (string | undefined)[];

function isSplitOtherwise({ spelling, parts }: Layout, path: string, values: Values): boolean {
  const written = parts.flatMap((part) => (typeof part === "string" ? [] : values[part]));
  return matchPath(spelling, path)?.slice(1).join() !== written.join();
}

/** Why the server would not hand `values` to the action at `path`, if it would not. */
function obstacle(plan: Plan, layout: Layout, path: string, values: Values): string | undefined {
  const { spelling } = layout;
  for (const rival of spelling.rivals) {
    if (matchPath(rival, path)) return `it would be read as ${rival.pattern} of "${rival.label}"`;
  }
  if (spelling.isAmbiguous && isSplitOtherwise(layout, path, values)) {
    return `${spelling.pattern} would split it differently`;
  }
  return plan.vetPath?.(spelling, path, values);
}

/** Whether the parameters that a layout leaves out have their default values. */
function hasImplied({ keys, defaults }: Plan, { spelling }: Layout, values: Values): boolean {
  return keys.every(
    (key, position) => !spelling.implied.includes(key) || values[position] === defaults?.[position],
  );
}

function failPath(
  { label, keys, layouts }: Plan,
  given: number,
  refusal: string | undefined,
): never {
  const list = (mask: number): string =>
    keys.filter((_, position) => mask & (1 << position)).join('", "');
  if (refusal) fail("UNREACHABLE", label, given ? `with "${list(given)}" ${refusal}` : refusal);
  const closest = layouts.filter(({ mask }) => !(given & ~mask)).sort((a, b) => a.mask - b.mask)[0];
  if (!closest) failValue(label, list(given), "no route has just these");
  fail("MISSING_VALUE", label, `needs a value for "${list(closest.mask & ~given)}".`);
}

/** The path by the first layout that takes just these values and delivers them. */
export function writePath(plan: Plan, values: Values): string {
  const { keys, layouts, defaults } = plan;
  let given = 0;
  for (let position = 0; position < keys.length; position++) {
    if ((values[position] ??= defaults?.[position])) given |= 1 << position;
  }

  let refusal: string | undefined;
  for (const layout of layouts) {
    if (layout.mask !== given || (defaults && !hasImplied(plan, layout, values))) continue;
    let path = "";
    for (const part of layout.parts) path += typeof part === "string" ? part : (values[part] ?? "");
    const reason = obstacle(plan, layout, path, values);
    if (!reason) return path;
    refusal ??= `cannot be reached at ${path}: ${reason}.`;
  }
  failPath(plan, given, refusal);
}
