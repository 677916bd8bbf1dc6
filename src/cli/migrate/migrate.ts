import { FILE_HEADERS_ONLY, createTwoFilesPatch } from "diff";
import type { ESLint } from "eslint";
import type { Repository } from "../repository.js";
import { counted, print, section, shortPath, tell } from "../terminal.js";
import { unreadableIn } from "../unreadable.js";
import { leftOutOf } from "./left-out.js";
import { type Migration, planMigration } from "./migration.js";
import { runtimeFault, runtimeWarning } from "./runtime-install.js";
import { type FileChange, writeFiles } from "./write-files.js";

function patchOf({ path, before, after }: FileChange): string {
  const name = shortPath(path);
  const [from, to] = [before === undefined ? "/dev/null" : `a/${name}`, `b/${name}`];
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(from, to, before ?? "", after, undefined, undefined, options);
}

function listLeft(results: readonly ESLint.LintResult[]): string[] {
  return results.flatMap(({ filePath, messages }) =>
    messages.map(
      ({ line, column, message, ruleId }) =>
        `${[shortPath(filePath), line, column].join(":")}  ${message}  ${ruleId ?? ""}`,
    ),
  );
}

export async function migrate(
  repository: Repository,
  { isDryRun }: { isDryRun: boolean },
): Promise<boolean> {
  const migrations: Migration[] = [];
  for (const server of repository.servers) migrations.push(await planMigration(repository, server));
  const changes = migrations.flatMap((migration) => migration.changes);
  const created = changes.filter(({ before }) => before === undefined);
  const [fault] = created.flatMap((change) => runtimeFault(change) ?? []);
  if (fault && !isDryRun) throw new Error(`No file was changed. ${fault}`);
  const leftOut = await leftOutOf(repository);

  if (isDryRun) {
    if (changes.length) print(changes.map(patchOf).join("").replace(/\n$/, ""));
  } else {
    writeFiles(changes);
    for (const { path, before } of changes) {
      print(`${before === undefined ? "Created" : "Changed"} ${shortPath(path)}`);
    }
  }

  const left = listLeft(migrations.flatMap((migration) => migration.left));
  if (left.length) print(["", ...section("Left for you:", left)].join("\n"));
  const found = migrations.reduce((sum, { reportCount }) => sum + reportCount, 0);
  const fixed = Math.max(0, found - left.length);
  const outcome = changes.length
    ? `${isDryRun ? "Would fix" : "Fixed"} ${String(fixed)} of ${counted(found, "report")}, in ${counted(changes.length - created.length, "file")}.`
    : `Nothing to change${left.length ? `; ${counted(left.length, "report")} left` : ""}.`;
  tell(
    [
      ...(changes.length || left.length ? [""] : []),
      outcome,
      ...leftOut,
      ...new Set(fault ? [fault] : created.flatMap((change) => runtimeWarning(change) ?? [])),
      ...section(
        "Could not read:",
        unreadableIn(repository).map(({ text }) => text),
      ),
    ].join("\n"),
  );
  return !left.length;
}
