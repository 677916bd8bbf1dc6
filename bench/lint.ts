// One lint of a generated project, in a process of its own. Prints its figures as JSON.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ESLint, type Linter } from "eslint";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";
import { medians } from "./median.js";

export interface Figures {
  /** Milliseconds: the whole lint, or the parser's share of one edit. */
  readonly total: number;
  /** Milliseconds in our rules, or in `no-floating-promises` where it runs alone. */
  readonly rules: number;
  readonly fixes: number;
  readonly peakMegabytes: number;
  /** The heap after a full collection, which varies far less than the peak. */
  readonly keptMegabytes: number;
}

export type Mode = "with" | "without" | "ours alone" | "no-floating-promises" | "edit";

const [cwd, mode, edited = ""] = process.argv.slice(2) as [string, Mode, string?];
const built = new URL("../dist/index.mjs", import.meta.url).href;
const ours = async (): Promise<Linter.Config> =>
  ((await import(built)) as typeof import("../src/index.js")).default.configs.recommended;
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
    peakMegabytes: process.resourceUsage().maxRSS / 1024,
    keptMegabytes: process.memoryUsage().heapUsed / 2 ** 20,
  };
}

/** Types into one file and lints it. After a controller, a file that links to it is linted too. */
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
        text.includes("@Controller")
          ? [...results, ...(await eslint.lintFiles([linker]))]
          : results,
      ),
    );
  }
  return medians(runs);
}

async function wholeLint(): Promise<Figures> {
  const start = performance.now();
  const results = await eslint.lintFiles(["src"]);
  const total = performance.now() - start;
  globalThis.gc?.();
  return figuresOf(results, total);
}

console.log(JSON.stringify(await (mode === "edit" ? afterEdits() : wholeLint())));
