// One lint of a generated project, in a process of its own. Prints its figures as JSON.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ESLint, type Linter } from "eslint";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";
import { median } from "./median.js";

export interface Figures {
  /** Milliseconds: the whole lint, or the parser's share of one edit. */
  readonly total: number;
  /** Milliseconds in our rules, or in `no-floating-promises` where it runs alone. */
  readonly rules: number;
  readonly fixes: number;
  readonly peakKilobytes: number;
}

export type Mode = "with" | "without" | "ours alone" | "no-floating-promises" | "edit";

const [cwd, mode, edited = ""] = process.argv.slice(2) as [string, Mode, string?];
const built = new URL("../dist/index.mjs", import.meta.url).href;
const ours = async (): Promise<Linter.Config> =>
  ((await import(built)) as typeof import("../src/index.js")).default.configs.strict;
const theirs = tseslint.configs.recommendedTypeChecked;
const FLOATING = "@typescript-eslint/no-floating-promises";

const eslint = new ESLint({
  cwd,
  stats: true,
  overrideConfigFile: true,
  overrideConfig: defineConfig(
    tseslint.configs.base,
    {
      files: ["**/*.ts"],
      languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: cwd } },
    },
    mode === "with" || mode === "without" ? theirs : [],
    mode === "no-floating-promises"
      ? { rules: { [FLOATING]: "error" } }
      : mode === "without"
        ? []
        : await ours(),
  ),
});

function figuresOf(results: ESLint.LintResult[], total?: number): Figures {
  const passes = results.flatMap(({ stats }) => stats?.times.passes ?? []);
  const isCounted = (id: string): boolean =>
    mode === "no-floating-promises" ? id === FLOATING : id.startsWith("safe-url/");
  return {
    total: total ?? passes.reduce((sum, { parse }) => sum + (parse?.total ?? NaN), 0),
    rules: passes
      .flatMap(({ rules = {} }) => Object.entries(rules))
      .reduce((sum, [id, time]) => sum + (isCounted(id) ? time.total : 0), 0),
    fixes: results
      .flatMap(({ messages }) => messages)
      .filter(({ ruleId, fix }) => fix && isCounted(ruleId ?? "")).length,
    peakKilobytes: process.resourceUsage().maxRSS,
  };
}

/** Types into one file, and after each edit lints a file with links again. */
async function afterEdits(): Promise<Figures> {
  const [filePath = "", linker = ""] = [edited, "links0.ts"].map((name) => join(cwd, "src", name));
  const text = readFileSync(filePath, "utf8");
  const runs: Figures[] = [];
  for (let edit = 0; edit < 41; edit++) {
    const results = await eslint.lintText(`${text}export const edit = ${String(edit)};\n`, {
      filePath,
    });
    runs.push(
      figuresOf(
        filePath === linker ? results : [...results, ...(await eslint.lintFiles([linker]))],
      ),
    );
  }
  const middle = (key: keyof Figures): number => median(runs.map((run) => run[key]));
  return {
    total: middle("total"),
    rules: middle("rules"),
    fixes: middle("fixes"),
    peakKilobytes: middle("peakKilobytes"),
  };
}

const start = performance.now();
console.log(
  JSON.stringify(
    mode === "edit"
      ? await afterEdits()
      : figuresOf(await eslint.lintFiles(["src"]), performance.now() - start),
  ),
);
