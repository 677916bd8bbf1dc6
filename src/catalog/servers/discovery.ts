// Which servers a file or a folder has: those that settings list, the nearest, or all that are found.
import { isFile, isFolder, readText } from "../../disk/files.js";
import { dependencyNames, manifestIn, packageAround } from "../../disk/packages.js";
import { absolutePath, folderOf, foldersAbove, isBelow, joinPath } from "../../disk/paths.js";
import { sourcesBelow } from "../../disk/test-files.js";
import { filesOfTsconfig, readTsconfig } from "../../disk/tsconfig.js";
import { workspacePackages } from "../../disk/workspace.js";
import { type Settings, settingsError } from "../../settings.js";
import { READERS, anySign } from "../readers.js";
import { serversAt, tsconfigsUnder } from "./loading.js";
import type { Server } from "./server.js";

const ENTRY = anySign("entry");
const CONFIG_NAMES = [
  "tsconfig.app.json",
  "tsconfig.json",
  "tsconfig.lib.json",
  "tsconfig.build.json",
];

/** Where the tsconfig of a package that a reader takes for its own would be. It need not have one. */
function claimedPackage(folder: string | undefined): string | undefined {
  const names = folder === undefined ? [] : dependencyNames(folder);
  const isClaimed = READERS.some(({ dependencies }) =>
    dependencies.some((name) => names.includes(name)),
  );
  return folder && isClaimed ? joinPath(folder, "tsconfig.json") : undefined;
}

function compiles(tsconfig: string, file: string): boolean {
  // Loading a broken one reports what is wrong with it.
  return (
    isFile(tsconfig) && (!!readTsconfig(tsconfig).fault || filesOfTsconfig(tsconfig).includes(file))
  );
}

/** The files that look like the start of a server. */
export function entryFilesBelow(folder: string): string[] {
  return sourcesBelow(folder).filter((file) => ENTRY.test(readText(file) ?? ""));
}

function tsconfigsBelow(folder: string): string[] {
  return entryFilesBelow(folder).flatMap(
    (file) =>
      foldersAbove(folderOf(file))
        .flatMap((above) => CONFIG_NAMES.map((name) => joinPath(above, name)))
        .find((tsconfig) => compiles(tsconfig, file)) ??
      claimedPackage(packageAround(folderOf(file))) ??
      [],
  );
}

/** The other parts of the workspace that a folder is one part of. */
function workspaceAround(folder: string): string[] {
  const packages = [...workspacePackages(folder).values()];
  if (packages.some((own) => isBelow(own, `${folder}/`))) return packages;
  return foldersAbove(folderOf(folder))
    .filter((above) => isFile(joinPath(above, "nx.json")))
    .slice(0, 1);
}

/** The tsconfig files of the servers in a folder, or if it has none, in the workspace around it. */
export function findServers(cwd: string): string[] {
  const folder = absolutePath(cwd);
  const own = tsconfigsBelow(folder);
  return [...new Set(own.length ? own : workspaceAround(folder).flatMap(tsconfigsBelow))];
}

/** The tsconfig files that an editor could take for a folder, nearest first, within its package. */
export function tsconfigsAbove(folder: string): string[] {
  const folders = foldersAbove(folder);
  const top = folders.findIndex((above) => manifestIn(above));
  return (top < 0 ? folders : folders.slice(0, top + 1))
    .map((above) => joinPath(above, "tsconfig.json"))
    .filter(isFile);
}

/** The servers that the setting `servers` lists. Throws if an entry names none. */
export function listedServers(settings: Settings, cwd: string): Server[] {
  return (settings.servers ?? []).flatMap((entry, index) => {
    const fail = (fault: string): Error =>
      settingsError(`.servers[${String(index)}]`, `is "${entry}", but ${fault}`);
    const given = absolutePath(cwd, entry);
    const path = isFolder(given) ? joinPath(given, "tsconfig.json") : given;
    if (!isFile(path) && claimedPackage(folderOf(path)) !== path) {
      throw fail(
        `${path} does not exist. Give the server's tsconfig file, absolute or from ESLint's working folder.`,
      );
    }
    const servers = serversAt(path, settings);
    if (!servers.length) {
      throw fail("none of its files imports Nest or creates a helper. Give the server's tsconfig.");
    }
    return servers;
  });
}

export function nearestServers(file: string, settings: Settings): Server[] {
  const above = tsconfigsAbove(folderOf(file));
  const bare = above.length ? undefined : claimedPackage(packageAround(folderOf(file)));
  for (const path of bare ? [bare] : above) {
    const servers = serversAt(path, settings);
    // A tsconfig of tests or scripts leads on to its package's. A front end has no server above it.
    if (servers.length || tsconfigsUnder(path).some(({ isForBrowser }) => isForBrowser)) {
      return servers;
    }
  }
  return [];
}

/** The servers that a file points at: those that settings list, or else the nearest tsconfig's. */
export function serversFor(file: string, settings: Settings, cwd: string): Server[] {
  return settings.servers?.length
    ? [...new Set(listedServers(settings, cwd))]
    : nearestServers(absolutePath(cwd, file), settings);
}
