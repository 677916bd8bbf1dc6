import type { ESLint, Linter } from "eslint";
import { toNativePath } from "../disk/paths.js";
import plugin from "../index.js";
import type { Ledger, LinkSource } from "../ledger/ledger.js";
import { CALLS } from "../lint/inspect.js";
import { DECLARATIONS } from "../lint/routing-subject.js";
import { SHADOWED_ROUTES } from "../lint/shadowed-routes.js";
import { openAccounts } from "./accounts.js";
import type { CheckOptions } from "./arguments.js";
import { loadFormat } from "./formats/formatter.js";
import { createEslint, forFiles, ourReports, settingsConfigs } from "./linter.js";
import { createParser } from "./parser.js";
import type { Repository } from "./repository.js";
import type { Selection } from "./selection.js";
import { summarize } from "./summary.js";
import { counted, print, progress, shortPath, tell } from "./terminal.js";
import { unreadableIn } from "./unreadable.js";

/** The rules that report links which work. */
const HARD_CODED = ["safe-url/no-hardcoded-url", "safe-url/no-string-action"];

function configsFor({ sources, tests }: Selection, options: CheckOptions): Linter.Config[] {
  const { recommended, requests, views } = plugin.configs;
  const byFile = new Map(sources.map((source) => [source.file, source]));
  const where = (test: (source: LinkSource) => unknown, config: Linter.Config): Linter.Config =>
    forFiles((file) => byFile.has(file) && !!test(byFile.get(file) as LinkSource), config);
  const parser = createParser((fileName) => byFile.get(fileName)?.project?.program);
  const deadUrls = { reportUnreadable: options.isStrict, reportUnserved: options.reportUnserved };
  return [
    where(({ isView }) => !isView, { languageOptions: { parser } }),
    where(({ project }) => project, {
      ...recommended,
      rules: { ...recommended.rules, "safe-url/no-dead-url": ["error", deadUrls] },
    }),
    // A test spells its URLs out on purpose, and `migrate` leaves it alone.
    where(({ file }) => options.isDeadOnly || tests.has(file), {
      rules: Object.fromEntries(HARD_CODED.map((name) => [name, "off"])),
    }),
    where(({ isScript }) => isScript, requests),
    where(({ isView }) => isView, views),
    ...settingsConfigs(new Map(sources.map(({ file, settings }) => [file, settings]))),
  ];
}

function cleanResult(filePath: string): ESLint.LintResult {
  const counts = {
    errorCount: 0,
    fatalErrorCount: 0,
    warningCount: 0,
    fixableErrorCount: 0,
    fixableWarningCount: 0,
  };
  return {
    filePath: toNativePath(filePath),
    messages: [],
    suppressedMessages: [],
    ...counts,
    usedDeprecatedRules: [],
  };
}

/** ESLint takes longer to set up for a file than most files take to read, so it sees only those that it could report in. */
function mayBeReported(
  { file, text, settings, project, isView }: LinkSource,
  ledger: Ledger,
  { isStrict }: CheckOptions,
): boolean {
  if (
    isView ||
    ledger.get(file)?.some(({ state }) => state === "dead") ||
    text.includes("safe-url/")
  ) {
    return true;
  }
  const tree = project?.program.getSourceFile(file);
  const subjects = [CALLS, SHADOWED_ROUTES, DECLARATIONS];
  return (
    !!tree &&
    (isStrict ||
      !!ledger.get(file)?.length ||
      subjects.some(({ candidates }) => candidates(settings, tree).length))
  );
}

function nextSteps(
  results: readonly ESLint.LintResult[],
  unchecked: number,
  { maxUnchecked }: CheckOptions,
  written: string | undefined,
): string[] {
  const ruleIds = results.flatMap(({ messages }) => messages.map(({ ruleId }) => ruleId ?? ""));
  const steps = [
    !!written && `Wrote ${shortPath(written)}. Commit it.`,
    ruleIds.some((id) => HARD_CODED.includes(id)) &&
      '"safe-url migrate" rewrites hard-coded URLs to typed calls, and --dead-only leaves them out.',
    ruleIds.some((id) => !HARD_CODED.includes(id)) &&
      "Mend what is reported, or pass --suppress-all once, to fail only on new reports.",
  ].filter((step) => step !== false);
  const limit =
    unchecked > maxUnchecked
      ? `${counted(unchecked, "unchecked link")} ${unchecked === 1 ? "is" : "are"} more than --max-unchecked ${String(maxUnchecked)} allows.`
      : undefined;
  const hold =
    unchecked && maxUnchecked === Infinity
      ? `In CI, --max-unchecked ${String(unchecked)} keeps that number from growing.`
      : undefined;
  return [steps.join(" "), limit ?? hold ?? ""].filter(Boolean);
}

export async function check(repository: Repository, options: CheckOptions): Promise<boolean> {
  const accounts = await openAccounts(repository, options);
  const { sources, ledger, suppressions, passedOver } = accounts;
  const eslint = createEslint(repository.root, configsFor(accounts, options));
  const format = await loadFormat(eslint, options.format);

  const all: ESLint.LintResult[] = [];
  for (const source of sources) {
    const { file, text } = source;
    progress(`Checking ${shortPath(file)}`);
    const [result] = mayBeReported(source, ledger, options)
      ? await eslint.lintText(text, { filePath: file })
      : [];
    all.push(result ? ourReports(result) : cleanResult(file));
  }
  if (options.suppressesAll) {
    suppressions.suppressAll(
      all,
      (id) => id.startsWith("safe-url/") && !(options.isDeadOnly && HARD_CODED.includes(id)),
    );
  }
  const results = all.map((result) => suppressions.apply(result));
  const formatted = await format(results);
  if (formatted) print(formatted);

  const entries = await accounts.entries();
  const unchecked = entries.filter(({ state }) => state === "unchecked").length;
  const obstacles = unreadableIn(repository);
  const written = options.suppressesAll ? suppressions.path : undefined;
  tell(
    [
      ...summarize(repository, entries, obstacles, passedOver),
      ...nextSteps(results, unchecked, options, written),
    ].join("\n"),
  );
  const isComplete = !options.isStrict || !obstacles.length;
  return (
    isComplete &&
    unchecked <= options.maxUnchecked &&
    results.every(({ errorCount }) => !errorCount)
  );
}
