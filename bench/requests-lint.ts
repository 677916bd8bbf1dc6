// One lint of a generated front end, in a process of its own. Prints its figures as JSON.
import { ESLint } from "eslint";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

export interface Figures {
  /** Milliseconds: the whole lint, and our rule's share of it. */
  readonly total: number;
  readonly rule: number;
  readonly reports: number;
}

const RULE = "safe-url/no-dead-request";
const [cwd] = process.argv.slice(2);
const built = new URL("../dist/index.mjs", import.meta.url).href;
const { default: safeUrl } = (await import(built)) as typeof import("../src/index.js");

const eslint = new ESLint({
  cwd,
  stats: true,
  overrideConfigFile: true,
  overrideConfig: defineConfig({
    files: ["**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked, safeUrl.configs.requests],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: cwd } },
    settings: { "safe-url": { servers: ["server/tsconfig.json"] } },
  }),
});

const start = performance.now();
const results = await eslint.lintFiles(["web/src"]);
const figures: Figures = {
  total: performance.now() - start,
  rule: results
    .flatMap(({ stats }) => stats?.times.passes ?? [])
    .reduce((sum, { rules }) => sum + (rules?.[RULE]?.total ?? 0), 0),
  reports: results.flatMap(({ messages }) => messages).filter(({ ruleId }) => ruleId === RULE)
    .length,
};
console.log(JSON.stringify(figures));
