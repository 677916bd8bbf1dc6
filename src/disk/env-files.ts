// The defaults that a repository gives its environment. A developer's own files are left out, so
// that a verdict is the same on any machine.
import { execFileSync } from "node:child_process";
import { parseEnv } from "node:util";
import { entriesIn, readText, statOf } from "./files.js";
import { kept } from "./freshness.js";
import { isIgnored } from "./gitignore.js";
import { manifestIn } from "./packages.js";
import { foldersAbove, joinPath } from "./paths.js";

/** The names of the files in a folder that git tracks. Empty without git, or outside a repository. */
function trackedIn(folder: string): string[] {
  try {
    const args = ["-c", "core.fsmonitor=false", "ls-files", "-z", "--", ".env*", "package.json"];
    return execFileSync("git", args, { cwd: folder, encoding: "utf8", stdio: "pipe" }).split("\0");
  } catch {
    return [];
  }
}

const envFilesIn = kept((folder: string): readonly NodeJS.Dict<string>[] => {
  const files = (entriesIn(folder) ?? []).filter(
    ({ name, path, isFolder }) =>
      !isFolder && /^\.env($|[.-])(?!(.*\.)?local$)/.test(name) && !isIgnored(path, folder),
  );
  const tracked = files.length ? trackedIn(folder) : [];
  return files
    .filter(({ name }) => !tracked.includes("package.json") || tracked.includes(name))
    .map(({ path }) => parseEnv(readText(path) ?? ""));
});

/** What each committed `.env*` file of a package says. Those of a workspace count where it has none with the key. */
export function envDefaults(folder: string, key: string): readonly NodeJS.Dict<string>[] {
  const folders = foldersAbove(folder);
  const top = folders.findIndex((above) => statOf(joinPath(above, ".git")));
  const homes = folders
    .slice(0, top < 0 ? undefined : top + 1)
    .filter((above) => above === folder || manifestIn(above));
  return (
    homes
      .map((home) => envFilesIn(home).filter((values) => values[key]))
      .find(({ length }) => length) ?? []
  );
}
