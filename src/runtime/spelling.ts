import {
  type Key,
  type Text,
  type Token,
  TokenData,
  pathToRegexp,
  stringify,
} from "path-to-regexp";

export type PathToken = Text | Key;

/** One way to write a route: its optional groups are each either in or out. */
export interface Spelling {
  /** The action that it leads to. */
  readonly label: string;
  readonly tokens: readonly PathToken[];
  /** The same in Express 5 syntax. */
  readonly pattern: string;
  /** Path parameters that it leaves out, which must then have their default values. */
  readonly implied: readonly string[];
  /** Spellings that the server tries first and that could match the same path. */
  rivals: readonly Spelling[];
  /** Whether the server could split a path into other values than those written. */
  readonly isAmbiguous: boolean;
  regexp?: RegExp;
  segments?: readonly string[];
}

export function text(value: string): Text {
  return { type: "text", value };
}

/** Each choice of optional groups, in the order that Express tries them. */
export function expandGroups(tokens: readonly Token[]): PathToken[][] {
  return tokens.reduce<PathToken[][]>(
    (heads, token) => {
      const tails = token.type === "group" ? [...expandGroups(token.tokens), []] : [[token]];
      return heads.flatMap((head) => tails.map((tail) => [...head, ...tail]));
    },
    [[]],
  );
}

export function toSpelling(
  label: string,
  tokens: PathToken[],
  implied: readonly string[] = [],
): Spelling {
  const pattern = stringify(new TokenData(tokens));
  return {
    label,
    tokens,
    pattern,
    implied,
    rivals: [],
    isAmbiguous: /[^/][:*]|[:*][\w$]*[^\w$/]|\*.*\*/.test(pattern),
  };
}

export function keysOf(spellings: readonly Spelling[]): string[] {
  const names = spellings.flatMap(({ tokens }) =>
    tokens.flatMap((token) => (token.type === "text" ? [] : token.name)),
  );
  return [...new Set(names)];
}

/** Matches `path` as Express does. The captures are the values, still encoded. */
export function matchPath(spelling: Spelling, path: string): RegExpExecArray | null {
  return (spelling.regexp ??= pathToRegexp(spelling.pattern).regexp).exec(path);
}

function segmentsOf(spelling: Spelling): readonly string[] {
  return (spelling.segments ??= spelling.pattern.toLowerCase().replace(/\/$/, "").split("/"));
}

/** Whether some path could match both. It errs towards yes. */
export function mayOverlap(a: Spelling, b: Spelling): boolean {
  const ours = segmentsOf(a);
  const theirs = segmentsOf(b);
  for (const [index, segment] of ours.entries()) {
    const other = theirs[index];
    if (other === undefined) return false;
    if ((segment + other).includes("*")) return true;
    if (segment !== other && !(segment + other).includes(":")) return false;
  }
  return ours.length === theirs.length;
}
