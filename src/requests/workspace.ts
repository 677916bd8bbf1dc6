// The servers of a repository, for a run that has no `servers` setting.
import { dirname, join, resolve, sep } from "node:path";
import ts from "typescript";
import { readTsconfig } from "../program/tsconfig.js";
import { foldersAbove, workspacePackages } from "../program/workspace.js";
import { entriesOf } from "./front-end.js";

export { CLIENT_FILE } from "./reading/sources.js";

/** An app may be created by a shared function, so its root module counts too. */
const STARTS_APP = /\bNestFactory\s*\.\s*create\s*[(<]|@Module\([^]*\bclass AppModule\b/;
const SOURCE = /(?<![.-](?:d|spec|test))\.[cm]?ts$/;
const TESTS = /^(__)?(tests?|e2e|fixtures|mocks|templates)(__)?$/;
const CONFIG_NAMES = [
  "tsconfig.app.json",
  "tsconfig.json",
  "tsconfig.lib.json",
  "tsconfig.build.json",
];

function entryFiles(folder: string): string[] {
  return entriesOf(folder).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return TESTS.test(entry.name) ? [] : entryFiles(path);
    return SOURCE.test(entry.name) && STARTS_APP.test(ts.sys.readFile(path) ?? "") ? path : [];
  });
}

function compiles(tsconfig: string, file: string): boolean {
  if (!ts.sys.fileExists(tsconfig)) return false;
  try {
    return readTsconfig(tsconfig).fileNames.some((fileName) => resolve(fileName) === file);
  } catch {
    // Loading it reports what is wrong with it.
    return true;
  }
}

function serversIn(folder: string): string[] {
  return entryFiles(folder).flatMap(
    (file) =>
      foldersAbove(dirname(file))
        .flatMap((above) => CONFIG_NAMES.map((name) => join(above, name)))
        .find((tsconfig) => compiles(tsconfig, file)) ?? [],
  );
}

/** The other parts of the workspace that a folder is one part of. */
function workspaceAround(folder: string): string[] {
  const packages = [...workspacePackages(folder).values()].map((found) => resolve(found));
  if (packages.some((own) => (folder + sep).startsWith(own + sep))) return packages;
  return foldersAbove(dirname(folder))
    .filter((above) => ts.sys.fileExists(join(above, "nx.json")))
    .slice(0, 1);
}

/** The tsconfig files of the Nest apps in a folder, or if it has none, in the workspace around it. */
export function findServers(cwd: string): string[] {
  const folder = resolve(cwd);
  const own = serversIn(folder);
  return [...new Set(own.length ? own : workspaceAround(folder).flatMap(serversIn))];
}
