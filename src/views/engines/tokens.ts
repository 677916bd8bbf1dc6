// The words, strings and signs within a tag of Handlebars, Nunjucks or Liquid.
import type { Range } from "../../calls/template-call.js";
import { type Expression, unknown } from "../reading/expression.js";
import { BACKSLASHES, type Template } from "../reading/template.js";

export interface Token {
  readonly text: string;
  readonly range: Range;
}

const STRING = /"[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*'/;
const LITERALS = new Map([
  ["true", true],
  ["false", false],
  ...["null", "undefined", "nil", "none"].map((word) => [word, null] as const),
]);

/** The pattern of an engine's tokens, given that of its words. */
export function tokenPattern(word: RegExp): RegExp {
  return new RegExp(`${STRING.source}|${word.source}|\\\\[^]|\\S`, "gu");
}

/** A tag's tokens, and a place among them. */
export class Tokens {
  /** Where the tag ends. For one that is never closed, where the search gave up. */
  readonly end: number;
  readonly isClosed: boolean;
  readonly #tokens: Token[] = [];
  #index = 0;

  /** Reads from `start` up to the sticky `closer`. A tag that the next one interrupts is being typed. */
  constructor(
    private readonly plain: Template,
    private readonly start: number,
    pattern: RegExp,
    closer: RegExp,
  ) {
    const text = plain.masked;
    let depth = 0;
    pattern.lastIndex = start;
    let match;
    while ((match = pattern.exec(text))) {
      const { 0: token, index } = match;
      closer.lastIndex = index;
      if (!depth && closer.test(text)) {
        [this.end, this.isClosed] = [closer.lastIndex, true];
        return;
      }
      if (token === "{" && /[{%]/.test(text.charAt(index + 1))) break;
      if (token === "{") depth++;
      if (token === "}" && depth) depth--;
      this.#tokens.push({ text: token, range: [index, index + token.length] });
    }
    [this.end, this.isClosed] = [match?.index ?? text.length, false];
  }

  /** The text of a token ahead; empty after the last. */
  peek(ahead = 0): string {
    return this.#tokens[this.#index + ahead]?.text ?? "";
  }

  next(): Token {
    const token = this.#tokens[this.#index];
    if (token) this.#index++;
    return token ?? { text: "", range: [this.position, this.position] };
  }

  /** Steps over the next token if it is one of these. */
  skip(...texts: string[]): boolean {
    return texts.includes(this.peek()) && !!this.next();
  }

  /** Where the next token starts. */
  get position(): number {
    return this.#tokens[this.#index]?.range[0] ?? this.#tokens.at(-1)?.range[1] ?? this.start;
  }

  /** From an earlier position to the end of the last token taken. */
  rangeFrom(start: number): Range {
    return [start, Math.max(start, this.#tokens[this.#index - 1]?.range[1] ?? start)];
  }

  /** Takes a string, a literal or a name. */
  atom(): Expression {
    const { text, range } = this.next();
    if (/^["']./s.test(text)) {
      const items = [this.plain.stringAt(range[0] + 1, range[1] - 1, BACKSLASHES)];
      return { kind: "join", range, items };
    }
    const value = /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : LITERALS.get(text);
    return value === undefined ? unknown(range) : { kind: "literal", range, value };
  }

  /** Takes a key, in quotes or not. */
  key(): { key: string; keyRange: Range } {
    const { text, range } = this.next();
    return { key: /^["']/.test(text) ? text.slice(1, -1) : text, keyRange: range };
  }
}

/** Finds patterns further on in a text. One that is not there is not looked for again. */
export function searcherOf(text: string): (pattern: RegExp, from: number) => Range | undefined {
  const missing = new Set<RegExp>();
  return (pattern, from) => {
    pattern.lastIndex = from;
    const match = missing.has(pattern) ? null : pattern.exec(text);
    if (!match) missing.add(pattern);
    return match ? [match.index, pattern.lastIndex] : undefined;
  };
}
