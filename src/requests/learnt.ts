// Clients that are known by their paths alone: a function or a property whose paths mostly match routes.
import { cached } from "../collections/cached.js";
import type { Call } from "../interpreter/values.js";
import type { Link } from "../routes/link.js";
import { HOLE, textOf } from "../text/pieces.js";
import type { Aim } from "./bases/vote.js";
import { type Attempt, type Reading, type Request, kindOfTest } from "./request.js";
import { straysIn } from "./strays.js";

/** Each stray that a client could take, as a request. Only a vote makes it one. */
export const presumedRequests = cached((reading: Reading): readonly Request[] =>
  (kindOfTest(reading) ? [] : straysIn(reading)).flatMap(({ node, pieces, place }) => {
    if (!place) return [];
    const { key, verb } = place;
    const attempt: Attempt = {
      verb,
      library: "presumed",
      client: LEARNT + key,
      base: undefined,
      url: pieces,
      wrapped: 0,
    };
    return { call: place.node as Call, path: node, attempts: [attempt] };
  }),
);

const LEARNT = "learnt:";

export function isLearnt({ client }: Attempt): boolean {
  return client.startsWith(LEARNT);
}

function outlineOf(path: string): string {
  return path
    .replace(/[?#][^]*|(?<=.)\/$/, "")
    .replace(new RegExp(`(?<=/)[:${HOLE}[][^/]*`, "g"), ":");
}

/** The paths that a front end navigates to, or has a file for. */
export function pagesOf(readings: Iterable<Reading>): Set<string> {
  const pages = new Set<string>();
  for (const reading of readings) {
    const file = /\/(?:pages|app|routes)(\/.*?)(?:\/(?:index|\+?page))?\.\w+$/.exec(
      reading.fileName,
    )?.[1];
    if (file) pages.add(outlineOf(file.replace(/\/\([^/]*\)/g, "")));
    for (const { isPage, pieces } of straysIn(reading)) {
      if (isPage) pages.add(outlineOf(textOf(pieces)));
    }
  }
  return pages;
}

/** Whether a place's votes show a client. A front end's pages often mirror its server's routes. */
export function showsClient(
  { votes = [] }: Aim,
  voters: readonly Link[],
  pages: ReadonlySet<string>,
): boolean {
  const mirrored = voters.filter(({ pieces }) => pages.has(outlineOf(textOf(pieces))));
  return votes.length * 3 >= voters.length * 2 && mirrored.length * 3 < voters.length;
}
