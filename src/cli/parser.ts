// The rules read TypeScript's tree or a file's text, never ESLint's tree. So the command's parser
// builds none, which is most of its speed: ESLint gets only the comments, for their directives.
import type { AST, Linter } from "eslint";
import { forEachComment } from "ts-api-utils";
import ts from "typescript";

type Comment = AST.Program["comments"][number];

/** The program that holds a file with this text, if the file is a server's. */
export type ProgramSource = (fileName: string, text: string) => ts.Program | undefined;

/** A comment can only concern our rules if it names one of them, or names no rule. */
const OUR_DIRECTIVE = /safe-url\/|eslint-(dis|en)able(-next-line|-line)?(\s*(\*\/|--)|[ \t]*$)/m;

/** A `.vue` file's text with all but its scripts blanked out. */
function scriptsIn(text: string): string {
  const blank = (part: string): string => part.replace(/./g, " ");
  return text.replace(
    /(<script\b(?:[^>"]|"[^"]*")*>)([^]*?)(?=<\/script|$)|.[^<]*/gi,
    (part, tag?: string, script?: string) => (tag ? blank(tag) + (script ?? "") : blank(part)),
  );
}

function locate(
  file: ts.SourceFileLike,
  start: number,
  end: number,
): Pick<AST.Program, "range" | "loc"> {
  const at = (offset: number): { line: number; column: number } => {
    const { line, character } = ts.getLineAndCharacterOfPosition(file, offset);
    return { line: line + 1, column: character };
  };
  return { range: [start, end], loc: { start: at(start), end: at(end) } };
}

function commentsIn(file: ts.SourceFile): Comment[] {
  const comments: Comment[] = [];
  forEachComment(file, (text, { kind, pos, end }) => {
    const type = kind === ts.SyntaxKind.SingleLineCommentTrivia ? "Line" : "Block";
    const value = text.slice(pos + 2, type === "Line" ? end : end - 2);
    comments.push({ type, value, ...locate(file, pos, end) });
  });
  return comments;
}

function parseAlone(fileName: string, text: string): ts.SourceFile {
  const script = fileName.endsWith(".vue") ? scriptsIn(text) : text;
  return ts.createSourceFile(fileName, script, ts.ScriptTarget.Latest, true);
}

export function createParser(programOf: ProgramSource): Linter.Parser {
  return {
    meta: { name: "safe-url" },
    parseForESLint(text: string, { filePath }: { filePath: string }) {
      const fileName = filePath.replaceAll("\\", "/");
      const program = programOf(fileName, text);
      const file = program?.getSourceFile(fileName);
      const ast: AST.Program = {
        type: "Program",
        sourceType: "module",
        body: [],
        tokens: [],
        comments: OUR_DIRECTIVE.test(text) ? commentsIn(file ?? parseAlone(fileName, text)) : [],
        range: [0, text.length],
        loc: { start: { line: 1, column: 0 }, end: { line: 1, column: 0 } },
      };
      const esTreeNodeToTSNodeMap = new Map([[ast, file]]);
      return { ast, services: file ? { program, esTreeNodeToTSNodeMap, isSnapshot: true } : {} };
    },
  };
}
