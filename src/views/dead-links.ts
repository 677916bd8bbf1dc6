// The links of a view that lead nowhere.
import type { Range } from "../calls/template-call.js";
import type { Catalog } from "../catalog/catalog.js";
import type { Server } from "../catalog/servers/server.js";
import { cached } from "../collections/cached.js";
import { type Link, splitLink } from "../routes/link.js";
import { HOLE, textOf } from "../text/pieces.js";
import { suggestedPath } from "../verdict/suggestion.js";
import { type Death, isLive, judgeLink } from "../verdict/verdict.js";
import { type Family, isUnrendered, useOf } from "./family.js";
import { type ServedView, variantsOf } from "./served-view.js";
import type { ViewLink } from "./view.js";

export interface DeadLink {
  readonly range: Range;
  readonly death: Death;
  /** Whether nothing renders its view. */
  readonly isUnrendered: boolean;
  /** What turns it into the nearest route's path. */
  readonly fix: { readonly range: Range; readonly text: string } | undefined;
}

const overridesVerbs = cached(({ project }: Catalog) =>
  project.files.some(({ text }) => /method-?override|\b_method\b/i.test(text)),
);

/** What may put a link under another origin or folder: a leading value, or a client's base URL. */
function prefixOf({ readings: [pieces = []], client }: ViewLink): string | undefined {
  const { prefix = [] } = splitLink(pieces) ?? {};
  return prefix.at(-1)?.code?.replace(/^(?:\.\.\/|@root\.|locals\.|it\.)+/, "") ?? client;
}

/** Every request that a link may make. */
function requestsOf(file: string, link: ViewLink, servers: readonly Server[]): Link[] {
  // Without middleware for it, a form's `_method` is only a value.
  const staysPost = link.isOverridden && !servers.every(({ catalog }) => overridesVerbs(catalog));
  const variants = variantsOf(
    file,
    staysPost ? { ...link, verbs: link.verbs?.concat("POST") } : link,
  );
  const longer = (link.mayBeBase ? variants : []).map((variant) => {
    const slash = textOf(variant.pieces).endsWith("/") ? [] : [{ text: "/" }];
    return { ...variant, pieces: [...variant.pieces, ...slash, { text: HOLE, maySpan: true }] };
  });
  return [...variants, ...longer];
}

/** The requests that a server has a route for. Views repeat most of their links. */
const knownLive = cached<Server, Set<string>>(() => new Set());

function deathOf(requests: readonly Link[], servers: readonly Server[]): Death | undefined {
  const deaths: Death[] = [];
  for (const request of requests) {
    const { verb = "", pieces } = request;
    const key = pieces.reduce((text, piece) => text + (piece.maySpan ? "\0" : piece.text), verb);
    const [only] = servers.length === 1 ? servers : [];
    if (only && knownLive(only).has(key)) return undefined;
    const verdict = judgeLink(
      request,
      servers.flatMap(({ tables }) => tables),
      { ownsPrefix: pieces[0]?.text === HOLE },
    );
    if (only && verdict.state === "live") knownLive(only).add(key);
    if (verdict.state !== "dead") return undefined;
    deaths.push(verdict);
  }
  return deaths[0];
}

const votesIn = cached<Family, (server: Server) => Map<string, boolean>>(() =>
  cached(() => new Map()),
);

/** Whether a prefix is the server's own: two of its paths or more reach routes, and few lead nowhere. */
function isOwnPrefix(family: Family, server: Server, prefix: string): boolean {
  const votes = votesIn(family)(server);
  const known = votes.get(prefix);
  if (known !== undefined) return known;

  const live: string[] = [];
  let dead = 0;
  for (const [file, { links }] of family.views) {
    for (const link of links.filter((candidate) => prefixOf(candidate) === prefix)) {
      const requests = requestsOf(file, link, [server]);
      const hit = requests.find((request) => isLive(request, server.tables, { ownsPrefix: true }));
      if (hit) live.push(splitLink(hit.pieces)?.text ?? "");
      else if (deathOf(requests, [server])) dead++;
    }
  }
  const isOwn = new Set(live).size >= 2 && live.length >= 2 * dead;
  votes.set(prefix, isOwn);
  return isOwn;
}

/** Whether a link is one that the view's servers are asked for. */
export function isChecked({ family, servers }: ServedView, link: ViewLink): boolean {
  if (link.argument && !useOf(family(), link.argument)) return false;
  const prefix = prefixOf(link);
  return prefix === undefined || servers.some((server) => isOwnPrefix(family(), server, prefix));
}

/** There is a fix where one run of literal text changes, and the link spells that run just once. */
function fixOf(text: string, range: Range, death: Death): DeadLink["fix"] {
  const before = textOf(death.path).split(HOLE);
  const after = textOf(suggestedPath(death) ?? death.path).split(HOLE);
  const [index = -1, another] = [...before.keys()].filter((at) => before[at] !== after[at]);
  const [old, replacement] = [before[index], after[index] ?? ""];
  // Any other character would have to be escaped for its place in the view.
  if (!old || another || before.length !== after.length || !/^[\w/.~-]+$/.test(replacement)) {
    return undefined;
  }
  const [head = "", ...rest] = text.slice(...range).split(old);
  const start = range[0] + head.length;
  return rest.length === 1 ? { range: [start, start + old.length], text: replacement } : undefined;
}

export function deadLinksOf(served: ServedView): DeadLink[] {
  const { file, text, view, place, servers, family } = served;
  let last: Range | undefined;
  return view.links.flatMap((link) => {
    // The branches within one value share its range, and one report there is enough.
    if (last?.join() === link.range.join()) return [];
    const death = deathOf(requestsOf(file, link, servers), servers);
    if (!death || !isChecked(served, link)) return [];
    const isBase = link.argument && useOf(family(), link.argument) === "base";
    if (isBase && !deathOf(requestsOf(file, { ...link, mayBeBase: true }, servers), servers)) {
      return [];
    }
    last = link.range;
    return {
      range: link.range,
      death,
      isUnrendered:
        place.kind !== "page" &&
        servers.every(({ catalog }) => isUnrendered(family(), catalog.project, file)),
      fix: fixOf(text, link.range, death),
    };
  });
}
