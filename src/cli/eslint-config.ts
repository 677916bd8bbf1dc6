// Settings from the project's ESLint config. Only the project's own ESLint can load that, and
// loading runs it and all its plugins, so a config that does not use ours is left alone.
import { createRequire } from "node:module";
import type { ESLint } from "eslint";
import { memoized } from "../collections/cached.js";
import { isFile, readText } from "../disk/files.js";
import { manifestIn } from "../disk/packages.js";
import { folderOf, foldersAbove, joinPath } from "../disk/paths.js";

const FLAT_CONFIGS = ["js", "mjs", "cjs", "ts", "mts", "cts"].map((end) => `eslint.config.${end}`);
const LEGACY_CONFIGS = [".js", ".cjs", ".yaml", ".yml", ".json", ""].map(
  (end) => `.eslintrc${end}`,
);
const SHARED_CONFIG = /^\.|^@[^/]+(\/|$)|eslint-config/;

interface EslintModule {
  readonly ESLint: typeof ESLint;
  /** From ESLint 8.57 on. */
  readonly loadESLint?: (options: { useFlatConfig: boolean }) => Promise<typeof ESLint>;
}

const configIn = memoized((folder): string | undefined => {
  const file = [...FLAT_CONFIGS, ...LEGACY_CONFIGS]
    .map((name) => joinPath(folder, name))
    .find(isFile);
  return file ?? (manifestIn(folder)?.eslintConfig ? joinPath(folder, "package.json") : undefined);
});

/** The file of a config that another may build on: the user's own, or a shared config's package. */
function sharedConfig(name: string, from: string): string | undefined {
  if (!SHARED_CONFIG.test(name)) return undefined;
  try {
    const path = createRequire(from).resolve(name);
    return !path.includes("node_modules") || path.includes("eslint-config") ? path : undefined;
  } catch {
    // Most strings in a config name no module.
    return undefined;
  }
}

const usesPlugin = memoized((config): boolean => {
  const files = new Set([config]);
  for (const file of files) {
    const text = file.endsWith("package.json")
      ? JSON.stringify(manifestIn(folderOf(file))?.eslintConfig ?? {})
      : (readText(file) ?? "");
    if (text.includes("safe-url")) return true;
    for (const [, name = ""] of text.matchAll(/["']([^"'\s*]+)["']/g)) {
      const shared = sharedConfig(name, file);
      if (shared) files.add(shared);
    }
  }
  return false;
});

/** The nearest ESLint config above a folder, if it or one that it builds on mentions this plugin. */
export function configUsingPlugin(folder: string): string | undefined {
  for (const above of foldersAbove(folder)) {
    const config = configIn(above);
    if (config && usesPlugin(config)) return config;
    // A flat config stands alone, while .eslintrc files add up.
    if (config && isFlat(config)) break;
  }
  return undefined;
}

function isFlat(config: string): boolean {
  return FLAT_CONFIGS.some((name) => config.endsWith(name));
}

/** Gives `settings["safe-url"]` for a file, unchecked. Either step throws if the config cannot be loaded. */
export async function loadConfig(config: string): Promise<(file: string) => Promise<unknown>> {
  const theirs = createRequire(config)("eslint") as EslintModule;
  const Linter = (await theirs.loadESLint?.({ useFlatConfig: isFlat(config) })) ?? theirs.ESLint;
  const eslint = new Linter({ cwd: folderOf(config) });
  return async (file) => {
    const found = (await eslint.calculateConfigForFile(file)) as
      { settings?: Record<string, unknown> } | undefined;
    return found?.settings?.["safe-url"];
  };
}
