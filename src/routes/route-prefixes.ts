// Where a server's routes lie, which says what a client's base could be.
import { cached } from "../collections/cached.js";
import { isDynamic, splitPath } from "./path-shape.js";
import { allRoutes } from "./route-index.js";
import type { RouteTable } from "./table.js";

export interface RoutePrefixes {
  /** The paths above controllers, which a client may take for its base: ``, `/api`, `/api/v1`. */
  readonly bases: ReadonlySet<string>;
  /** The first segment of its routes, where most have one that no single controller owns. */
  readonly trunk: string | undefined;
  /** Every path that a route's first literal segments make. */
  readonly starts: ReadonlySet<string>;
}

export const prefixesOf = cached((table: RouteTable): RoutePrefixes => {
  const routes = allRoutes(table);
  const bases = new Set([""]);
  const starts = new Set<string>();
  const counts = new Map<string, number>();
  for (const { path, base } of routes) {
    const segments = splitPath(path.toLowerCase());
    const depth = splitPath(base).length;
    let start = "";
    let isPrefix = true;
    for (const [index, segment] of segments.entries()) {
      if (isDynamic(segment)) break;
      start += `/${segment}`;
      starts.add(start);
      isPrefix &&= index < depth - 1 || /^(api|v\d+)$/.test(segment);
      if (isPrefix) bases.add(start);
      if (isPrefix && !index) counts.set(segment, (counts.get(segment) ?? 0) + 1);
    }
  }
  return {
    bases,
    starts,
    trunk: [...counts].find(([, count]) => count * 2 >= routes.length)?.[0],
  };
});
