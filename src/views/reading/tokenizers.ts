// The tokenisers are loaded when the first view needs them, so that linting code costs nothing more.
import { createRequire } from "node:module";
import type * as htmlparser2 from "htmlparser2";

const require = createRequire(import.meta.url);

interface PugPosition {
  readonly line: number;
  readonly column: number;
}

export interface PugToken {
  readonly type: string;
  readonly loc: { readonly start: PugPosition; readonly end?: PugPosition };
  readonly val?: string | true;
  /** Of an attribute. */
  readonly name?: string;
  /** Of an attribute, or of code that is written: whether it has `=`, and not `!=`. */
  readonly mustEscape?: boolean;
  /** Of a mixin or its call. */
  readonly args?: string | null;
  /** Of a loop. */
  readonly code?: string;
}

interface PugLexer {
  readonly Lexer: new (text: string) => { tokens: PugToken[]; ended: boolean; advance: () => void };
}

let html: typeof htmlparser2 | undefined;
let pug: PugLexer | undefined;

function htmlParser(): typeof htmlparser2 {
  return (html ??= require("htmlparser2") as typeof htmlparser2);
}

export function decodeEntities(text: string): string {
  return text.replace(/&#?\w+;/g, (entity) =>
    htmlParser().DomUtils.textContent(htmlParser().parseDocument(entity)),
  );
}

export function htmlTokenizer(callbacks: htmlparser2.TokenizerCallbacks): htmlparser2.Tokenizer {
  // Icons in SVG have an empty <title/>, which would otherwise take in the rest of the view.
  return new (htmlParser().Tokenizer)({ recognizeSelfClosing: true }, callbacks);
}

/** A Pug text's tokens, up to its first syntax error. */
export function pugTokens(text: string): readonly PugToken[] {
  pug ??= require("pug-lexer") as PugLexer;
  const lexer = new pug.Lexer(text);
  const steps: PugToken[][] = [];
  try {
    // It copies its list at each interpolation, so that is kept short.
    while (!lexer.ended) {
      lexer.advance();
      steps.push(lexer.tokens.splice(0));
    }
  } catch {
    steps.push(lexer.tokens);
  }
  return steps.flat();
}
