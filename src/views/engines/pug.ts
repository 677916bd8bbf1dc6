// Pug has elements of its own. Its plain text, which may be HTML or a script, is kept as a template.
import { linesOf } from "../lines.js";
import { type Expression, emptyString, keywords, unknown } from "../reading/expression.js";
import { directivesIn, readArguments, readScript } from "../reading/javascript.js";
import { type Element, type Form, type Markup, addElement } from "../reading/markup.js";
import { type Scan, Template, indexFrom } from "../reading/template.js";
import { type PugToken, decodeEntities, pugTokens } from "../reading/tokenizers.js";

export interface PugScan extends Scan {
  /** The view with spaces for all but its plain text. */
  readonly text: string;
  readonly markup: Markup;
}

/** What a line passes on to those indented below it. */
interface Context {
  readonly form?: Form | undefined;
  readonly formStart?: number;
  readonly branch: number;
  readonly script?: Element | undefined;
  readonly isComment?: boolean;
}

const ENDS_TAG = /^(?:text|:|newline|indent|outdent|(?:start|end)-p.*)$/;
const BEFORE_VALUE = /^(?:"[^"]*"|'[^']*'|[^\s!=]+)\s*!?=\s*/;

/** A value that Pug does not escape, as a browser reads it. */
function decoded(value: Expression): Expression {
  if (value.kind === "text") return { ...value, text: decodeEntities(value.text) };
  return value.kind === "join" || value.kind === "choice"
    ? { ...value, items: value.items.map(decoded) }
    : value;
}

class PugReader {
  readonly #scan: Scan = { tags: [], comments: [], macros: [] };
  readonly #markup: Markup = { elements: [], scripts: [], comments: [] };
  readonly #plain: Template;
  readonly #lines: readonly { readonly start: number }[];
  readonly #parents: Context[] = [];
  #context: Context = { branch: 0 };
  #kept = "";
  #textStart = 0;
  /** What the attributes that follow belong to. A mixin's are its arguments. */
  #owner: Element | undefined;
  #isCall = false;

  constructor(private readonly text: string) {
    this.#plain = new Template(text);
    this.#lines = linesOf(text);
  }

