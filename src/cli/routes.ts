import type { Route } from "../catalog/model.js";
import { routesOf } from "./server.js";
import type { Site } from "./site.js";
import { placeOf, print, section, tell } from "./terminal.js";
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

function rowOf({ verb, path, action, host, versions }: Route): Row {
  return {
    verb,
    path,
    controller: action.controller.className,
    action: action.method,
    ...placeOf(action.node.name),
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

export function routes(site: Site, { isJson }: { isJson: boolean }): boolean {
  const rows = site.servers.flatMap(routesOf).map(rowOf);
  if (isJson) print(JSON.stringify(rows, undefined, 2));
  else if (rows.length) print(table(rows));
  for (const line of section("Could not read:", unreadableIn(site))) tell(line);
  return true;
}
