// A link counts as checked only if breaking it would be reported. So each is broken, and judged again.
import { cached } from "../collections/cached.js";
import { hasLiteralSegment } from "../routes/match.js";
import { splitPath } from "../routes/path-shape.js";
import type { Route } from "../routes/table.js";
import { API_SEGMENT, isIdName } from "../text/name-hints.js";
import { HOLE, type Piece, slicePieces, textOf } from "../text/pieces.js";
import { type Doubt, doubt } from "../verdict/doubt.js";
import type { Finding, Verdict } from "../verdict/verdict.js";

/** No route has this, nor anything near it. */
const NO_WORD = "zqxjvk";

interface Word {
  readonly text: string;
  readonly start: number;
}

/** The literal segments of a link's own path. */
function wordsOf({ link, lead = 0 }: Finding): Word[] {
  const path = textOf(link.pieces)
    .replace(/[?#][^]*/, "")
    .replace(/\/$/, "");
  return [...path.matchAll(/[^/]+/g)].flatMap(({ 0: text, index: start }) =>
    start >= lead && /^[a-z]/i.test(text) && !text.includes(HOLE) ? { text, start } : [],
  );
}

/** A word with the slip that is hardest to see. Three swapped letters may pass for a value. No value stands where `/api` does. */
function misspelt(text: string): string {
  const swapped = text.replace(/^([a-z])([a-z])([a-z])$/, "$1$3$2");
  return swapped === text || API_SEGMENT.test(text) ? text.slice(0, 2) + text.slice(1) : swapped;
}

/** The words that `text` is one doubled, added or swapped letter away from. */
function correctionsOf(text: string): string[] {
  return (/^[a-z_-]{3,20}$/i.test(text) ? Array.from(text, (_, at) => at) : []).flatMap((at) => [
    text.slice(0, at) + text.slice(at + 1),
    text.slice(0, at) + text.charAt(at + 1) + text.charAt(at) + text.slice(at + 2),
  ]);
}

function isId({ text, code = "" }: Piece): boolean {
  return text === HOLE && isIdName(code);
}

function probe(finding: Finding, route: Route | undefined): Doubt | undefined {
  const { link, retry } = finding;
  const withWord = ({ text, start }: Word, other: string, keepsVote = false): Verdict =>
    retry(
      [
        ...slicePieces(link.pieces, 0, start),
        { text: other },
        ...slicePieces(link.pieces, start + text.length),
      ],
      keepsVote,
    );
  const doubtOf = (verdict: Verdict, { text }: Word): Doubt | undefined => {
    if (verdict.state !== "live") return verdict.state === "dead" ? undefined : verdict;
    if (verdict.route) return doubt("anyWord", text);
    // Without a value, it is the start of a longer path that a script may build.
    return doubt(textOf(link.pieces).includes(HOLE) ? "valueDecides" : "unreadUse");
  };

  // `/api/${id}` is served only if the id is `users`.
  const withIds = link.pieces.map((piece) => (isId(piece) ? { text: "0" } : piece));
  if (!route && link.pieces.some(isId) && retry(withIds).state === "dead") {
    return doubt("valueDecides");
  }

  const words = wordsOf(finding);
  const own: Word[] = [];
  for (const word of words) {
    const verdict = withWord(word, misspelt(word.text));
    const isValue = !!route && verdict.state === "live" && verdict.route === route;
    const leadsElsewhere = (other: string): boolean => {
      const corrected = withWord(word, other, true);
      return (
        corrected.state === "live" && !!corrected.route && corrected.route.path !== route?.path
      );
    };
    if (isValue && correctionsOf(word.text).some(leadsElsewhere)) {
      return doubt("anyWord", word.text);
    }
    const found = isValue ? undefined : doubtOf(verdict, word);
    if (found) return found;
    if (!isValue) own.push(word);
  }

  // A controller that moves leaves no near route behind.
  const name = splitPath(route?.base.toLowerCase() ?? "").at(-1);
  const moved = own.find(({ text }) => text.toLowerCase() === name) ?? own.at(route ? -1 : 0);
  if (moved) return doubtOf(withWord(moved, NO_WORD), moved);
  if (words[0]) {
    return route?.spellings.some(hasLiteralSegment) && finding.lead
      ? undefined
      : doubt("anyWord", words[0].text);
  }
  return route ? undefined : doubt("valueDecides");
}

const probed = cached<object, Map<string, Doubt | undefined>>(() => new Map());

/** Why a link that is served would not be reported if it broke. Nothing if it would. */
export function whyUnguarded(finding: Finding, route: Route | undefined): Doubt | undefined {
  const { context, link, lead } = finding;
  if (!context || (!route && link.pieces.some(isId))) return probe(finding, route);
  const key = [
    link.verb,
    lead,
    ...link.pieces.map(({ text, maySpan }) => (maySpan ? "\0" : text)),
  ].join("\n");
  const known = probed(context);
  if (!known.has(key)) known.set(key, probe(finding, route));
  return known.get(key);
}
