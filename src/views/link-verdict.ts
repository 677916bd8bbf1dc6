// The verdict on one link of a view, which may have several readings and verbs.
import type { Server } from "../catalog/servers/server.js";
import { cached } from "../collections/cached.js";
import type { Link } from "../routes/link.js";
import type { RouteTable } from "../routes/table.js";
import { HOLE, type Piece, textOf } from "../text/pieces.js";
import { doubt } from "../verdict/doubt.js";
import { type Verdict, judgeLink } from "../verdict/verdict.js";
import { isSteered } from "./family.js";
import { type ServedView, variantsOf } from "./served-view.js";
import type { ViewLink } from "./view.js";

const LOOPBACK = /^https?:\/\/(?:localhost|127\.0\.0\.1|0\.0\.0\.0|\[::1\])(?::(\d+))?(?=\/)/i;

/** A link's origin on the developer's own machine, with the tables that may be there. */
export interface LocalOrigin {
  readonly origin: string;
  readonly tables: readonly RouteTable[];
  /** Whether settings or their start-up say so. If not, they are those whose port is not known. */
  readonly isSure: boolean;
}

export function localOriginOf(
  [first]: readonly Piece[],
  { servers, candidates }: ServedView,
): LocalOrigin | undefined {
  const found = first?.text.startsWith("/") ? null : LOOPBACK.exec(first?.text ?? "");
  if (!found) return undefined;
  const [origin, port = "80"] = found;
  const sure = candidates
    .flatMap(({ tables }) => tables)
    .filter(
      ({ ports, origins }) =>
        ports.includes(port) || origins.some((own) => own.replace(/\/$/, "") === origin),
    );
  const open = servers.flatMap(({ tables }) => tables).filter(({ ports }) => !ports.length);
  return { origin, tables: sure.length ? sure : open, isSure: sure.length > 0 };
}

/** Every request that a link may make. */
export function requestsOf({ file, family }: ServedView, link: ViewLink): Link[] {
  const isLeftToBrowser = link.needsScript && !isSteered(family());
  const variants = variantsOf(
    file,
    isLeftToBrowser
      ? { ...link, verbs: link.verbs?.filter((verb) => verb === "GET" || verb === "POST") }
      : link,
  );
  if (!link.mayBeBase) return variants;
  const longer = variants.map((variant) => {
    const slash = textOf(variant.pieces).endsWith("/") ? [] : [{ text: "/" }];
    return { ...variant, pieces: [...variant.pieces, ...slash, { text: HOLE, maySpan: true }] };
  });
  return [...variants, ...longer];
}

/** Whether a request's fields or headers may give it another verb. */
export function mayBeOverridden(
  { fields, headers }: Pick<Link, "fields" | "headers">,
  servers: readonly Server[],
): boolean {
  return (
    !!(fields ?? headers) &&
    servers.some(({ tables }) => tables.some(({ others }) => others.overrides().length))
  );
}

/** The requests that a server has a route for. Views repeat most of their links. */
const knownLive = cached<Server, Map<string, Verdict>>(() => new Map());

function judgeRequest(served: ServedView, request: Link): Verdict {
  const { servers } = served;
  const { verb = "", pieces } = request;
  const local = localOriginOf(pieces, served);
  if (local) {
    return local.tables.length
      ? judgeLink(request, local.tables, { ownsPrefix: true })
      : doubt("otherHost", local.origin);
  }

  const key = pieces.reduce((text, piece) => text + (piece.maySpan ? "\0" : piece.text), verb);
  const [only] = servers.length === 1 && !mayBeOverridden(request, servers) ? servers : [];
  const known = only && knownLive(only);
  const verdict =
    known?.get(key) ??
    judgeLink(
      request,
      servers.flatMap(({ tables }) => tables),
      { ownsPrefix: pieces[0]?.text === HOLE },
    );
  // Without a route, the names of its values have had a say.
  if (verdict.state === "live" && verdict.route) known?.set(key, verdict);
  return verdict;
}

/** A link is live if one of its requests is, and dead only if all are. A leading value counts as the server's origin. */
export function judgeViewLink(served: ServedView, link: ViewLink): Verdict {
  const verdicts: Verdict[] = [];
  for (const request of requestsOf(served, link)) {
    const verdict = judgeRequest(served, request);
    if (verdict.state === "live") {
      const hasOpenVerb = link.needsScript && isSteered(served.family());
      return hasOpenVerb ? { ...verdict, hasOpenVerb } : verdict;
    }
    verdicts.push(verdict);
  }
  return verdicts.find(({ state }) => state !== "dead") ?? verdicts[0] ?? doubt("unreadUse");
}
