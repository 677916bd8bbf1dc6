// The strings in a tag that may be links: what macros and partials are passed, and variables.
import { type Expression, entryOf } from "./expression.js";
import { type UrlUse, htmxVerb } from "./url-use.js";

export const INCLUDE = /^(?:include|includeAsync|includeFile|partial|layout|extend|embed)$/;

/** A function, filter or helper that only looks at the strings that it is given. */
export const COMPARISON =
  /(?:^|\.)(?:(?:starts|ends)_?with|includes|contains|(?:last)?indexOf|match|test|search|split|n?eq|ne|equals?|compare)$/i;

function lastName(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

function named(name: string, value: Expression): UrlUse {
  // A partial may put its `href` in a form, so only a key that names the verb tells it.
  return { value, verbs: htmxVerb(name), argument: { name } };
}

export function argumentUses(expression: Expression): UrlUse[] {
  if (expression.kind === "assignment") {
    return [named(lastName(expression.target), expression.value)];
  }
  if (expression.kind === "object") {
    // A request that names its own server.
    if (entryOf(expression, /^(?:host|hostname|baseUrl)$/i)) return [];
    return expression.entries.map(({ key, value }) => named(key, value));
  }
  if (expression.kind !== "call" || INCLUDE.test(expression.callee)) return [];
  if (COMPARISON.test(expression.callee)) return [];
  const macro = lastName(expression.callee);
  return expression.items.map((value, index) => ({
    value,
    verbs: undefined,
    argument: { macro, index },
  }));
}
