// What cannot be read silences only what it could explain.
import { cached } from "../collections/cached.js";
import { guessesMatching } from "../routes/guess-index.js";
import { isDynamic, patternSegments } from "../routes/path-shape.js";
import { entryServing } from "../routes/route-index.js";
import type { Spelling } from "../runtime/spelling.js";
import { type Doubt, doubt } from "./doubt.js";
import type { Cause, Inquiry, Standard } from "./inquiry.js";
import { slipsOf } from "./misspellings.js";

/** The place of the word by which a path is one letter from a route that was read. */
const slipPlaceOf = cached(
  ({ text, link, tables }: Inquiry) =>
    slipsOf(text, link.verb, tables).find(({ isPlural }) => !isPlural)?.index,
);

/** Whether a guess that matches a path accounts for it. Only one that has the very word does for a slip. */
function explains(inquiry: Inquiry, guess: Spelling): boolean {
  const place = slipPlaceOf(inquiry);
  return place === undefined || !isDynamic(patternSegments(guess)[place] ?? "*");
}

/** Whether one of a table's own controllers may serve a path by a route that cannot be read. */
export function isGuessed(inquiry: Inquiry): boolean {
  return inquiry.tables.some((table) =>
    entryServing(
      table,
      inquiry.shape,
      ({ route, spelling }) => !route && explains(inquiry, spelling),
    ),
  );
}

/** Why what seems dead may be served after all: by a package, a missing module or a rewrite. This reads the disk. */
export function doubtAboutUnread(
  inquiry: Inquiry,
  { kind }: Cause,
  { isFromServer }: Standard,
): Doubt | undefined {
  const { tables, shape } = inquiry;
  if (kind === "taken" || kind === "missingSlash") return undefined;
  // Code that imports a missing module does not compile, and its own redirects stay checked.
  const isUnread = tables
    .flatMap((table) => [table.guesses(), ...(isFromServer ? [] : [table.hidden()])])
    .flatMap((guesses) => guessesMatching(guesses, shape))
    .some((guess) => explains(inquiry, guess));
  if (isUnread) return doubt("unreadRoutes");
  const mayBeRewritten =
    kind !== "wrongVerb" && tables.some(({ others }) => others.rewrites().includes("unreadable"));
  return mayBeRewritten && slipPlaceOf(inquiry) === undefined
    ? doubt("unreadRoutes", "req.url")
    : undefined;
}
