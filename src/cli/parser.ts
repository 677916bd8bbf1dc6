// The rules read TypeScript's tree or a file's text, never ESLint's tree. So the command's parser
// builds none, which is most of its speed: ESLint gets only the comments, for their directives.
import type { AST, Linter } from "eslint";
import { forEachComment } from "ts-api-utils";
import ts from "typescript";
import { absolutePath } from "../disk/paths.js";
import { treeOf } from "../syntax/script-trees.js";
import { locatorOf } from "../views/lines.js";

type Comment = AST.Program["comments"][number];

/** The program that holds a file with this text, if the file is a server's. */
export type ProgramSource = (fileName: string, text: string) => ts.Program | undefined;

/** A comment can only concern our rules if it names one of them, or names no rule. */
export function mayHaveDirective(text: string): boolean {
  return /safe-url\/|eslint-(dis|en)able(-next-line|-line)?(?![\w-]|[ \t]+[\w@])/.test(text);
}

function commentsIn(file: ts.SourceFile): Comment[] {
  const comments: Comment[] = [];
  const locate = locatorOf(file.text);
  forEachComment(file, (text, { kind, pos, end }) => {
    const type = kind === ts.SyntaxKind.SingleLineCommentTrivia ? "Line" : "Block";
    const value = text.slice(pos + 2, type === "Line" ? end : end - 2);
    comments.push({ type, value, range: [pos, end], loc: locate([pos, end]) });
  });
  return comments;
}

export function createParser(programOf: ProgramSource): Linter.Parser {
  return {
    meta: { name: "safe-url" },
    parseForESLint(text: string, { filePath }: { filePath: string }) {
      const fileName = absolutePath(filePath);
      const program = programOf(fileName, text);
      const file = program?.getSourceFile(fileName);
      const ast: AST.Program = {
        type: "Program",
        sourceType: "module",
        body: [],
        tokens: [],
        comments: mayHaveDirective(text) ? commentsIn(file ?? treeOf(fileName, text)) : [],
        range: [0, text.length],
        loc: { start: { line: 1, column: 0 }, end: { line: 1, column: 0 } },
      };
      const esTreeNodeToTSNodeMap = new Map([[ast, file]]);
      return { ast, services: file ? { program, esTreeNodeToTSNodeMap } : {} };
    },
  };
}
