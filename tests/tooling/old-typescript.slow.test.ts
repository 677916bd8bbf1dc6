import { createRequire } from "node:module";
import { ESLint, type Linter } from "eslint";
import type ts from "typescript";
import tseslint from "typescript-eslint";
import { expect, it } from "vitest";
import plugin from "../../src/index.js";
import { output } from "../support/project.js";
import { starterProject } from "./command.js";

it("says once that it cannot read the trees of TypeScript 4.9", async () => {
  const project = starterProject({ "old/package.json": "{}" });
  const packages = ["typescript@4.9.5", "@typescript-eslint/typescript-estree@5.62.0"];
  await output(
    "npm",
    ["install", "--prefer-offline", "--no-audit", "--ignore-scripts", ...packages],
    project.path("old"),
  );
  const estree = createRequire(project.path("old/index.js"))(
    "@typescript-eslint/typescript-estree",
  ) as {
    parseAndGenerateServices(
      text: string,
      options: object,
    ): { ast: object; services: { program: ts.Program } };
  };
  const options = {
    project: project.path("tsconfig.json"),
    range: true,
    loc: true,
    tokens: true,
    comment: true,
  };
  const parser = {
    parseForESLint(text: string, { filePath }: { filePath: string }) {
      const { ast, services } = estree.parseAndGenerateServices(text, { ...options, filePath });
      // ESLint's own analysis of scopes knows no TypeScript.
      const { scopeManager } = tseslint.parser.parseForESLint(text) as { scopeManager: unknown };
      return { ast, services, scopeManager };
    },
  } as unknown as Linter.Parser;
  const overrideConfig = { ...plugin.configs.recommended, languageOptions: { parser } };
  const results = await new ESLint({
    cwd: project.directory,
    overrideConfigFile: true,
    overrideConfig,
  }).lintFiles(["src"]);
  expect(results.flatMap(({ messages }) => messages.map(({ message }) => message))).toEqual([
    expect.stringContaining("runs on another version of TypeScript"),
  ]);
});
