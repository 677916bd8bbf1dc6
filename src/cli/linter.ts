import { ESLint, type Linter } from "eslint";
import { absolutePath } from "../disk/paths.js";
import plugin from "../index.js";
import type { Settings } from "../settings.js";

export function isOurs({ ruleId }: Linter.LintMessage): boolean {
  return !!ruleId?.startsWith("safe-url/");
}

/** A config for just the files that a test accepts. ESLint takes a function there, but has no type for one. */
export function forFiles(accepts: (file: string) => boolean, config: Linter.Config): Linter.Config {
  const matcher = (path: string): boolean => accepts(absolutePath(path));
  return { ...config, files: [matcher as unknown as string] };
}

/** Configs that give each file its settings. */
export function settingsConfigs(byFile: ReadonlyMap<string, Settings>): Linter.Config[] {
  return [...new Set(byFile.values())].map((settings) =>
    forFiles((file) => byFile.get(file) === settings, { settings: { "safe-url": settings } }),
  );
}

/** An ESLint that runs our rules alone, whatever config or comments the project has for others. */
export function createEslint(
  root: string,
  configs: readonly Linter.Config[],
  {
    fix = false,
    plugin: own = plugin,
  }: { fix?: ESLint.Options["fix"]; plugin?: ESLint.Plugin } = {},
): ESLint {
  return new ESLint({
    cwd: root,
    overrideConfigFile: true,
    overrideConfig: [
      { plugins: { "safe-url": own }, linterOptions: { reportUnusedDisableDirectives: "off" } },
      ...configs,
    ],
    ruleFilter: ({ ruleId }) => ruleId.startsWith("safe-url"),
    warnIgnored: false,
    fix,
  });
}

/**
 * Our reports in a result. Comments about other plugins' rules are no fault here. Fixes are left
 * out, as formatters would point to a `--fix` that the command does not have.
 */
export function ourReports(result: ESLint.LintResult): ESLint.LintResult {
  const messages = result.messages
    // ESLint itself reports a comment that it cannot read, and a file that a language refuses.
    .filter((message) => isOurs(message) || message.message.startsWith("Parsing error"))
    .map((message) => ({ ...message, fix: undefined }));
  const errors = messages.filter(({ severity }) => severity === 2);
  return Object.assign(result, {
    messages,
    errorCount: errors.length,
    fatalErrorCount: errors.filter(({ fatal }) => fatal).length,
    warningCount: messages.length - errors.length,
    fixableErrorCount: 0,
    fixableWarningCount: 0,
  });
}
