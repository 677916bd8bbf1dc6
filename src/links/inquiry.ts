import type { Catalog } from "../catalog/catalog.js";
import type { App, Route } from "../catalog/model.js";
import type { PathShape } from "../catalog/path-shape.js";
import { allRoutes } from "../catalog/route-index.js";
import { cached } from "../program/cached.js";
import type { Link, LinkParts } from "./link.js";
import { acceptsVerb } from "./match.js";

/** A program's catalog, and those of its apps that a link may point at. */
export interface Server {
  readonly catalog: Catalog;
  readonly apps: readonly App[];
}

/** One link, put to one server. */
export interface Inquiry extends LinkParts, Server {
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
}

/**
 * - `elsewhere`: middleware, a router or a static folder may serve it, or settings allow it
 * - `unreadable`: it may be among routes that cannot be read
 * - `unknown`: it is not the server's, or there is too little evidence
 */
export interface Silence {
  readonly state: "elsewhere" | "unreadable" | "unknown";
}

export const ELSEWHERE: Silence = { state: "elsewhere" };
export const UNREADABLE: Silence = { state: "unreadable" };
export const UNKNOWN: Silence = { state: "unknown" };

/** Why a link is taken for dead, with the route that was most likely meant. */
export type Cause = { readonly route: Route | undefined } & (
  | { readonly kind: "unknownPath"; readonly owner: string }
  | { readonly kind: "unfilled"; readonly parameter: string }
  | { readonly kind: "taken"; readonly taker: Route }
  | {
      readonly kind: "unfitValue";
      readonly taker: Route;
      readonly parameter: string;
      readonly value: string;
    }
  | { readonly kind: "missingFile"; readonly folder: string }
  | { readonly kind: "leftBehind" | "viewName" | "missingSlash" | "wrongVerb" | "unserved" }
);

const realRoutes = cached((app: App) => allRoutes(app).filter(({ isFallback }) => !isFallback));

export function routesOf({ apps }: Server): readonly Route[] {
  return apps.length === 1 && apps[0] ? realRoutes(apps[0]) : apps.flatMap(realRoutes);
}

/** The routes that a client which follows the link could reach. */
export function followableRoutes(inquiry: Inquiry): Route[] {
  return routesOf(inquiry).filter((route) => acceptsVerb(inquiry.link.verb, route));
}

/** Whether a link is written within an action or a class of the catalog. */
export function isWrittenIn(
  { file, range: [start] }: Link,
  owner: { readonly pos: number; readonly end: number; getSourceFile(): { fileName: string } },
): boolean {
  return owner.pos <= start && start < owner.end && owner.getSourceFile().fileName === file;
}
