import { RuleTester } from "@typescript-eslint/rule-tester";
import { afterAll, describe, it } from "vitest";
import { DECORATORS, type Files, TestProject } from "./project.js";

RuleTester.afterAll = afterAll;
RuleTester.describe = describe;
RuleTester.it = it;

/** A tester whose cases are `src/file.ts` in a project with these other files. */
export function ruleTesterFor(files: Files) {
  const project = new TestProject(
    { ...files, "src/file.ts": "" },
    { compilerOptions: { ...DECORATORS, types: [] } },
  );
  return new RuleTester({
    defaultFilenames: { ts: project.path("src/file.ts"), tsx: project.path("src/file.tsx") },
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: project.directory },
    },
  });
}

/** The location of the last `token` in `code`, to check a squiggle against. */
export function at(code: string, token: string) {
  const lines = code.slice(0, code.lastIndexOf(token)).split("\n");
  const column = (lines.at(-1)?.length ?? 0) + 1;
  return { line: lines.length, column, endLine: lines.length, endColumn: column + token.length };
}
