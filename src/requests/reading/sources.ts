// Client code is read by syntax alone, so that it needs neither types nor a certain parser.
import ts from "typescript";
import { textOnDisk } from "../../program/disk.js";

export const CLIENT_FILE = /(?<!\.d|\.min)\.(?:[cm]?[jt]sx?|vue)$/;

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

function parse(fileName: string, text: string): ts.SourceFile {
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

/** The files as one lint sees them: the linted one as ESLint has it, and the others as they are on disk. */
export class Sources {
  readonly #texts = new Map<string, string | undefined>();

  /** `program` is the parser's, if it has one. Its files are not parsed again. */
  constructor(
    fileName: string,
    text: string,
    private readonly program?: ts.Program,
  ) {
    this.#texts.set(fileName, text);
  }

  textOf(fileName: string): string | undefined {
    if (!this.#texts.has(fileName)) this.#texts.set(fileName, textOnDisk(fileName));
    return this.#texts.get(fileName);
  }

  treeOf(fileName: string): ts.SourceFile {
    const text = this.textOf(fileName) ?? "";
    let tree = trees.get(fileName);
    if (tree?.text !== text) {
      const lent = this.program?.getSourceFile(fileName);
      const file = lent?.text === text && isUsable(lent) ? lent : parse(fileName, text);
      trees.set(fileName, (tree = { text, file }));
    }
    return tree.file;
  }
}
