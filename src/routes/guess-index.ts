// A guessed prefix makes several guesses of each route, so they are kept in a tree of their segments.
import { cached } from "../collections/cached.js";
import type { Spelling } from "../runtime/spelling.js";
import {
  type PathShape,
  couldMatch,
  isDynamic,
  isWildcard,
  patternSegments,
} from "./path-shape.js";

interface Branch {
  readonly byWord: Map<string, Branch>;
  readonly byParameter: Map<string, Branch>;
  /** Those that end here, or go on with a wildcard. */
  readonly spellings: Spelling[];
}

function newBranch(): Branch {
  return { byWord: new Map(), byParameter: new Map(), spellings: [] };
}

const treeOf = cached((spellings: readonly Spelling[]): Branch => {
  const root = newBranch();
  for (const spelling of spellings) {
    let branch = root;
    for (const segment of patternSegments(spelling)) {
      if (isWildcard(segment)) break;
      const branches = isDynamic(segment) ? branch.byParameter : branch.byWord;
      const key = isDynamic(segment) ? segment : segment.replaceAll("\\", "");
      branch = branches.get(key) ?? newBranch();
      branches.set(key, branch);
    }
    branch.spellings.push(spelling);
  }
  return root;
});

function candidates(
  { byWord, byParameter, spellings }: Branch,
  shape: PathShape,
  depth: number,
): Spelling[] {
  const segment = shape.segments[depth];
  if (!segment && !shape.isOpenEnded) return spellings;
  const alone = { segments: segment ? [segment] : [], isOpenEnded: !segment };
  const words =
    segment?.hasValue === false ? [byWord.get(segment.text) ?? []].flat() : byWord.values();
  const parameters = [...byParameter].flatMap(([key, branch]) =>
    couldMatch([key], alone) ? branch : [],
  );
  return [
    ...spellings,
    ...[...words, ...parameters].flatMap((branch) => candidates(branch, shape, depth + 1)),
  ];
}

/** Those of a table's guesses that could match a path. */
export function guessesMatching(spellings: readonly Spelling[], shape: PathShape): Spelling[] {
  return candidates(treeOf(spellings), shape, 0).filter((spelling) =>
    couldMatch(patternSegments(spelling), shape),
  );
}
