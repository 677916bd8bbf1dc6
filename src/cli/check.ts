import { readFileSync } from "node:fs";
import type { ESLint, Linter, Rule } from "eslint";
import { isFile } from "../disk/files.js";
import { joinPath } from "../disk/paths.js";
import plugin from "../index.js";
import { CALLS, inspect } from "../lint/inspect.js";
import { linksAnd } from "../lint/links.js";
import type { CheckOptions } from "./arguments.js";
import { createEslint, forFiles, ourReports, settingsConfigs } from "./linter.js";
import { createParser } from "./parser.js";
import type { Repository } from "./repository.js";
import { type Selection, select } from "./selection.js";
import { summarize } from "./summary.js";
import { print, progress, shortPath, tell } from "./terminal.js";

/** A rule that only counts what the others are handed. */
function counter(add: (links: number) => void): Linter.Config {
  const links: Rule.RuleModule = {
    create(context) {
      const inspection = inspect(context as unknown as Parameters<typeof inspect>[0]);
      add(
        inspection
          ? inspection.itemsOf(linksAnd(false)).length + inspection.itemsOf(CALLS).length
          : 0,
      );
      return {};
    },
  };
  return {
    plugins: { "safe-url-summary": { rules: { links } } },
    rules: { "safe-url-summary/links": "error" },
  };
}

function configsFor(
  { programs, tests, scripts, settings }: Selection,
  isStrict: boolean,
): Linter.Config[] {
  const { recommended, requests, views } = plugin.configs;
  const isCode = (file: string): boolean => programs.has(file);
  const parser = createParser((fileName) => programs.get(fileName));
  return [
    forFiles((file) => isCode(file) || scripts.has(file), { languageOptions: { parser } }),
    forFiles(isCode, recommended),
    forFiles(isCode, {
      rules: { "safe-url/no-dead-url": ["error", { reportUnreadable: isStrict }] },
    }),
    // A test spells its URLs out on purpose, and `migrate` leaves it alone.
    forFiles((file) => tests.has(file), {
      rules: { "safe-url/no-hardcoded-url": "off", "safe-url/no-string-action": "off" },
    }),
    forFiles((file) => scripts.has(file), requests),
    views,
    ...settingsConfigs(settings),
  ];
}

async function loadFormatter(eslint: ESLint, name: string): Promise<ESLint.Formatter> {
  try {
    return await eslint.loadFormatter(name.startsWith(".") ? joinPath(process.cwd(), name) : name);
  } catch (error) {
    const reason =
      (error as NodeJS.ErrnoException).code === "ERR_MODULE_NOT_FOUND"
        ? "Give stylish, json, json-with-metadata, html, an installed formatter or a file's path."
        : (error as Error).message.replaceAll("\n", " ");
    throw new Error(`The formatter "${name}" cannot be loaded. ${reason}`, { cause: error });
  }
}

export async function check(repository: Repository, options: CheckOptions): Promise<boolean> {
  const selection = await select(repository, options.patterns);
  const { files, programs } = selection;
  let linksInCode = 0;
  const count = counter((links) => (linksInCode += links));
  const eslint = createEslint(
    repository.root,
    [...configsFor(selection, options.isStrict), forFiles((file) => programs.has(file), count)],
    { applySuppressions: isFile(joinPath(repository.root, "eslint-suppressions.json")) },
  );
  const formatter = await loadFormatter(eslint, options.format);

  const results: ESLint.LintResult[] = [];
  for (const [index, filePath] of files.entries()) {
    progress(`Checking ${String(index + 1)} of ${String(files.length)}: ${shortPath(filePath)}`);
    const text =
      programs.get(filePath)?.getSourceFile(filePath)?.text ?? readFileSync(filePath, "utf8");
    results.push(...(await eslint.lintText(text, { filePath })).map(ourReports));
  }

  const formatted = await formatter.format(results);
  if (formatted) print(formatted);
  const { lines, isComplete } = summarize(repository, selection, results, linksInCode);
  tell(lines.join("\n"));
  return results.every(({ errorCount }) => !errorCount) && (isComplete || !options.isStrict);
}
