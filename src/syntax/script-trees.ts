// The trees of scripts that are read without ESLint's parser.
import ts from "typescript";

export const SCRIPT_FILE = /(?<!\.d|\.min)\.(?:[cm]?[jt]sx?|vue)$/;

const VUE_BLOCK = /<!--[^]*?-->|(<script\b(?:"[^"]*"|'[^']*'|[^"'>])*>)([^]*?)<\/script\s*>/gi;

/** TypeScript has this from 5.3 on. */
const NO_DOC_COMMENTS = (ts as Partial<typeof ts>).JSDocParsingMode?.ParseNone;

function blank(text: string): string {
  return text.replace(/[^\r\n]+/g, (line) => " ".repeat(line.length));
}

/** The script blocks of a component, each at its own offset and line. */
function scriptsOf(text: string): string {
  let scripts = "";
  for (const { index, 1: tag, 2: body = "" } of text.matchAll(VUE_BLOCK)) {
    if (tag) scripts += `${blank(text.slice(scripts.length, index + tag.length))}${body}`;
  }
  return scripts;
}

function parseScript(fileName: string, text: string): ts.SourceFile {
  const isComponent = fileName.endsWith(".vue");
  const hasJsx = isComponent ? /\blang=["']?[jt]sx/.test(text) : !/\.[cm]?ts$/.test(fileName);
  const parsed = (code: string): ts.SourceFile =>
    ts.createSourceFile(
      fileName,
      code,
      { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: NO_DOC_COMMENTS },
      true,
      hasJsx ? ts.ScriptKind.TSX : ts.ScriptKind.TS,
    );
  try {
    return parsed(isComponent ? scriptsOf(text) : text);
  } catch (error) {
    // Generated code can nest deeper than the parser's stack.
    if (error instanceof RangeError) return parsed("");
    throw error;
  }
}

/** Whether a tree is made by the TypeScript that is loaded here, and has its parents set. */
function isUsable(file: ts.SourceFile): boolean {
  return (
    !file.fileName.endsWith(".vue") &&
    file.endOfFileToken.parent === file &&
    file.constructor === ts.createSourceFile("", "", ts.ScriptTarget.Latest).constructor
  );
}

const trees = new Map<string, { readonly text: string; readonly file: ts.SourceFile }>();
let lender: WeakRef<ts.Program> | undefined;

/** Offers the files of the parser's program, so that they are not parsed again. */
export function lendTrees(program: ts.Program): void {
  if (lender?.deref() !== program) lender = new WeakRef(program);
}

/** The tree of a file with this text. It is parsed once, whoever reads it. */
export function treeOf(fileName: string, text: string): ts.SourceFile {
  let tree = trees.get(fileName);
  if (tree?.text !== text)
    trees.set(fileName, (tree = { text, file: parseScript(fileName, text) }));
  return tree.file;
}

/** The same, or the parser's own. A program of ours must not take that, as it would bind it otherwise. */
export function borrowedTreeOf(fileName: string, text: string): ts.SourceFile {
  const lent =
    trees.get(fileName)?.text === text ? undefined : lender?.deref()?.getSourceFile(fileName);
  return lent?.text === text && isUsable(lent) ? lent : treeOf(fileName, text);
}
