// Which links a comment or a suppression covers, whether or not they are dead today.
import type { Rule } from "eslint";
import { absolutePath } from "../disk/paths.js";
import plugin from "../index.js";
import { type LedgerEntry, muted } from "../ledger/entry.js";
import type { Ledger, LinkSource } from "../ledger/ledger.js";
import { engineByName } from "../views/engines.js";
import { createEslint, forFiles } from "./linter.js";
import { createParser, mayHaveDirective } from "./parser.js";
import type { Suppressions } from "./suppressions.js";

function ruleOf({ kind }: LedgerEntry): "no-dead-request" | "no-dead-url" {
  return kind === "request" ? "no-dead-request" : "no-dead-url";
}

/** Stand-ins for the rules report every link, and ESLint decides which of those reports get through. */
async function underComments(
  ledger: Ledger,
  sources: readonly LinkSource[],
  root: string,
): Promise<Set<LedgerEntry>> {
  const standIn = (name: ReturnType<typeof ruleOf>): Rule.RuleModule => ({
    meta: { schema: plugin.rules[name].meta?.schema ?? [] },
    create: (context) => ({
      [context.sourceCode.ast.type]() {
        const entries = ledger.get(absolutePath(context.filename)) ?? [];
        for (const [index, entry] of entries.entries()) {
          if (ruleOf(entry) === name) {
            context.report({
              loc: { line: entry.line, column: entry.column - 1 },
              message: String(index),
            });
          }
        }
      },
    }),
  });
  const covered = new Set<LedgerEntry>();
  const commented = sources.filter(
    ({ file, text }) => ledger.get(file)?.length && mayHaveDirective(text),
  );
  if (!commented.length) return covered;

  const silent: Rule.RuleModule = { meta: { schema: false }, create: () => ({}) };
  const rules = {
    ...Object.fromEntries(Object.keys(plugin.rules).map((name) => [name, silent])),
    "no-dead-url": standIn("no-dead-url"),
    "no-dead-request": standIn("no-dead-request"),
  };
  const eslint = createEslint(
    root,
    [
      forFiles((file) => !engineByName(file), {
        languageOptions: { parser: createParser(() => undefined) },
      }),
      forFiles((file) => !!engineByName(file), { language: "safe-url/view" }),
      { rules: { "safe-url/no-dead-url": "error", "safe-url/no-dead-request": "error" } },
    ],
    { plugin: { ...plugin, rules } },
  );
  for (const { file, text } of commented) {
    const [result] = await eslint.lintText(text, { filePath: file });
    const shown = new Set(result?.messages.map(({ message }) => message));
    for (const [index, entry] of ledger.get(file)?.entries() ?? []) {
      if (!shown.has(String(index))) covered.add(entry);
    }
  }
  return covered;
}

/** A dead link is suppressed while its file has no more than it is allowed. So is the next to break, while it has fewer. */
function underSuppressions(
  entries: readonly LedgerEntry[],
  suppressions: Suppressions,
): LedgerEntry[] {
  return entries.map((entry) => {
    const allowed = suppressions.allowance(entry.file, `safe-url/${ruleOf(entry)}`);
    if (!allowed || (entry.state !== "dead" && entry.state !== "live")) return entry;
    const dead = entries.filter(
      (other) => other.state === "dead" && ruleOf(other) === ruleOf(entry),
    );
    const ifBroken = dead.length + (entry.state === "live" ? 1 : 0);
    return ifBroken <= allowed ? muted(entry, "eslint-suppressions.json covers it.") : entry;
  });
}

export async function withMuting(
  ledger: Ledger,
  sources: readonly LinkSource[],
  root: string,
  suppressions: Suppressions,
): Promise<LedgerEntry[]> {
  const covered = await underComments(ledger, sources, root);
  return [...ledger.values()].flatMap((entries) =>
    underSuppressions(
      entries.map((entry) =>
        covered.has(entry) ? muted(entry, "An ESLint comment covers it.") : entry,
      ),
      suppressions,
    ),
  );
}