  read(): PugScan {
    for (const token of pugTokens(this.text)) {
      const { start, end = start } = token.loc;
      const [from = 0, to = 0] = [start, end].map(({ line, column }) =>
        Math.min(this.text.length, (this.#lines[line - 1]?.start ?? Infinity) + column - 1),
      );
      this.#structure(token, from, to);
      if (!this.#context.isComment) this.#content(token, from, to);
    }
    return { ...this.#scan, text: this.#kept.padEnd(this.text.length), markup: this.#markup };
  }

  #structure({ type, val }: PugToken, start: number, end: number): void {
    const parent = this.#parents.at(-1) ?? { branch: 0 };
    if (ENDS_TAG.test(type)) {
      const element = this.#owner;
      if (type === "text" && element?.name === "script") {
        const lineEnd = this.#lines[indexFrom(this.#lines, end + 1)]?.start ?? this.text.length;
        this.#markup.scripts.push({ element, start, end: lineEnd });
      }
      [this.#owner, this.#isCall] = [undefined, false];
    }
    if (type === "indent" || type === "start-pipeless-text") {
      this.#parents.push(this.#context);
      this.#textStart = end;
    } else if (/^(newline|outdent|eos|end-pipeless-text)$/.test(type)) {
      if (type === "outdent" || type === "end-pipeless-text") this.#parents.pop();
      const next = this.#parents.at(-1) ?? { branch: 0 };
      for (const { form, formStart = 0 } of [this.#context, parent]) {
        if (form && form !== next.form) form.content = [formStart, start];
      }
      if (parent.script && parent !== next) {
        this.#markup.scripts.push({ element: parent.script, start: this.#textStart, end: start });
      }
      this.#context = next;
    } else if (type === "comment" && typeof val === "string") {
      this.#scan.comments.push({ range: [start, end], text: val });
      this.#context = { ...this.#context, isComment: true };
    } else if (/^(if|else|else-if|when|default|each|eachOf|while)$/.test(type)) {
      this.#context = { ...this.#context, branch: end };
    }
  }

  #content(token: PugToken, start: number, end: number): void {
    const { type, args, code, mustEscape } = token;
    const value = typeof token.val === "string" ? token.val : "";
    if (type === "tag" || type === "interpolation") this.#open(value, start);
    else if (type === "id" || type === "class") {
      this.#attribute(type, start, start, () => ({
        kind: "text",
        range: [start, end],
        text: value,
      }));
    } else if (type === "&attributes") {
      this.#attribute("", start, start, () => unknown([start, end]));
    } else if (type === "attribute") {
      const from = start + (BEFORE_VALUE.exec(this.text.slice(start, end))?.[0].length ?? 0);
      const written = value ? readScript(this.#plain, from, end) : emptyString([start, end]);
      this.#attribute(token.name ?? "", start, end, () =>
        mustEscape ? written : decoded(written),
      );
    } else if (type === "text" || type === "text-html") this.#keep(start, end);
    else if (type === "interpolated-code") {
      const expression = readScript(this.#plain, start + 2, start + 2 + value.length);
      this.#add(start, start + value.length + 3, expression, "output", mustEscape);
    } else if (type === "code" || code) {
      const from = end - (code ?? value).length;
      this.#add(start, end, readScript(this.#plain, from, end), "silent", mustEscape);
    } else if (type === "blockcode") this.#context = { ...this.#context, script: CODE };
    else if (type === "path") {
      const items = [{ kind: "text", range: [start, end], text: value } as const];
      this.#add(start, end, { kind: "call", range: [start, end], callee: "include", items });
    } else if (type === "mixin") {
      const parameters = args?.split(",").map((name) => name.replace(/=.*/, "").trim()) ?? [];
      this.#scan.macros.push({ name: value, parameters });
    } else if (type === "call") this.#call(value, args, start, end);
  }

  #open(name: string, start: number): Element {
    const { form, formStart, branch } = this.#context;
    const element = addElement(this.#markup, name.toLowerCase(), () => branch, form);
    this.#context = {
      form: element.form,
      formStart: form ? formStart : start,
      branch,
      script: element.name === "script" ? element : undefined,
    };
    [this.#owner, this.#isCall] = [element, false];
    return element;
  }

  #attribute(name: string, start: number, end: number, read: () => Expression): void {
    const value = read();
    const entries = [{ key: name, keyRange: [start, start + name.length] as const, value }];
    if (!this.#isCall) {
      const { attributes } = this.#owner ?? this.#open("div", start);
      attributes.push({ name: name.toLowerCase(), value: () => value });
    }
    if (end > start) this.#add(start, end, this.#isCall ? keywords(entries)[0] : value);
  }

  #call(callee: string, args: string | null | undefined, start: number, end: number): void {
    this.#isCall = true;
    if (!args) return;
    // The lexer counts no carriage returns, and its columns drift in arguments that span lines.
    const from = this.text.indexOf("(", start) + 1;
    let to = from;
    for (let index = 0; index < args.length; index++) {
      to += this.text.startsWith("\r\n", to) ? 2 : 1;
    }
    const items = readArguments(this.#plain, from, to);
    this.#add(start, Math.min(end, to), { kind: "call", range: [start, to + 1], callee, items });
  }

  #add(
    start: number,
    end: number,
    expression?: Expression,
    role: "output" | "silent" = "silent",
    isEscaped?: boolean,
  ): void {
    const from = Math.max(start, this.#scan.tags.at(-1)?.end ?? 0);
    const to = Math.min(Math.max(from, end), this.text.length);
    this.#scan.tags.push({ start: from, end: to, role, expression, isEscaped });
  }

  #keep(start: number, end: number): void {
    if (start < this.#kept.length) return;
    const gap = this.text.slice(this.#kept.length, start).replace(/[^\r\n]/g, " ");
    this.#kept += gap + this.text.slice(start, end);
  }
}

/** Stands for the element of a block of code, which runs on the server. */
const CODE: Element = { name: "-", attributes: [], branch: () => 0, form: undefined };

export function scanPug(text: string): PugScan {
  const scan = new PugReader(text).read();
  const plain = new Template(text);
  const blocks = scan.markup.scripts.filter(({ element }) => element === CODE);
  const code = blocks.map(({ start, end }) => ({
    start,
    end,
    role: "silent" as const,
    expression: readScript(plain, start, end),
  }));
  return {
    ...scan,
    tags: [...scan.tags, ...code].sort((a, b) => a.start - b.start),
    comments: [
      ...scan.comments,
      ...blocks.flatMap(({ start, end }) => directivesIn(text, start, end)),
    ],
    markup: {
      ...scan.markup,
      scripts: scan.markup.scripts.filter(({ element }) => element !== CODE),
    },
  };
}
