import { type Server, routesOfServer } from "../catalog/servers/server.js";
import type { Repository } from "./repository.js";
import { placeOf, shortPath } from "./terminal.js";

function gapsIn(server: Server, hasNoServer: boolean): string[] {
  const { config, catalog } = server;
  const tsconfig = shortPath(config.path);
  if (hasNoServer) {
    return [
      `${tsconfig}: None of its files imports Nest or calls createUrlHelper. Run the command in the server's folder, or list its tsconfig in the setting "servers".`,
    ];
  }
  const lines = catalog.unreadable.map(({ node, what, setting }) => {
    const { file, line } = placeOf(node);
    return `${file}:${String(line)}: ${what.charAt(0).toUpperCase()}${what.slice(1)}.${setting ? ` The setting "${setting}" supplies it.` : ""}`;
  });
  return lines.length || routesOfServer(server).length
    ? lines
    : [`${tsconfig}: No route was found, so no link could be checked against it.`];
}

/** What keeps some or all routes from being read, a line each. */
export function unreadableIn({ settings, servers, hasNoServer }: Repository): string[] {
  return [
    ...new Set([...settings.notes, ...servers.flatMap((server) => gapsIn(server, hasNoServer))]),
  ];
}
