import { editDistance } from "../runtime/nearest.js";
import { HOLE } from "../text/pieces.js";
import { isDynamic, patternSegments, splitPath } from "./path-shape.js";
import type { Route } from "./table.js";

/** A segment too many or too few counts as this many wrong letters. */
const SEGMENT_COST = 3;
const MAX_TYPOS = 2;

/** A path with each value or placeholder as a colon. */
function skeleton(text: string): string {
  return text.replace(new RegExp(`${HOLE}|[:*][\\w$]+`, "g"), ":").toLowerCase();
}

function sortedLetters(text: string): string {
  return text.split("").sort().join("");
}

/** The words in which two segments differ: `cancel` and `success`, of `pay-cancel` and `pay-success`. */
function differingWords(a: string, b: string): [string, string] {
  const [ours = [], theirs = []] = [a, b].map((text) => text.split(/[-_.]/));
  const trim = (end: 0 | -1): void => {
    while (ours.length > 1 && theirs.length > 1 && ours.at(end) === theirs.at(end)) {
      for (const words of [ours, theirs]) words.splice(end, 1);
    }
  };
  trim(0);
  trim(-1);
  return [ours.join(""), theirs.join("")];
}

/** How many letters are wrong, if `written` is a slip for `meant` and not another word. */
function typoCost(written: string, meant: string): number {
  if (Math.abs(written.length - meant.length) > SEGMENT_COST) return Infinity;
  const [a, b] = differingWords(written, meant);
  const distance = editDistance(a, b);
  const shorter = Math.min(a.length, b.length);
  const isSlip =
    distance <= Math.max(+(shorter > 1), shorter / 4) ||
    (distance === 2 && sortedLetters(a) === sortedLetters(b)) ||
    (shorter > 2 && (a.startsWith(b) || b.startsWith(a)));
  return isSlip ? Math.max(distance, 1) : Infinity;
}

function slipsBetween(own: readonly string[], pattern: readonly string[], allowed: number): number {
  let cost = 0;
  let hasLiteral = false;
  for (const [index, segment] of pattern.entries()) {
    const written = own[index] ?? "";
    if (isDynamic(segment)) continue;
    hasLiteral = true;
    if (written === segment) continue;
    cost += allowed-- > 0 ? typoCost(written, segment) : Infinity;
    if (cost === Infinity) break;
  }
  return hasLiteral ? cost : Infinity;
}

/** How far a path is from a pattern that it may be a slip for; infinite if it is none. */
function slipDistance(own: readonly string[], pattern: readonly string[]): number {
  const extra = own.length - pattern.length;
  if (!extra) return slipsBetween(own, pattern, MAX_TYPOS);
  if (Math.abs(extra) > 1) return Infinity;
  const without = (segments: readonly string[], index: number): string[] =>
    segments.filter((_, at) => at !== index);
  // A word is not what a parameter takes, once segments have shifted.
  const fits = (a: readonly string[], b: readonly string[]): boolean =>
    slipsBetween(a, b, 0) === 0 &&
    b.every((segment, index) => !isDynamic(segment) || /[:\d]/.test(a[index] ?? ""));
  // With another last segment it is another page.
  const isNear = (extra > 0 ? own : pattern)
    .slice(0, -1)
    .some((_, index) =>
      extra > 0 ? fits(without(own, index), pattern) : fits(own, without(pattern, index)),
    );
  return isNear ? SEGMENT_COST : Infinity;
}

/** The route that a path is most likely a slip for. */
export function misspeltAmong(text: string, routes: readonly Route[]): Route | undefined {
  const own = splitPath(skeleton(text));
  let best: Route | undefined;
  let least = Infinity;
  for (const route of routes) {
    for (const spelling of route.spellings) {
      const found = slipDistance(own, patternSegments(spelling));
      if (found < least) [best, least] = [route, found];
    }
  }
  return best;
}
