// The commonest case of all, in one loop with nothing to allocate: a call with single values,
// for a path that nothing can stand in the way of.
import { encodeSegment } from "./draft.js";
import { encode } from "./encoding.js";
import type { CallSteps } from "./plan.js";

/** Gives nothing if a path value is missing, or an argument is an object or has no step. */
export function writeCall(steps: CallSteps, values: readonly unknown[]): string | undefined {
  const { label, path, end, query } = steps;
  let url = "";
  for (const { index, key, text } of path) {
    const value = values[index];
    if (value === undefined || typeof value === "object") return undefined;
    url = url + text + encodeSegment(label, key, value);
  }
  if (end) url += end;
  let hasQuery = false;
  for (const { index, key, text, next } of query) {
    const value = values[index];
    if (value === undefined) continue;
    if (typeof value === "object" || !key) return undefined;
    url = url + (hasQuery ? next : text) + encode(label, key, value);
    hasQuery = true;
  }
  return url;
}
