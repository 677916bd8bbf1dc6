// Nest's own patterns, which excludes and host filters use on every adapter.
// The lint rules read them with this too, so it imports nothing from Nest.
import { pathToRegexp } from "path-to-regexp";
import { nameWildcards } from "./dialect.js";

// An escape; a parameter or group, with the character before it and its modifier; or one character.
const NEST_10_TOKEN =
  /\\(.)|([^\\\w:()]?)(?::\w+(?:\(((?:\\.|[^\\()])+)\))?|\(((?:\\.|[^\\()])+)\))([+*?]?)|./gsu;

function literal(text: string): string {
  return text.replace(/[^\w\s]/g, "\\$&");
}

/** Nest 10 has version 3 of path-to-regexp, where a bare `*` is text. */
function nest10Regexp(pattern: string): RegExp {
  let source = "";
  for (const [whole, escaped, before, named, unnamed, modifier] of pattern.matchAll(
    NEST_10_TOKEN,
  )) {
    if (before === undefined) source += literal(escaped ?? whole);
    else {
      const prefix = literal(before);
      source += `(?:${prefix}(?:${named ?? unnamed ?? `[^/${prefix}]+`}))${modifier ?? ""}`;
    }
  }
  return new RegExp(`^${source}/?$`, "i");
}

function compile(pattern: string, isNest10: boolean): RegExp {
  try {
    return isNest10 ? nest10Regexp(pattern) : pathToRegexp(nameWildcards(pattern)).regexp;
  } catch {
    return /(?!)/;
  }
}

/** An app has few patterns, and each is tried on every route. */
const compiled = [new Map<string, RegExp>(), new Map<string, RegExp>()] as const;

/** Whether `text` matches a pattern. One that Nest would refuse matches nothing. */
export function matchesPattern(pattern: string | RegExp, text: string, isNest10: boolean): boolean {
  if (typeof pattern !== "string") return text.search(pattern) >= 0;
  const known = compiled[isNest10 ? 0 : 1];
  const regexp = known.get(pattern) ?? compile(pattern, isNest10);
  known.set(pattern, regexp);
  return regexp.test(text);
}
