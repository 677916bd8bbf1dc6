// Every link in a view, with its verdict.
import type { Range } from "../calls/template-call.js";
import type { Server } from "../catalog/servers/server.js";
import { cached } from "../collections/cached.js";
import { splitLink } from "../routes/link.js";
import { HOLE, type Piece, showPieces, slicePieces, textOf } from "../text/pieces.js";
import { type Doubt, doubt } from "../verdict/doubt.js";
import type { Death, Finding, Verdict } from "../verdict/verdict.js";
import { useOf } from "./family.js";
import { judgeViewLink, mayBeOverridden } from "./link-verdict.js";
import { staysUnfilled } from "./placeholders.js";
import { baseOf, globalPrefixesOf, prefixOf, under } from "./prefix-vote.js";
import { judgeRelative } from "./relative-links.js";
import { type ServedView, lastServed, serveView } from "./served-view.js";
import { otherOwnerOf } from "./view-folders.js";
import { ORIGIN, type View, type ViewLink, viewOf } from "./view.js";

function doubtAboutUnrooted({ base = "" }: View, { readings: [pieces = []] }: ViewLink): Doubt {
  const text = textOf(pieces);
  const origin = ORIGIN.exec(text)?.[0];
  if (origin) {
    const subject = showPieces(slicePieces(pieces, 0, origin.length));
    return doubt(origin.includes(HOLE) ? "unknownOrigin" : "otherHost", subject);
  }
  if (text.startsWith(HOLE)) return doubt("unknownOrigin", pieces[0]?.code);
  return ORIGIN.test(base) ? doubt("otherHost", ORIGIN.exec(base)?.[0]) : doubt("relative");
}

/** The verdict if the string is a link, and any prefix of it the server's origin. It needs no other view. */
const verdictsAlone = cached((served: ServedView) =>
  cached((link: ViewLink) => judgeViewLink(served, link)),
);

/** What the other views make of that verdict. None if they show that the string is no link. */
function judgeInFamily(served: ServedView, link: ViewLink, written = link): Verdict | undefined {
  const alone = verdictsAlone(served)(link);
  const use = link.argument ? useOf(served.family(), link.argument) : "link";
  if (!use) return alone.state === "live" ? doubt("unreadUse") : undefined;
  if ("reason" in alone && (alone.state === "foreign" || alone.reason === "allowed")) return alone;
  const base = baseOf(served, link, written);
  if (base === undefined) {
    const isRooted = link.readings[0]?.[0]?.text.startsWith("/");
    return isRooted ? doubt("unreadUse") : doubt("unknownOrigin", prefixOf(served, link));
  }
  const placed = under(base, link);
  const verdict = verdictsAlone(served)(placed);
  if (verdict.state === "live" && staysUnfilled(served, link)) {
    const path = (splitLink(link.readings[0] ?? [])?.path ?? []).map((piece) =>
      piece.code === link.placeholder ? { text: piece.code ?? "" } : piece,
    );
    const parameter = link.placeholder ?? "";
    return {
      state: "dead",
      kind: "unfilled",
      parameter,
      path,
      route: verdict.route,
      verb: link.verbs?.[0],
    };
  }
  const isBase = use === "base" && verdict.state === "dead";
  return isBase ? judgeViewLink(served, { ...placed, mayBeBase: true }) : verdict;
}

/** Most links are live by themselves, and then no other view is read for them. */
function mayBeDead(served: ServedView, link: ViewLink): boolean {
  return (
    verdictsAlone(served)(link).state === "dead" ||
    !!link.placeholder ||
    (prefixOf(served, link) !== undefined &&
      served.servers.some((server) => globalPrefixesOf(server).length))
  );
}

const relativeVerdicts = cached((served: ServedView) =>
  cached((link: ViewLink) => judgeRelative(served, link)),
);

/** The links of a view that are reported, each with its fault. */
export const deathsIn = cached((served: ServedView): ReadonlyMap<ViewLink, Death> => {
  const deaths = new Map<ViewLink, Death>();
  let last: Range | undefined;
  const note = (link: ViewLink, verdict: Verdict | undefined): void => {
    // The branches within one value share its range, and one report there is enough.
    if (verdict?.state !== "dead" || last?.join() === link.range.join()) return;
    deaths.set(link, verdict);
    last = link.range;
  };
  for (const link of served.view.links) {
    if (mayBeDead(served, link)) note(link, judgeInFamily(served, link));
  }
  for (const link of served.view.relative) note(link, relativeVerdicts(served)(link));
  return deaths;
});

