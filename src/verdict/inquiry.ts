import { cached } from "../collections/cached.js";
import type { Link, LinkParts } from "../routes/link.js";
import { acceptsVerb } from "../routes/match.js";
import { misspeltAmong, routesNear } from "../routes/nearest-route.js";
import type { PathShape } from "../routes/path-shape.js";
import { allRoutes } from "../routes/route-index.js";
import type { Route, RouteTable, Span } from "../routes/table.js";

/** One link, put to the tables that it may point at. */
export interface Inquiry extends LinkParts {
  readonly tables: readonly RouteTable[];
  readonly link: Link;
  readonly shape: PathShape;
}

/** What a link's reader knows of it, and how much it takes to call it dead. */
export interface Standard {
  /** Whether it takes more than that nothing serves a root-relative path. */
  readonly needsEvidence?: boolean;
  /** Whether it is evidence enough that a route differs from the path by a slip of the pen. */
  readonly takesSlipAsEvidence?: boolean;
  /** Whether a leading value or origin is the server's. Else only those that settings list are. */
  readonly ownsPrefix?: boolean;
  /** Whether it is an HTTP call, which a front end's `index.html` is no answer to. */
  readonly wantsData?: boolean;
  /** Whether the server sends it, so that a relative path starts from its handler's route. */
  readonly isFromServer?: boolean;
  /** Whether a browser is sure to ask for it, as for a redirect, and unlike a string that only looks like a link. */
  readonly isFollowed?: boolean;
}

/** Why a link is taken for dead, with the route that was most likely meant. */
export type Cause = {
  readonly route: Route | undefined;
  /** A sentence on why the server refuses a path that looks right. */
  readonly note?: string | undefined;
} & (
  | { readonly kind: "unknownPath"; readonly owner: string }
  | { readonly kind: "unfilled"; readonly parameter: string }
  | { readonly kind: "taken"; readonly taker: Route }
  | {
      /** Either the parameter cannot be the value, or the value is a slip for a word of `route`. */
      readonly kind: "unfitValue" | "misspelt";
      readonly taker: Route;
      readonly parameter: string;
      readonly value: string;
    }
  | { readonly kind: "missingFile"; readonly folder: string }
  | { readonly kind: "wrongVerb"; readonly served: readonly Route[] }
  | { readonly kind: "leftBehind" | "viewName" | "missingSlash" | "unserved" }
);

const realRoutes = cached((table: RouteTable) =>
  allRoutes(table).filter(({ isFallback }) => !isFallback),
);

export function routesOf({ tables }: Inquiry): readonly Route[] {
  return tables.length === 1 && tables[0] ? realRoutes(tables[0]) : tables.flatMap(realRoutes);
}

/** The routes that share a word with the link, or nearly, and that a client which follows it could reach. */
export const followableRoutes = cached(({ tables, link, text }: Inquiry): readonly Route[] =>
  tables
    .flatMap((table) => routesNear(table, text.startsWith("/") ? text : `/${text}`))
    .filter((route) => acceptsVerb(link.verb, route)),
);

export function isWrittenIn({ file, range: [start] }: Link, span: Span): boolean {
  return span.start <= start && start < span.end && span.file === file;
}

/** The one of a controller's routes that the link most likely misspells, of its own verb if possible. */
export function nearestAmong({ link, text }: Inquiry, routes: readonly Route[]): Route | undefined {
  // A handler that redirects to itself would loop.
  const others = routes.filter(({ handler }) => !isWrittenIn(link, handler.span));
  const followable = others.filter((route) => acceptsVerb(link.verb, route));
  return misspeltAmong(text, followable) ?? misspeltAmong(text, others);
}

/** The route of the whole server that the link most likely misspells. */
export const nearestInApp = cached((inquiry: Inquiry): Route | undefined =>
  misspeltAmong(inquiry.text, followableRoutes(inquiry)),
);
