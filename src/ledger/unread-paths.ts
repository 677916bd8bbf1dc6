// The path-like strings that no reader understood. Those that match a route, or are a slip for one, are disclosed.
import { cached, memoized } from "../collections/cached.js";
import { baseName } from "../disk/paths.js";
import { ORIGIN } from "../interpreter/strings.js";
import { localPort } from "../requests/address.js";
import { isSlipFor, votesFor } from "../requests/bases/ballots.js";
import { PROXY_CONFIG } from "../requests/bases/proxies.js";
import { firstSegment, rebased } from "../requests/bases/rebase.js";
import { type Reading, kindOfTest } from "../requests/request.js";
import { type Stray, straysIn } from "../requests/strays.js";
import type { Link } from "../routes/link.js";
import { matchPieces } from "../routes/match.js";
import { splitPath } from "../routes/path-shape.js";
import { prefixesOf } from "../routes/route-prefixes.js";
import type { Route, RouteTable } from "../routes/table.js";
import { API_SEGMENT } from "../text/name-hints.js";
import { HOLE, type Piece, textOf } from "../text/pieces.js";
import { type Doubt, doubt } from "../verdict/doubt.js";

export interface UnreadPath {
  readonly start: number;
  readonly pieces: readonly Piece[];
  readonly doubt: Doubt;
  readonly route: Route | undefined;
}

/** What a path is to a table. `isWhole` if it has the table's own prefix, which no page has. */
type Kinship = { readonly route: Route | undefined; readonly isWhole: boolean } | undefined;

const kinshipTo = cached((table: RouteTable) =>
  memoized((text): Kinship => {
    const written: Link = {
      file: "",
      range: [0, 0],
      verb: undefined,
      pieces: text.split(new RegExp(`(${HOLE})`)).map((part) => ({ text: part })),
    };
    const { bases, trunk } = prefixesOf(table);
    const isWhole = !!trunk && firstSegment(written) === trunk;
    // A proxy may take off the `/api` that the server lacks.
    const drop =
      !trunk && API_SEGMENT.test(firstSegment(written)) ? `/${firstSegment(written)}` : "";
    if (
      splitPath(text).every(
        (word) => word === trunk || API_SEGMENT.test(word) || word.includes(HOLE),
      )
    ) {
      return undefined;
    }
    const rebases = [...bases].map((add) => ({ drop, add }));
    const links = rebases.flatMap((rebase) => rebased(written, rebase) ?? []);
    const served = links[rebases.findIndex((rebase) => votesFor(written, rebase, table))];
    if (served) return { route: matchPieces(table, served.pieces, undefined)?.route, isWhole };
    return isWhole || rebases.some((rebase) => isSlipFor(written, rebase, table))
      ? { route: undefined, isWhole }
      : undefined;
  }),
);

function asUnread(
  start: number,
  pieces: readonly Piece[],
  isPage: boolean,
  tables: readonly RouteTable[],
): UnreadPath[] {
  const text = textOf(pieces).replace(/[?#][^]*/, "");
  const origin = ORIGIN.exec(text)?.[0];
  if (origin && localPort(origin) === undefined && !origin.includes(HOLE)) return [];
  const path = `/${text.slice(origin?.length).replace(new RegExp(`^${HOLE}*/?`), "")}`.replace(
    /(?<=\/)(:\w+|\$?\{[^/]*\})/g,
    HOLE,
  );
  const kin = tables.flatMap((table) => kinshipTo(table)(path) ?? []);
  const best = kin.find(({ route }) => route) ?? kin[0];
  if (!best) return [];
  // A page's address that leads to the API, as a download's does, is no page.
  const isOwnPage = isPage && !best.isWhole && !text.startsWith(HOLE) && !origin;
  return [
    {
      start,
      pieces,
      route: isOwnPage ? undefined : best.route,
      doubt: doubt(isOwnPage ? "frontEndPath" : "unreadUse"),
    },
  ];
}

/** A quoted path in a component's markup, with the name of its attribute. */
const IN_MARKUP = /(?:([\w-]+)=["'{]?)?["'`](\/[\w$][^\s"'`<>]*)/dg;

function inMarkup({ fileName, grounds }: Reading, tables: readonly RouteTable[]): UnreadPath[] {
  const text = grounds.get(fileName) ?? "";
  if (/\.[cm]?[jt]sx?$/.test(fileName)) return [];
  const markup = text.replace(/<(script|style)\b[^]*?<\/\1|<!--[^]*?-->|^---[^]*?\n---/g, (block) =>
    " ".repeat(block.length),
  );
  return [...markup.matchAll(IN_MARKUP)].flatMap(({ 1: name = "", 2: path = "", indices }) => {
    const pieces = path
      .split(/\$?\{([^}]*)\}/)
      .map((part, index) => (index % 2 ? { text: HOLE, code: part } : { text: part }));
    const start = (indices?.[2]?.[0] ?? 1) - 1;
    const isPage =
      /^(to|href|index)$/.test(name) ||
      /(push|replace|navigate\w*)\($/.test(markup.slice(start - 20, start));
    return asUnread(start, pieces, isPage, tables);
  });
}

/** `isRead` says whether some reader has understood the literal at an offset. */
export function unreadPathsIn(
  reading: Reading,
  tables: readonly RouteTable[],
  isRead: (stray: Stray) => boolean,
): UnreadPath[] {
  // Without a client of a real app, a unit test's paths are made up.
  const isMocked =
    kindOfTest(reading) === "unit" &&
    !/supertest|\.inject\(|\.listen\(/.test(reading.grounds.get(reading.fileName) ?? "");
  // The paths in a proxy's config are patterns.
  const isConfig = PROXY_CONFIG.test(baseName(reading.fileName));
  const strays = (isMocked || isConfig ? [] : straysIn(reading)).filter((stray) => !isRead(stray));
  return [
    ...strays.flatMap(({ node, pieces, isPage }) =>
      asUnread(node.getStart(), pieces, isPage, tables),
    ),
    ...inMarkup(reading, tables),
  ];
}
