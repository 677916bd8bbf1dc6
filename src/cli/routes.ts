import { routesOfServer } from "../catalog/servers/server.js";
import { append } from "../collections/multimap.js";
import { helperLinksIn } from "../ledger/helper-links.js";
import { lacksPrefix, readableTablesOf } from "../requests/targets.js";
import { allRoutes } from "../routes/route-index.js";
import type { Handler } from "../routes/table.js";
import { openAccounts } from "./accounts.js";
import type { RoutesOptions } from "./arguments.js";
import type { Repository } from "./repository.js";
import { print, printable, section, shortPath, table, tell } from "./terminal.js";
import { unreadableIn } from "./unreadable.js";

interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

interface Row {
  readonly verb: string;
  readonly path: string;
  /** Whether a global prefix that cannot be read stands before the path. */
  readonly hasUnknownPrefix?: true | undefined;
  readonly controller: string;
  readonly action: string;
  readonly file: string;
  readonly line: number;
  readonly host?: string | undefined;
  readonly versions?: readonly string[] | undefined;
  readonly links?: readonly Position[] | undefined;
}

function keyOf({ label, span }: Handler): string {
  return `${span.file} ${label}`;
}

/** Where each handler is linked from: by a path, which names one of its routes, or by the helper. */
async function linksByHandler(
  repository: Repository,
): Promise<Map<string, (Position & { path?: string })[]>> {
  const { entries, sources } = await openAccounts(repository, {
    patterns: [],
    reportUnserved: false,
  });
  const links = new Map<string, (Position & { path?: string })[]>();
  for (const { file, line, column, route } of await entries()) {
    if (route) append(links, keyOf(route.handler), { file, line, column, path: route.path });
  }
  for (const source of sources) {
    for (const { handler, ...position } of helperLinksIn(source, repository.root)) {
      append(links, keyOf(handler), position);
    }
  }
  return links;
}

function lineOf({ verb, path, hasUnknownPrefix, controller, action, file, line }: Row): string[] {
  return [
    verb,
    hasUnknownPrefix ? `/<prefix>${path}` : path,
    `${controller}.${action}`,
    `${file}:${String(line)}`,
  ];
}

export async function routes(
  repository: Repository,
  { isJson, hasLinks }: RoutesOptions,
): Promise<boolean> {
  const links = hasLinks ? await linksByHandler(repository) : undefined;
  const rows = repository.servers.flatMap((server) => {
    const tables = readableTablesOf(server);
    const unprefixed = new Set(tables.filter(lacksPrefix).flatMap(allRoutes));
    const all = routesOfServer({ ...server, tables });
    return all.map((route): Row => {
      const { verb, path, handler, host, versions } = route;
      // A test's app may serve the same action under another prefix.
      const isForSibling = (other: string | undefined): boolean =>
        other !== path && all.some((each) => each.handler === handler && each.path === other);
      const own =
        links && (links.get(keyOf(handler)) ?? []).filter((link) => !isForSibling(link.path));
      return {
        verb,
        path,
        hasUnknownPrefix: unprefixed.has(route) || undefined,
        controller: handler.owner,
        action: handler.name,
        file: shortPath(handler.span.file),
        line: handler.line,
        host,
        versions: versions.length ? versions : undefined,
        links: own?.map(({ file, line, column }) => ({ file: shortPath(file), line, column })),
      };
    });
  });

  const below = ({ links: own }: Row): string[] =>
    own?.length === 0
      ? ["  no link found"]
      : (own ?? []).map(
          ({ file, line, column }) => `  ${printable([file, line, column].join(":"))}`,
        );
  const lines = table(rows.map(lineOf)).flatMap((line, index) => [
    line,
    ...rows.slice(index, index + 1).flatMap(below),
  ]);
  if (isJson) print(JSON.stringify(rows, undefined, 2));
  else if (rows.length) print(lines.join("\n"));
  for (const line of section(
    "Could not read:",
    unreadableIn(repository).map(({ text }) => text),
  )) {
    tell(line);
  }
  return true;
}
