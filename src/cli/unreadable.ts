import { type Server, routesOf } from "./server.js";
import type { Site } from "./site.js";
import { placeOf, shortPath } from "./terminal.js";

function gapsIn(server: Server): string[] {
  const { config, catalog } = server;
  const tsconfig = shortPath(config.path);
  if (!catalog) {
    return [
      `${tsconfig}: None of its files imports Nest or calls createUrlHelper. Run the command in the server's folder, or list its tsconfig in the setting "servers".`,
    ];
  }
  const lines = catalog.unreadable.map(({ node, what, setting }) => {
    const { file, line } = placeOf(node);
    return `${file}:${String(line)}: ${what.charAt(0).toUpperCase()}${what.slice(1)}.${setting ? ` The setting "${setting}" supplies it.` : ""}`;
  });
  return lines.length || routesOf(server).length
    ? lines
    : [`${tsconfig}: No route was found, so no link could be checked against it.`];
}

/** What keeps some or all routes from being read, a line each. */
export function unreadableIn({ settings, servers }: Site): string[] {
  return [...new Set([...settings.notes, ...servers.flatMap(gapsIn)])];
}
