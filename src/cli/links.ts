import type { LedgerEntry } from "../ledger/entry.js";
import { openAccounts } from "./accounts.js";
import type { LinksOptions } from "./arguments.js";
import type { Repository } from "./repository.js";
import { countsOf } from "./summary.js";
import { print, printable, section, shortPath, table, tell } from "./terminal.js";

function rowOf({
  file,
  line,
  column,
  kind,
  verb,
  path,
  state,
  route,
  reason,
  remedy,
}: LedgerEntry): object {
  return {
    file: shortPath(file),
    line,
    column,
    kind,
    verb,
    path,
    state,
    route: route?.path,
    reason,
    remedy,
  };
}

function cellsOf({
  file,
  line,
  column,
  verb,
  path,
  state,
  route,
  reason,
  remedy,
}: LedgerEntry): string[] {
  const note = reason ? [reason, remedy ?? ""].join(" ") : (route?.handler.label ?? "");
  return [[shortPath(file), line, column].join(":"), state, verb, path, note];
}

export async function links(repository: Repository, options: LinksOptions): Promise<boolean> {
  const { entries, passedOver } = await openAccounts(repository, options);
  const all = await entries();
  const shown = all.filter(({ state }) => state === (options.state ?? state));
  if (options.isJson) print(JSON.stringify(shown.map(rowOf), undefined, 2));
  else if (shown.length) print(table(shown.map(cellsOf)).join("\n"));
  const names = passedOver.map(({ path, why }) => `${printable(shortPath(path))}, as ${why}`);
  tell([countsOf(all), ...section("Passed over:", names)].join("\n"));
  return true;
}
