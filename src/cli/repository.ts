import { findServers, listedServers, tsconfigsAbove } from "../catalog/servers/discovery.js";
import { loadWholePrograms, serverAt, serversAt } from "../catalog/servers/loading.js";
import { type Server, distinctServers } from "../catalog/servers/server.js";
import { freezeDisk } from "../disk/freshness.js";
import { absolutePath, folderOf } from "../disk/paths.js";
import { filesOfTsconfig } from "../disk/tsconfig.js";
import { type Settings, readSettings } from "../settings.js";
import { SCRIPT_FILE } from "../syntax/script-trees.js";
import { type PassedOver, listFiles } from "./files.js";
import { type SettingsSource, settingsFromEslint, settingsFromFile } from "./settings-source.js";
import { progress } from "./terminal.js";

/** What the command works on. */
export interface Repository {
  readonly cwd: string;
  /** The folder of the nearest tsconfig, or else the current one. */
  readonly root: string;
  /** The user's files below the current folder. */
  readonly files: readonly string[];
  readonly passedOver: readonly PassedOver[];
  readonly servers: readonly Server[];
  /** Whether no file imports Nest or creates a helper, so that the one "server" is only the nearest tsconfig. */
  readonly hasNoServer: boolean;
  readonly settings: SettingsSource;
}

/** A server under the settings that apply to its own code. */
async function withSettings({ config }: Server, source: SettingsSource): Promise<Server> {
  let settings: Settings | undefined;
  for (const fileName of filesOfTsconfig(config.path)) settings ??= await source.of(fileName);
  return serverAt(config.path, settings ?? readSettings());
}

/** Throws if there is no tsconfig to go by, or a setting is wrong. */
export async function findRepository(
  folder: string,
  settingsFile: string | undefined,
): Promise<Repository> {
  freezeDisk();
  // Code is linted in the very programs that routes are read from.
  loadWholePrograms();
  const cwd = absolutePath(folder);
  const settings = settingsFile ? settingsFromFile(settingsFile, cwd) : settingsFromEslint();
  const [tsconfig] = tsconfigsAbove(cwd);
  const root = tsconfig ? folderOf(tsconfig) : cwd;

  progress("Reading settings");
  const { files, passedOver } = listFiles(cwd);
  const listed = new Set<string>();
  for (const file of files.filter((path) => SCRIPT_FILE.test(path))) {
    for (const path of (await settings.of(file))?.servers ?? []) listed.add(path);
  }

  progress("Reading routes");
  const found = [...(tsconfig ? [tsconfig] : []), ...(listed.size ? [] : findServers(root))];
  const byConfig = new Map<string, Server>();
  for (const server of [
    ...found.flatMap((path) => serversAt(path, readSettings())),
    ...listedServers({ servers: [...listed] }, cwd),
  ]) {
    byConfig.set(server.config.path, await withSettings(server, settings));
  }
  const servers = distinctServers([...byConfig.values()]);
  if (!servers.length) {
    if (!tsconfig) {
      throw new Error(
        `There is no tsconfig.json in ${cwd}, and no server below it. Run the command in the server's folder, or list its tsconfig in the setting "servers".`,
      );
    }
    // Its controllers may still be named in calls of a home-grown helper.
    servers.push(serverAt(tsconfig, readSettings()));
  }
  return { cwd, root, files, passedOver, servers, hasNoServer: !byConfig.size, settings };
}