/** A link whose first reading is replaced. The others change with it where they share the text that changes. */
function rewritten(link: ViewLink, pieces: readonly Piece[]): ViewLink {
  const [first = [], ...others] = link.readings;
  const [before, after] = [textOf(first), textOf(pieces)];
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const changed = others.map((reading) => {
    const text = textOf(reading);
    const [start, end] = [before.slice(0, before.length - tail), before.slice(head)];
    if (text.startsWith(start)) {
      return [
        ...slicePieces(pieces, 0, after.length - tail),
        ...slicePieces(reading, start.length),
      ];
    }
    return text.endsWith(end)
      ? [...slicePieces(reading, 0, text.length - end.length), ...slicePieces(pieces, head)]
      : reading;
  });
  return { ...link, readings: [pieces, ...changed] };
}

function findingOf(file: string, link: ViewLink, verdict: Verdict): Finding {
  const {
    range,
    verbs,
    readings: [pieces = []],
  } = link;
  const verb =
    "route" in verdict && verdict.route && verbs?.includes(verdict.route.verb)
      ? verdict.route.verb
      : verbs?.[0];
  return {
    link: { file, range, verb, pieces },
    verdict,
    lead: pieces[0]?.text.startsWith("/") ? 0 : textOf(splitLink(pieces)?.prefix ?? []).length,
    retry: () => verdict,
  };
}

/** Whether nothing but a link's text and verb decides its verdict. */
function isPlain(served: ServedView, link: ViewLink): boolean {
  const { readings, verbs = [], argument, mayBeBase, placeholder, client } = link;
  return (
    readings.length === 1 &&
    verbs.length <= 1 &&
    !!readings[0]?.[0]?.text.startsWith("/") &&
    !(argument ?? client ?? placeholder ?? mayBeBase) &&
    !mayBeOverridden(link, served.servers)
  );
}

const findingsInServed = cached((served: ServedView): Finding[] => {
  const { file, view, servers } = served;
  const deaths = deathsIn(served);
  const context = servers.length === 1 ? servers[0] : served;
  const findingsOf = (
    links: readonly ViewLink[],
    judge: (link: ViewLink, written: ViewLink) => Verdict | undefined,
  ): Finding[] =>
    links.flatMap((link) => {
      const verdict = deaths.get(link) ?? judge(link, link);
      if (!verdict || (verdict.state === "dead" && !deaths.has(link))) return [];
      return {
        ...findingOf(file, link, verdict),
        retry: (pieces: readonly Piece[]) =>
          judge(rewritten(link, pieces), link) ?? doubt("unreadUse"),
        context: isPlain(served, link) ? context : undefined,
      };
    });
  return [
    ...findingsOf(view.links, (link, written) => judgeInFamily(served, link, written)),
    ...findingsOf(view.relative, relativeVerdicts(served)),
    ...view.unrooted.map((link) => findingOf(file, link, doubtAboutUnrooted(view, link))),
  ].sort((a, b) => a.link.range[0] - b.link.range[0]);
});

function findingsInUnowned(file: string, { links }: View, servers: readonly Server[]): Finding[] {
  const written = links.filter(
    ({ argument, readings }) => !argument && readings[0]?.[0]?.text.startsWith("/"),
  );
  const owner = written.length
    ? otherOwnerOf(
        file,
        servers.map(({ catalog }) => catalog),
      )
    : undefined;
  if (owner === "noPage") return [];
  const verdict = doubt(owner === "frontEnd" ? "frontEndPath" : "unownedView");
  return written.map((link) => findingOf(file, link, verdict));
}

/** In the order of the text. Those that are dead are the ones that `no-dead-url` reports. */
export function findingsInView(
  file: string,
  text: string,
  servers: readonly Server[],
): readonly Finding[] {
  const own = text.replace(/^\uFEFF/, "");
  const view = viewOf(file, own);
  if (!view.links.length && !view.relative.length && !view.unrooted.length) return [];
  const served = lastServed(view, servers) ?? serveView(file, own, view, servers);
  return served ? findingsInServed(served) : findingsInUnowned(file, view, servers);
}
