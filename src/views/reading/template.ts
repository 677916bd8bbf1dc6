// A text whose engine's tags are masked, so that an HTML or JavaScript parser can read the rest.
import type { Range } from "../../calls/template-call.js";
import { type Expression, emptyString, runsOf, unknown } from "./expression.js";

export interface Macro {
  readonly name: string;
  readonly parameters: readonly string[];
}

export interface Comment {
  readonly range: Range;
  /** Without its delimiters. */
  readonly text: string;
}

export interface Tag {
  readonly start: number;
  readonly end: number;
  /**
   * - `output` writes its expression, and `statement` may write anything or nothing
   * - `if` opens a block that is written once or not at all, and `block` any other
   * - `silent` writes nothing
   */
  readonly role: "output" | "statement" | "if" | "block" | "else" | "end" | "silent";
  readonly expression?: Expression | undefined;
  /** Whether it is sure to write HTML as text. */
  readonly isEscaped?: boolean | undefined;
}

/** What an engine finds in a view. */
export interface Scan {
  /** In order, and none within another. */
  readonly tags: Tag[];
  readonly comments: Comment[];
  readonly macros: Macro[];
}

/** How a language spells characters that its strings cannot hold as they are. */
export interface Escapes {
  readonly pattern: RegExp;
  readonly decode: (escape: string, offset: number) => string;
}

export const BACKSLASHES: Escapes = {
  pattern: /\\(?:u[\da-f]{4}|x[\da-f]{2}|\r\n|[^])/gi,
  decode(escape) {
    if (escape.length > 3) return String.fromCharCode(parseInt(escape.slice(2), 16));
    if (/[\r\n]/.test(escape)) return "";
    return /[nrt]/.test(escape) ? "\n" : escape.slice(1);
  },
};

/** The index of the first item that starts at or after an offset. */
export function indexFrom(items: readonly { readonly start: number }[], offset: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((items[middle]?.start ?? 0) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Output becomes a word, which fits a name, a value and a script. Other tags part what is around them. */
function mask(text: string, tags: readonly Tag[]): string {
  let masked = "";
  for (const { start, end, role } of tags) {
    masked +=
      text.slice(masked.length, start) + (role === "output" ? "x" : " ").repeat(end - start);
  }
  return masked + text.slice(masked.length);
}

/** A block that is being read, with the runs of each of its branches so far. */
interface OpenBlock {
  readonly tag: Tag;
  readonly branches: Expression[];
  readonly outer: Expression[];
}

export class Template {
  /** As long as the text that it was made from. */
  readonly masked: string;
  #branches: number[] | undefined;

  constructor(
    text: string,
    readonly tags: readonly Tag[] = [],
    /** Where a part of this text is in the view's file. */
    readonly rangeOf: (start: number, end: number) => Range = (start, end) => [start, end],
  ) {
    this.masked = mask(text, tags);
  }

  /** The text of a string, such as HTML that a script builds. Each value in it becomes a tag. */
  static within(string: Expression): Template {
    let text = "";
    const tags: Tag[] = [];
    const places = runsOf(string).map((run) => {
      const start = text.length;
      text += run.kind === "text" ? run.text : "x";
      if (run.kind !== "text") {
        tags.push({ start, end: start + 1, role: "output", expression: run });
      }
      return { start, end: text.length, range: run.range };
    });
    return new Template(text, tags, (start, end) => {
      const first = places[indexFrom(places, start + 1) - 1];
      const last = places[indexFrom(places, end) - 1];
      if (!first || !last) return string.range;
      const from = first.range[0] + start - first.start;
      return [from, Math.max(from, last.range[1] - (last.end - end))];
    });
  }

  tagsIn(start: number, end: number): readonly Tag[] {
    return this.tags.slice(indexFrom(this.tags, start), indexFrom(this.tags, end));
  }

  /** Tells the branches apart: places with the same number are written together or not at all. */
  branchAt(offset: number): number {
    const open: number[] = [];
    this.#branches ??= this.tags.map(({ role, end }) => {
      if (role === "else" || role === "end") open.pop();
      if (role === "else" || role === "if" || role === "block") open.push(end);
      return open.at(-1) ?? 0;
    });
    return this.#branches[indexFrom(this.tags, offset) - 1] ?? 0;
  }

  /** The string that the engine makes of a part of the text. */
  stringAt(start: number, end: number, escapes?: Escapes): Expression {
    const range = this.rangeOf(start, end);
    const blocks: OpenBlock[] = [];
    let items: Expression[] = [];
    let previous: Tag | undefined;
    for (const tag of this.tagsIn(start, end)) {
      this.#addText(items, previous?.end ?? start, tag.start, escapes, previous, tag);
      previous = tag;
      const own = this.rangeOf(tag.start, tag.end);
      if (tag.role === "output") items.push(tag.expression ?? unknown(own));
      else if (tag.role === "statement") items.push(unknown(own));
      else if (tag.role === "if" || tag.role === "block") {
        blocks.push({ tag, branches: [], outer: items });
        items = [];
      } else if (tag.role !== "silent") {
        const block = blocks.at(-1);
        if (!block) return unknown(range);
        const from = items[0]?.range[0] ?? own[0];
        block.branches.push({ kind: "join", range: [from, own[0]], items });
        items = tag.role === "end" ? block.outer : [];
        if (tag.role === "end") items.push(this.#closed(blocks, tag));
      }
    }
    this.#addText(items, previous?.end ?? start, end, escapes, previous);
    return blocks.length ? unknown(range) : { kind: "join", range, items };
  }

  #closed(blocks: OpenBlock[], last: Tag): Expression {
    const { tag = last, branches = [] } = blocks.pop() ?? {};
    const range = this.rangeOf(tag.start, last.end);
    if (tag.role === "block") return unknown(range);
    const items = branches.length > 1 ? branches : [...branches, emptyString(range)];
    return { kind: "choice", range, items };
  }

  #addText(
    items: Expression[],
    start: number,
    end: number,
    escapes: Escapes | undefined,
    before?: Tag,
    after?: Tag,
  ): void {
    // Engines can be told to drop the spaces around a tag that writes no value.
    let text = this.masked.slice(start, end);
    if (after && after.role !== "output") text = text.trimEnd();
    const stop = start + text.length;
    if (before && before.role !== "output") text = text.trimStart();
    const first = stop - text.length;

    const isEscaped = escapes && text.search(escapes.pattern) >= 0;
    let cursor = first;
    const add = (to: number, run = this.masked.slice(cursor, to)): void => {
      if (run) items.push({ kind: "text", range: this.rangeOf(cursor, to), text: run });
      cursor = to;
    };
    for (const { 0: escape, index } of isEscaped ? text.matchAll(escapes.pattern) : []) {
      add(first + index);
      add(cursor + escape.length, escapes?.decode(escape, cursor));
    }
    add(stop);
  }
}
