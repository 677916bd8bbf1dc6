import type { TSESLint } from "@typescript-eslint/utils";
import { beginLint } from "../disk/freshness.js";
import { matchesAny } from "../disk/gitignore.js";
import { absolutePath } from "../disk/paths.js";
import { type Settings, readSettings } from "../settings.js";

export type Context = Readonly<TSESLint.RuleContext<string, readonly unknown[]>>;

const started = new WeakSet();

/** Notes that a file is being linted, once for all its rules, and gives its settings. Throws if those are bad. */
export function startLint({ sourceCode, filename, settings }: Context): Settings {
  if (!started.has(sourceCode)) beginLint(filename);
  started.add(sourceCode);
  return readSettings(settings["safe-url"]);
}

/** Whether the setting `ignores` leaves the linted file out. */
export function isLeftOut({ settings, cwd, filename }: Context): boolean {
  return matchesAny(readSettings(settings["safe-url"]).ignores, cwd, absolutePath(cwd, filename));
}
