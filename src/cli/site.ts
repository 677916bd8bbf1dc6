import { dirname, join } from "node:path";
import ts from "typescript";
import { type Catalog, catalogOf } from "../catalog/catalog.js";
import { serversAt } from "../catalog/servers.js";
import { readTsconfig } from "../program/tsconfig.js";
import { foldersAbove } from "../program/workspace.js";
import { CLIENT_FILE, findServers } from "../requests/workspace.js";
import { type Settings, readSettings } from "../settings.js";
import { absolutePath, filesBelow } from "./files.js";
import { type Server, distinctServers } from "./server.js";
import { type SettingsSource, settingsFromEslint, settingsFromFile } from "./settings-source.js";
import { progress, shortPath } from "./terminal.js";

/** What the command works on. */
export interface Site {
  readonly cwd: string;
  /** The folder of the nearest tsconfig, or else the current one. */
  readonly root: string;
  /** The user's files below the current folder. */
  readonly files: readonly string[];
  readonly servers: readonly Server[];
  readonly settings: SettingsSource;
}

/** Code is linted in the very programs that routes are read from. */
const WHOLE = { isWhole: true };

/** The tsconfig that an editor would take for a folder, within its package. */
function nearestTsconfig(folder: string): string | undefined {
  for (const above of foldersAbove(folder)) {
    const path = absolutePath(above, "tsconfig.json");
    if (ts.sys.fileExists(path)) return path;
    if (ts.sys.fileExists(join(above, "package.json"))) break;
  }
  return undefined;
}

function listedServers(path: string): readonly Catalog[] {
  const tsconfig = ts.sys.directoryExists(path) ? absolutePath(path, "tsconfig.json") : path;
  const fail = (fault: string): Error =>
    new Error(`The setting "servers" lists ${shortPath(tsconfig)}, ${fault}`);
  if (!ts.sys.fileExists(tsconfig)) throw fail("which does not exist.");
  const catalogs = serversAt(tsconfig, readSettings(), WHOLE);
  if (!catalogs.length) throw fail("but none of its files imports Nest or creates a helper.");
  return catalogs;
}

/** A catalog under the settings that apply to its own code. */
async function withSettings({ project }: Catalog, source: SettingsSource): Promise<Catalog> {
  let settings: Settings | undefined;
  for (const fileName of project.program.getRootFileNames()) settings ??= await source.of(fileName);
  return catalogOf(project, settings ?? readSettings());
}

/** Throws if there is no tsconfig to go by, or a setting is wrong. */
export async function findSite(folder: string, settingsFile: string | undefined): Promise<Site> {
  const cwd = absolutePath(folder);
  const settings = settingsFile ? settingsFromFile(settingsFile, cwd) : settingsFromEslint();
  const tsconfig = nearestTsconfig(cwd);
  const root = tsconfig ? dirname(tsconfig) : cwd;

  progress("Reading settings");
  const files = filesBelow(cwd);
  const listed = new Set<string>();
  for (const file of files.filter((path) => CLIENT_FILE.test(path))) {
    for (const path of (await settings.of(file))?.servers ?? []) listed.add(path);
  }

  progress("Reading routes");
  const found = [...(tsconfig ? [tsconfig] : []), ...(listed.size ? [] : findServers(root))];
  const catalogs = new Map<unknown, Catalog>();
  for (const catalog of [
    ...found.flatMap((path) => serversAt(path, readSettings(), WHOLE)),
    ...[...listed].flatMap(listedServers),
  ]) {
    const { configFile } = catalog.project;
    if (!catalogs.has(configFile)) catalogs.set(configFile, await withSettings(catalog, settings));
  }
  const servers = distinctServers([...catalogs.values()]);
  if (!servers.length) {
    if (!tsconfig) {
      throw new Error(
        `There is no tsconfig.json in ${cwd}, and no server below it. Run the command in the server's folder, or list its tsconfig in the setting "servers".`,
      );
    }
    servers.push({ config: readTsconfig(tsconfig), catalog: undefined, apps: [] });
  }
  return { cwd, root, files, servers, settings };
}
