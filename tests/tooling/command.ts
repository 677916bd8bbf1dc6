import { readFileSync, readdirSync } from "node:fs";
import { join, relative } from "node:path";
import type { ESLint } from "eslint";
import { ROOT } from "../support/paths.js";
import { DECORATORS, type Files, TestProject, exec } from "../support/project.js";
import { nestStarter } from "./nest-starter.js";

export const COMMAND = join(ROOT, "dist/cli/main.cjs");

/** Runs the built command. */
export function safeUrl(cwd: string, ...args: string[]) {
  return exec(process.execPath, [COMMAND, ...args], cwd);
}

/** What `check` reports, as `file:line rule`, beside its exit code and summary. */
export async function check(cwd: string, ...args: string[]) {
  const { code, stdout, stderr } = await safeUrl(cwd, "check", "--format", "json", ...args);
  if (code === 2) throw new Error(stderr);
  const reports = (JSON.parse(stdout) as ESLint.LintResult[]).flatMap(({ filePath, messages }) =>
    messages.map(
      ({ line, ruleId }) =>
        `${relative(cwd, filePath)}:${String(line)} ${ruleId?.replace("safe-url/", "") ?? ""}`,
    ),
  );
  return { code, reports, summary: stderr };
}

/** The starter app with more files. Its own configs keep this repository's from applying to it. */
export function starterProject(files: Files = {}, type: "module" | "commonjs" = "module") {
  return new TestProject(
    {
      ...nestStarter(type === "module" ? ".js" : ""),
      "package.json": JSON.stringify({ type, dependencies: { "safe-url-runtime": "*" } }),
      "eslint.config.mjs": "export default [];\n",
      ".prettierrc": '{ "singleQuote": true }',
      ...files,
    },
    { compilerOptions: DECORATORS },
  );
}

/** The bytes of every file below a folder. */
export function contentsOf(folder: string) {
  return Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => join(parentPath, name))
      .map((path) => [relative(folder, path), readFileSync(path, "latin1")]),
  );
}
