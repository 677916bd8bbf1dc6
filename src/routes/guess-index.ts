import { cached } from "../collections/cached.js";
import { append } from "../collections/multimap.js";
import type { Spelling } from "../runtime/spelling.js";
import {
  type PathShape,
  couldMatch,
  isDynamic,
  isWildcard,
  patternSegments,
} from "./path-shape.js";

/** Spellings by the place of their first literal segment, and then by its text. Those with none are under -1. */
const indexOf = cached((spellings: readonly Spelling[]) => {
  const byPlace = new Map<number, Map<string, Spelling[]>>();
  for (const spelling of spellings) {
    const segments = patternSegments(spelling);
    const place = segments.findIndex((segment) => !isDynamic(segment) || isWildcard(segment));
    const word = segments[place];
    const isWord = word !== undefined && !isDynamic(word);
    const byWord = byPlace.get(isWord ? place : -1) ?? new Map<string, Spelling[]>();
    byPlace.set(isWord ? place : -1, byWord);
    append(byWord, isWord ? word.replaceAll("\\", "") : "", spelling);
  }
  return [...byPlace];
});

/** Those of a table's guesses that could match a path. A guessed prefix makes several of them for each route. */
export function guessesMatching(spellings: readonly Spelling[], shape: PathShape): Spelling[] {
  return indexOf(spellings)
    .flatMap(([place, byWord]) => {
      const segment = shape.segments[place];
      const isAny = place < 0 || (segment ? segment.hasValue : shape.isOpenEnded);
      return isAny ? [...byWord.values()].flat() : (byWord.get(segment?.text ?? "") ?? []);
    })
    .filter((spelling) => couldMatch(patternSegments(spelling), shape));
}
