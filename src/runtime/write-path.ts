// The hot functions here create no closures, as that would cost an allocation for each URL.
import { failValue } from "./encoding.js";
import type { Layout, Plan } from "./plan.js";
import { matchPath } from "./spelling.js";
import { fail } from "./url-error.js";

/** Encoded, by the position of the plan's key. */
type Values = (string | undefined)[];

/** A layout's path, if it has all its values. */
export function fill({ positions, texts }: Layout, values: Values): string | undefined {
  let path = texts[0] ?? "";
  for (let index = 0; index < positions.length; index++) {
    const value = values[positions[index] ?? 0];
    if (value === undefined) return undefined;
    path += value;
    const text = texts[index + 1];
    if (text) path += text;
  }
  return path;
}

/** The layout that `writePath` would pick for a value at each key, if nothing can stand in its way. */
export function directLayout({ keys, layouts, wildcards, vetPath }: Plan): Layout | undefined {
  const layout = layouts.find(({ mask }) => mask === (1 << keys.length) - 1);
  if (!layout || wildcards || vetPath) return undefined;
  const { implied, rivals, isAmbiguous } = layout.spelling;
  return implied.length || rivals.length || isAmbiguous ? undefined : layout;
}

function isSplitOtherwise({ spelling, positions }: Layout, path: string, values: Values): boolean {
  const written = positions.map((position) => values[position]);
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

/** A wildcard's empty segment must not make `//host`, nor leave a route's dot as a segment. */
function checkEmptySegments({ label, keys, wildcards }: Plan, path: string): void {
  if (!/^\/\/|\/\.\.?(\/|$)/.test(path)) return;
  const key = keys[Math.log2(wildcards & -wildcards)] ?? "";
  fail("MISSING_VALUE", label, `needs a value for "${key}" with no empty segment there: ${path}.`);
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
    const path = fill(layout, values) ?? "";
    if (plan.wildcards) checkEmptySegments(plan, path);
    const reason = obstacle(plan, layout, path, values);
    if (!reason) return path;
    refusal ??= `cannot be reached at ${path}: ${reason}.`;
  }
  failPath(plan, given, refusal);
}
