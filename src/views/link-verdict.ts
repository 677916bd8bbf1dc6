// The verdict on one link of a view, which may have several readings and verbs.
import type { Catalog } from "../catalog/catalog.js";
import type { Server } from "../catalog/servers/server.js";
import { cached } from "../collections/cached.js";
import type { Link } from "../routes/link.js";
import { HOLE, textOf } from "../text/pieces.js";
import { doubt } from "../verdict/doubt.js";
import { type Verdict, judgeLink } from "../verdict/verdict.js";
import { variantsOf } from "./served-view.js";
import type { ViewLink } from "./view.js";

const overridesVerbs = cached(({ project }: Catalog) =>
  project.files.some(({ text }) => /method-?override|\b_method\b/i.test(text)),
);

/** Every request that a link may make. */
export function requestsOf(file: string, link: ViewLink, servers: readonly Server[]): Link[] {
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
const knownLive = cached<Server, Map<string, Verdict>>(() => new Map());

function judgeRequest(request: Link, servers: readonly Server[]): Verdict {
  const { verb = "", pieces } = request;
  const key = pieces.reduce((text, piece) => text + (piece.maySpan ? "\0" : piece.text), verb);
  const known = servers.length === 1 && servers[0] ? knownLive(servers[0]) : undefined;
  const verdict =
    known?.get(key) ??
    judgeLink(
      request,
      servers.flatMap(({ tables }) => tables),
      { ownsPrefix: pieces[0]?.text === HOLE },
    );
  if (verdict.state === "live") known?.set(key, verdict);
  return verdict;
}

/** A link is live if one of its requests is, and dead only if all are. A leading value counts as the server's. */
export function judgeRequests(requests: readonly Link[], servers: readonly Server[]): Verdict {
  const verdicts: Verdict[] = [];
  for (const request of requests) {
    const verdict = judgeRequest(request, servers);
    if (verdict.state === "live") return verdict;
    verdicts.push(verdict);
  }
  return verdicts.find(({ state }) => state !== "dead") ?? verdicts[0] ?? doubt("unreadUse");
}
