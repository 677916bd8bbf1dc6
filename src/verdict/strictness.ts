// Fastify, unlike Express, holds a path against its routes to the letter.
import { type Match, matchPieces } from "../routes/match.js";
import type { Mount, RouteTable } from "../routes/table.js";
import { HOLE } from "../text/pieces.js";
import type { Cause, Inquiry } from "./inquiry.js";

/** The route that takes a path under a table's strictness, or why none does. `loose` is its match without that. */
export function strictly(
  table: RouteTable,
  { path, text, link }: Inquiry,
  loose: Match,
): Match | Cause {
  const { strict } = table.matching;
  // An escape may be written in either case.
  const heedsCase = !!strict?.aboutCase && !text.includes("%");
  const heedsSlash = !!strict?.aboutSlash && text.length > 1 && text.endsWith("/");
  if (!heedsCase && !heedsSlash) return loose;

  const exact = matchPieces(table, path, link.verb, { heedsCase, heedsSlash });
  const asEmptyValue = heedsSlash && strict.takesEmptyValue;
  const match =
    exact ?? (asEmptyValue ? matchPieces(table, [...path, { text: HOLE }], link.verb) : undefined);
  if (match) return match;
  const isSlash = heedsSlash && !!matchPieces(table, path, link.verb, { heedsCase });
  const note = `Fastify does not ignore ${isSlash ? "a trailing slash" : "case"}.`;
  return { kind: "unserved", route: loose.route, note };
}

/** Whether a mount is sure to refuse a link for its verb, or on Fastify for its case or a trailing slash. */
export function isRefusedBy(
  { verb, spelt, reach, from }: Mount,
  { matching: { strict }, prefix }: RouteTable,
  { link, text }: Inquiry,
): boolean {
  const sent = link.verb === "HEAD" ? "GET" : link.verb;
  if (verb && sent && verb !== sent) return true;
  if (!strict || spelt === undefined || prefix === undefined) return false;
  const whole = `/${from === "prefix" ? prefix : ""}/${spelt}`.replace(/\/+/g, "/");
  const differsInCase =
    !text.startsWith(whole) && text.toLowerCase().startsWith(whole.toLowerCase());
  const hasSlashMore = reach === "route" && text.toLowerCase() === `${whole.toLowerCase()}/`;
  return (strict.aboutCase && differsInCase) || (strict.aboutSlash && hasSlashMore);
}
