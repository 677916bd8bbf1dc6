// A run that could read nothing reports nothing either. The summary tells it from a clean one, on one screen.
import { routesOfServer } from "../catalog/servers/server.js";
import { append } from "../collections/multimap.js";
import { type LedgerEntry, STATES } from "../ledger/entry.js";
import { readableTablesOf } from "../requests/targets.js";
import type { PassedOver } from "./files.js";
import type { Repository } from "./repository.js";
import { counted, printable, section, shortPath } from "./terminal.js";
import type { Obstacle } from "./unreadable.js";

// With these limits, and two lines of next steps, a summary has at most 25 lines.
const MAX_CAUSES = 4;
const MAX_OBSTACLES = 3;
const MAX_ASSUMPTIONS = 2;
const MAX_NAMES = 3;

/** Items with the same key together, the largest group first. */
function grouped<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string | undefined,
): [Item, ...Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key !== undefined) append(groups, key, item);
  }
  return [...groups.values()].sort((a, b) => b.length - a.length) as [Item, ...Item[]][];
}

function routesRead({ servers }: Repository): string {
  const routes = servers.flatMap((server) =>
    routesOfServer({ ...server, tables: readableTablesOf(server) }),
  );
  if (!routes.length) return "Read no routes.";
  const controllers = new Set(routes.map(({ handler }) => JSON.stringify(handler.ownerSpans[0])));
  const where = servers.length > 1 ? ` in ${counted(servers.length, "server")}` : "";
  return `Read ${counted(routes.length, "route")} of ${counted(controllers.size, "controller")}${where}.`;
}

export function countsOf(entries: readonly LedgerEntry[]): string {
  const counts = STATES.map(
    (state) =>
      `${entries.filter((entry) => entry.state === state).length.toLocaleString("en")} ${state}`,
  );
  return `Found ${counted(entries.length, "link")}: ${counts.join(", ")}.`;
}

function placeOf({ file, line }: LedgerEntry): string {
  return `${shortPath(file)}:${String(line)}`;
}

function unchecked(entries: readonly LedgerEntry[]): string[] {
  const causes = grouped(entries, ({ state, reason, remedy }) =>
    state === "unchecked" ? [reason, remedy].join() : undefined,
  );
  const rest = causes.slice(MAX_CAUSES).flat();
  return section(
    'Unchecked links would not be reported if they broke ("safe-url links --state unchecked" lists them):',
    [
      ...causes
        .slice(0, MAX_CAUSES)
        .flatMap(({ 0: first, length }) => [
          `${counted(length, "link")}, such as ${placeOf(first)}: ${first.reason ?? ""}`,
          `  ${first.remedy ?? ""}`,
        ]),
      ...(rest.length
        ? [
            `${counted(rest.length, "link")} for ${counted(causes.length - MAX_CAUSES, "other cause")}.`,
          ]
        : []),
    ],
  );
}

function assumed(entries: readonly LedgerEntry[]): string[] {
  const groups = grouped(entries, ({ assumption }) => assumption);
  const more = groups.length > MAX_ASSUMPTIONS ? `, of ${String(groups.length)} assumptions` : "";
  return section(
    `Assumed from the calls that match (the setting "bases" states it)${more}:`,
    groups
      .slice(0, MAX_ASSUMPTIONS)
      .map(
        ({ 0: first, length }) =>
          `${counted(length, "link")}, such as ${placeOf(first)}: ${first.assumption ?? ""}`,
      ),
  );
}

function unread(obstacles: readonly Obstacle[]): string[] {
  const groups = grouped(obstacles, ({ cause }) => cause).sort(
    (a, b) => obstacles.indexOf(a[0]) - obstacles.indexOf(b[0]),
  );
  const lines = groups
    .slice(0, MAX_OBSTACLES)
    .map(
      ({ 0: first, length }) =>
        first.text + (length > 1 ? ` So too in ${counted(length - 1, "more place")}.` : ""),
    );
  const rest = groups.slice(MAX_OBSTACLES).flat();
  return section("Could not read:", [
    ...lines,
    ...(rest.length
      ? [`${counted(rest.length, "more place")}, which "safe-url routes" lists.`]
      : []),
  ]);
}

function passed(passedOver: readonly PassedOver[]): string[] {
  const parts = grouped(passedOver, ({ why }) => why)
    .reverse()
    .map((group) => {
      const more = group.length > MAX_NAMES ? ` and ${String(group.length - MAX_NAMES)} more` : "";
      return `${group
        .slice(0, MAX_NAMES)
        .map(({ path }) => shortPath(path))
        .join(", ")}${more}, as ${group[0].why}`;
    });
  // Each cause has a line, and those from the third on share one.
  return (parts.length > 3 ? [parts[0], parts[1], parts.slice(2).join("; ")] : parts).map(
    (part = "") => `Passed over ${part}.`,
  );
}

export function summarize(
  repository: Repository,
  entries: readonly LedgerEntry[],
  obstacles: readonly Obstacle[],
  passedOver: readonly PassedOver[],
): string[] {
  return [
    routesRead(repository),
    countsOf(entries),
    ...unchecked(entries),
    ...assumed(entries),
    ...unread(obstacles),
    ...passed(passedOver),
  ].map(printable);
}
