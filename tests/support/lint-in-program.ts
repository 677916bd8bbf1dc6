import { dirname } from "node:path";
import { Linter, type Rule } from "eslint";
import type ts from "typescript";
import tseslint from "typescript-eslint";

/** The reports of one rule on a file of a program, which spares the parser making its own. */
export function lintInProgram(
  program: ts.Program,
  fileName: string,
  rule: unknown,
  ...options: unknown[]
) {
  const cwd = dirname(fileName);
  const config: Linter.Config = {
    files: ["**/*.ts"],
    languageOptions: {
      parser: tseslint.parser,
      parserOptions: { programs: [program], tsconfigRootDir: cwd },
    },
    plugins: { own: { rules: { rule: rule as Rule.RuleModule } } },
    rules: { "own/rule": ["error", ...options] },
  };
  return new Linter({ cwd }).verify(program.getSourceFile(fileName)?.text ?? "", config, fileName);
}
