// The trees of scripts that are read without ESLint's parser.
import ts from "typescript";

export const SCRIPT_FILE = /(?<!\.d|\.min)\.(?:[cm]?[jt]sx?|vue|svelte|astro)$/;

const SCRIPT_BLOCK =
  /<!--[^]*?-->|(<script(?=[\s>])(?:"[^"]*"|'[^']*'|[^"'>])*(?<!\/)>)([^]*?)<\/script\s*>/gi;
/** The code at the top of an Astro component. */
const FRONT_MATTER = /^(\s*---)([^]*?\n)---/;
const HOLDS_DATA = /\stype=["']?(?!module|\w+\/(?:java|type)script)\w/i;

/** TypeScript has this from 5.3 on. */
const NO_DOC_COMMENTS = (ts as Partial<typeof ts>).JSDocParsingMode?.ParseNone;

function blank(text: string): string {
  return text.replace(/[^\r\n]+/g, (line) => " ".repeat(line.length));
}

/** Whether a file is markup with scripts in it. */
export function isComponent(fileName: string): boolean {
  return /\.(vue|svelte|astro)$/.test(fileName);
}

/** The script blocks of a component, each at its own offset and line. */
function scriptsOf(text: string): string {
  const [, fence = "", code = ""] = FRONT_MATTER.exec(text) ?? [];
  let scripts = blank(fence) + code;
  const start = scripts.length;
  for (const { index, 1: tag, 2: body = "" } of text.slice(start).matchAll(SCRIPT_BLOCK)) {
    if (!tag || HOLDS_DATA.test(tag)) continue;
    // The semicolon keeps a block from going on with the last statement of the one before.
    scripts += `${blank(text.slice(scripts.length, start + index + tag.length - 1))};${body}`;
  }
  return scripts;
}

function parseScript(fileName: string, text: string): ts.SourceFile {
  const isMarkup = isComponent(fileName);
  const hasJsx = isMarkup ? /\blang=["']?[jt]sx/.test(text) : !/\.[cm]?ts$/.test(fileName);
  const parsed = (code: string): ts.SourceFile =>
    ts.createSourceFile(
      fileName,
      code,
      { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: NO_DOC_COMMENTS },
      true,
      hasJsx ? ts.ScriptKind.TSX : ts.ScriptKind.TS,
    );
  try {
    return parsed(isMarkup ? scriptsOf(text) : text);
  } catch (error) {
    // Generated code can nest deeper than the parser's stack.
    if (error instanceof RangeError) return parsed("");
    throw error;
  }
}

/** Whether a tree is made by the TypeScript that is loaded here, and has its parents set. */
function isUsable(file: ts.SourceFile): boolean {
  return (
    !isComponent(file.fileName) &&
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
  if (tree?.text !== text) {
    trees.set(fileName, (tree = { text, file: parseScript(fileName, text) }));
  }
  return tree.file;
}

/** The same, or the parser's own. A program of ours must not take that, as it would bind it otherwise. */
export function borrowedTreeOf(fileName: string, text: string): ts.SourceFile {
  const lent =
    trees.get(fileName)?.text === text ? undefined : lender?.deref()?.getSourceFile(fileName);
  return lent?.text === text && isUsable(lent) ? lent : treeOf(fileName, text);
}

/** Built code is nobody's to mend, and its short names make it slow to follow. */
export function isBundle(text: string): boolean {
  return (
    text.length > 2_000_000 || (text.length > 20_000 && text.length > text.split("\n").length * 500)
  );
}
