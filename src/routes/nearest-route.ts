import { cached, memoized } from "../collections/cached.js";
import { append } from "../collections/multimap.js";
import { editDistance } from "../runtime/nearest.js";
import type { Spelling } from "../runtime/spelling.js";
import { API_SEGMENT } from "../text/name-hints.js";
import { HOLE } from "../text/pieces.js";
import { isDynamic, isWildcard, patternSegments, splitPath } from "./path-shape.js";
import { allRoutes } from "./route-index.js";
import type { Route, RouteTable } from "./table.js";

/** A segment too many or too few counts as this many wrong letters. */
const SEGMENT_COST = 3;
const MAX_TYPOS = 2;
const VALUE = new RegExp(`${HOLE}|[:*][\\w$]+`, "g");

/** A path with each value or placeholder as a colon. */
function skeleton(text: string): string {
  return text.replace(VALUE, ":").toLowerCase();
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

/** The letters and digits of a word, as bits. */
function lettersOf(word: string): number {
  let bits = 0;
  for (let index = 0; index < word.length; index++) {
    const code = word.charCodeAt(index);
    if (code >= 48 && code !== 95) bits |= 1 << (code % 32);
  }
  return bits;
}

function countBits(bits: number): number {
  return bits ? 1 + countBits(bits & (bits - 1)) : 0;
}

/** A quick test that spares most pairs of words their edit distance. `ours` and `theirs` are their letters. */
function sharesLetters(ours: number, theirs: number, length: number): boolean {
  const [lost, added] = [ours & ~theirs, theirs & ~ours];
  return !lost || !added || Math.max(countBits(lost), countBits(added)) <= Math.max(1, length / 4);
}

/** How many letters are wrong, if `written` is a slip for `meant` and not another word. */
function typoCost(written: string, meant: string): number {
  if (Math.abs(written.length - meant.length) > SEGMENT_COST) return Infinity;
  if (!sharesLetters(lettersOf(written), lettersOf(meant), meant.length)) return Infinity;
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

/** Whether a spelling takes all that is below the root, or below an API's prefix. */
export const isCatchAll = cached((spelling: Spelling): boolean => {
  const segments = patternSegments(spelling);
  return (
    segments.some(isWildcard) && segments.every((one) => isDynamic(one) || API_SEGMENT.test(one))
  );
});

/** A table's routes by their words, so that a search looks only at those that could be near. */
const indexOf = cached((table: RouteTable) => {
  const routes = allRoutes(table);
  /** The places in `routes`, by the last literal segment. */
  const byLastWord = new Map<string, number[]>();
  /** Where a parameter follows that, a path may lack it: by the word before, and the length without it. */
  const byWordBefore = new Map<string, number[]>();
  for (const [place, { spellings, isFallback }] of routes.entries()) {
    for (const segments of isFallback ? [] : spellings.map(patternSegments)) {
      const [last, before] = segments.filter((segment) => !isDynamic(segment)).reverse();
      if (last !== undefined) append(byLastWord, last, place);
      if (before !== undefined && last !== segments.at(-1)) {
        append(byWordBefore, `${before}/${String(segments.length - 1)}`, place);
      }
    }
  }
  const words = [...byLastWord.keys()].map((word) => ({ word, letters: lettersOf(word) }));
  const placesNear = memoized((written): readonly number[] => {
    const ours = lettersOf(written);
    return words
      .filter(({ word, letters }) => sharesLetters(ours, letters, word.length))
      .filter(({ word }) => word === written || typoCost(written, word) < Infinity)
      .flatMap(({ word }) => byLastWord.get(word) ?? []);
  });
  return { routes, byWordBefore, placesNear };
});

/** The routes whose last word is one of a path's, or a slip for one, in the table's order. No other is near it. */
export function routesNear(table: RouteTable, text: string): Route[] {
  const { routes, byWordBefore, placesNear } = indexOf(table);
  const own = splitPath(skeleton(text));
  const places = own.flatMap((word) => [
    ...placesNear(word),
    ...(byWordBefore.get(`${word}/${String(own.length)}`) ?? []),
  ]);
  return [...new Set(places)].sort((a, b) => a - b).map((place) => routes[place] as Route);
}

/** The route that a path is most likely a slip for. */
export function misspeltAmong(text: string, routes: readonly Route[]): Route | undefined {
  const own = splitPath(skeleton(text));
  let best: Route | undefined;
  let least = Infinity;
  for (const route of routes) {
    for (const spelling of route.spellings) {
      if (isCatchAll(spelling)) continue;
      const found = slipDistance(own, patternSegments(spelling));
      if (found < least) [best, least] = [route, found];
    }
  }
  return best;
}
