import { memoized } from "../collections/cached.js";
import { readText, statOf } from "../disk/files.js";
import { matchesAny } from "../disk/gitignore.js";
import { absolutePath, folderOf } from "../disk/paths.js";
import { type Settings, readSettings } from "../settings.js";
import { configUsingPlugin, loadConfig } from "./eslint-config.js";
import { messageOf, shortPath } from "./terminal.js";

export interface SettingsSource {
  /** The settings that apply to a file, if any do. Their `servers` are absolute. */
  readonly of: (file: string) => Promise<Settings | undefined>;
  /** Whether the setting `ignores` leaves a file out. */
  readonly ignores: (file: string) => Promise<boolean>;
  /** What the user should know about settings that could not be had. */
  readonly notes: readonly string[];
}

function checked(raw: unknown, source: string, base: string): Settings {
  try {
    const settings = readSettings(raw);
    const servers = settings.servers?.map((path) => absolutePath(base, path));
    return servers ? readSettings({ ...settings, servers }) : settings;
  } catch (error) {
    throw new Error(`In ${shortPath(source)}: ${messageOf(error)}`, { cause: error });
  }
}

function readJson(path: string): unknown {
  const text = readText(path);
  if (text === undefined) {
    throw new Error(
      `The settings file ${shortPath(path)} ${statOf(path) ? "cannot be read" : "does not exist"}.`,
    );
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    const fault = `cannot be read as JSON: ${messageOf(error)}`;
    throw new Error(`The settings file ${shortPath(path)} ${fault}`, { cause: error });
  }
}

export function settingsFromFile(path: string, cwd: string): SettingsSource {
  const file = absolutePath(cwd, path);
  const settings = checked(readJson(file), file, cwd);
  return {
    of: () => Promise.resolve(settings),
    ignores: (other) => Promise.resolve(matchesAny(settings.ignores, cwd, other)),
    notes: [],
  };
}

/** Settings from whichever ESLint config covers each file. */
export function settingsFromEslint(): SettingsSource {
  const notes: string[] = [];
  const configs = new Map<string, string | undefined>();
  const loaded = new Map<string, ReturnType<typeof loadConfig>>();
  const uninstalled = new Set<string>();

  async function rawSettings(file: string, config: string): Promise<unknown> {
    try {
      const loading = loaded.get(config) ?? loadConfig(config);
      loaded.set(config, loading);
      const settingsOf = await loading;
      return await settingsOf(file);
    } catch (error) {
      const [reason = ""] = messageOf(error).split("\n");
      const fault = `${shortPath(config)} cannot be loaded for its settings (${reason}). Mend that, or pass --settings <file.json>.`;
      if (!/MODULE_NOT_FOUND$/.test((error as NodeJS.ErrnoException | null)?.code ?? "")) {
        throw new Error(fault, { cause: error });
      }
      // The command also serves projects that are not installed.
      uninstalled.add(config);
      notes.push(fault);
      return undefined;
    }
  }

  const of = memoized(async (file): Promise<Settings | undefined> => {
    const folder = folderOf(file);
    if (!configs.has(folder)) configs.set(folder, configUsingPlugin(folder));
    const config = configs.get(folder);
    if (!config || uninstalled.has(config)) return undefined;
    const raw = await rawSettings(file, config);
    return raw === undefined ? undefined : checked(raw, config, folderOf(config));
  });

  async function ignores(file: string): Promise<boolean> {
    const settings = await of(file);
    return matchesAny(settings?.ignores, folderOf(configs.get(folderOf(file)) ?? file), file);
  }

  return { of, ignores, notes };
}
