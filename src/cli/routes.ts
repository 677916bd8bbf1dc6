import { routesOfServer } from "../catalog/servers/server.js";
import type { Route } from "../routes/table.js";
import type { Repository } from "./repository.js";
import { print, section, shortPath, tell } from "./terminal.js";
import { unreadableIn } from "./unreadable.js";

interface Row {
  readonly verb: string;
  readonly path: string;
  readonly controller: string;
  readonly action: string;
  readonly file: string;
  readonly line: number;
  readonly host?: string | undefined;
  readonly versions?: readonly string[] | undefined;
}

function rowOf({ verb, path, handler, host, versions }: Route): Row {
  return {
    verb,
    path,
    controller: handler.owner,
    action: handler.name,
    file: shortPath(handler.span.file),
    line: handler.line,
    host,
    versions: versions.length ? versions : undefined,
  };
}

function table(rows: readonly Row[]): string {
  const cells = rows.map(({ verb, path, controller, action, file, line }) => [
    verb,
    path,
    `${controller}.${action}`,
    `${file}:${String(line)}`,
  ]);
  const widths = [0, 1, 2].map((column) =>
    cells.reduce((width, row) => Math.max(width, row[column]?.length ?? 0), 0),
  );
  return cells
    .map((row) => row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join("  "))
    .join("\n");
}

export function routes(repository: Repository, { isJson }: { isJson: boolean }): boolean {
  const rows = repository.servers.flatMap(routesOfServer).map(rowOf);
  if (isJson) print(JSON.stringify(rows, undefined, 2));
  else if (rows.length) print(table(rows));
  for (const line of section("Could not read:", unreadableIn(repository))) tell(line);
  return true;
}
