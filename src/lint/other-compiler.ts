// Each version of TypeScript numbers its kinds of node anew, so the rules cannot read another's trees.
import type { TSESLint } from "@typescript-eslint/utils";
import ts from "typescript";
import { descendants } from "../syntax/walk.js";
import type { Context } from "./context.js";

const MESSAGE =
  "No link is checked, as ESLint's parser runs on another version of TypeScript than eslint-plugin-safe-url. The rules need 5.1 to 6.0, installed once; `npx safe-url check` works with any.";

/** By the class of a compiler's files. */
const differs = new WeakMap<object, boolean>();
let reported: { readonly file: string; sourceCode?: object } | undefined;

function kindsIn(file: ts.SourceFile): string {
  return descendants(file, (node): node is ts.Node => node.kind >= ts.SyntaxKind.Identifier)
    .slice(0, 200)
    .map(({ kind }) => kind)
    .join();
}

export function hasOtherCompiler({ sourceCode }: Context): boolean {
  const { program, esTreeNodeToTSNodeMap } = sourceCode.parserServices ?? {};
  const file = program && esTreeNodeToTSNodeMap?.get(sourceCode.ast);
  if (!file?.statements.length) return false;
  let isOther = differs.get(file.constructor);
  if (isOther === undefined) {
    const { fileName, text, scriptKind } = file as ts.SourceFile & { scriptKind?: ts.ScriptKind };
    isOther =
      kindsIn(file) !==
      kindsIn(ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, false, scriptKind));
    differs.set(file.constructor, isOther);
  }
  return isOther;
}

/** Says so once, in the first file that is linted. */
export function reportOtherCompiler(context: Context): TSESLint.RuleListener {
  const { filename, sourceCode } = context;
  reported ??= { file: filename };
  if (reported.file !== filename || reported.sourceCode === sourceCode) return {};
  reported.sourceCode = sourceCode;
  return {
    Program() {
      // It is no message of any one rule, so it has no id.
      const problem = { loc: { line: 1, column: 0 }, message: MESSAGE };
      context.report(problem as unknown as TSESLint.ReportDescriptor<string>);
    },
  };
}
