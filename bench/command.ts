// `safe-url check` against a type-aware ESLint run, each as the whole process that a user waits for.
import { spawnSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { ESLint } from "eslint";
import { type Shape, generate } from "./generate.js";
import { RUNS, medians } from "./median.js";

const ROOT = join(import.meta.dirname, "..");
const PROJECT = join(ROOT, "bench/.scratch/command");

const SHAPES: readonly Shape[] = [
  { files: 200, controllers: 50, links: 60 },
  { files: 2000, controllers: 500, links: 600 },
];

/** Nest's starter lints with these type-checked rules. */
const CONFIG = `import tseslint from "typescript-eslint";
import safeUrl from ${JSON.stringify(pathToFileURL(join(ROOT, "dist/index.mjs")).href)};
export default [
  ...tseslint.configs.recommendedTypeChecked,
  safeUrl.configs.recommended,
  { languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } } },
];\n`;

/** The milliseconds that a command takes to report each of the links. */
function time(links: number, script: string, ...args: string[]): number {
  const start = performance.now();
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [join(ROOT, script), ...args, "--format", "json"],
    { cwd: PROJECT, encoding: "utf8", maxBuffer: Infinity },
  );
  const elapsed = performance.now() - start;
  const reports = (JSON.parse(stdout || "[]") as ESLint.LintResult[])
    .flatMap(({ messages }) => messages)
    .filter(({ ruleId }) => /no-(hardcoded-url|string-action)$/.test(ruleId ?? ""));
  if (reports.length !== links) {
    throw new Error(`${script} reported ${String(reports.length)} of ${String(links)}. ${stderr}`);
  }
  return elapsed;
}

export function command(): void {
  for (const shape of SHAPES) {
    generate(PROJECT, shape);
    writeFileSync(join(PROJECT, "eslint.config.js"), CONFIG);
    const { check, eslint } = medians(
      Array.from({ length: RUNS }, () => ({
        check: time(shape.links, "dist/cli/main.cjs", "check"),
        eslint: time(shape.links, "node_modules/eslint/bin/eslint.js", "src"),
      })),
    );
    const measure = `${shape.files.toLocaleString("en")} files: safe-url check / type-aware ESLint`;
    console.log(
      `${measure.padEnd(58)}${`${(check / eslint).toFixed(2)}x`.padEnd(12)}${check.toFixed(0)} / ${eslint.toFixed(0)} ms`,
    );
  }
  rmSync(PROJECT, { recursive: true, force: true });
}
