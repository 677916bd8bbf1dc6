// The elements of HTML whose tags are masked. It reads tokens, not a tree: the branches of a
// template may each open the same element, or give it the same attribute.
import type { Range } from "../../calls/template-call.js";
import { type Expression, emptyString, runsOf, stringOf, unknown } from "./expression.js";
import type { Comment, Escapes, Template } from "./template.js";
import { htmlTokenizer } from "./tokenizers.js";

export interface Attribute {
  /** In lower case; empty where the engine writes it. */
  readonly name: string;
  readonly value: () => Expression;
}

/** A form, or the forms that branches open for one content. */
export interface Form {
  readonly owners: Element[];
  readonly fields: Element[];
  /** Its content in the view's file. Absent if it ends in another view. */
  content?: Range;
}

export interface Element {
  /** In lower case. */
  readonly name: string;
  readonly attributes: Attribute[];
  /** Elements with the same number are written together or not at all. */
  readonly branch: () => number;
  /** The form that it opens or is in. */
  readonly form: Form | undefined;
}

export interface Markup {
  readonly elements: Element[];
  /** The content of each script element, as offsets into the template. */
  readonly scripts: { readonly element: Element; readonly start: number; readonly end: number }[];
  readonly comments: Comment[];
}

export function valuesOf({ attributes }: Element, name: string): Expression[] {
  return attributes.filter((attribute) => attribute.name === name).map(({ value }) => value());
}

/** An attribute's value, if it is written out. */
export function attributeText(element: Element, name: string): string | undefined {
  return stringOf(valuesOf(element, name)[0]);
}

/** Adds an element to the form that is open, or opens one. */
export function addElement(
  markup: Markup,
  name: string,
  branch: () => number,
  open: Form | undefined,
): Element {
  const form = open ?? (name === "form" ? { owners: [], fields: [] } : undefined);
  const element = { name, attributes: [], branch, form };
  form?.[name === "form" ? "owners" : "fields"].push(element);
  markup.elements.push(element);
  return element;
}

const ENTITY = /&(?:#x[\da-f]+|#\d+|\w+);?/giy;
const BEFORE_VALUE = /\s*=\s*(["']?)/y;

function attributeAt(
  template: Template,
  [nameStart, nameEnd]: Range,
  end: number,
  entities: Escapes,
): Attribute {
  const { masked } = template;
  const isComputed = template.tagsIn(nameStart, nameEnd).length > 0;
  const value = (): Expression => {
    BEFORE_VALUE.lastIndex = nameEnd;
    const quote = BEFORE_VALUE.exec(masked)?.[1];
    if (quote === undefined) return emptyString(template.rangeOf(nameStart, nameEnd));
    const string = template.stringAt(BEFORE_VALUE.lastIndex, end - quote.length, entities);
    // A block's tag is masked by spaces, which end a value that has no quotes.
    const isCut = !quote && template.tagsIn(end, end + 1).some(({ role }) => role !== "end");
    const items = [...runsOf(string), unknown(template.rangeOf(end, end))];
    return isCut ? { kind: "join", range: string.range, items } : string;
  };
  return { name: isComputed ? "" : masked.slice(nameStart, nameEnd).toLowerCase(), value };
}

function ignore(): void {
  // Text and declarations hold no links.
}

/** Reads the whole template, or a part of it. */
export function readMarkup(template: Template, from = 0, to = template.masked.length): Markup {
  const { masked } = template;
  const markup: Markup = { elements: [], scripts: [], comments: [] };
  const decoded = new Map<number, string>();
  const entities: Escapes = {
    pattern: new RegExp(ENTITY.source, "gi"),
    decode: (entity, offset) => decoded.get(offset) ?? entity,
  };
  let element: Element | undefined;
  let form: Form | undefined;
  let name: Range = [0, 0];
  let [cursor, formStart, contentStart] = [0, 0, 0];

  const onTagEnd = (end: number): void => {
    contentStart = from + end + 1;
  };
  const tokenizer = htmlTokenizer({
    onopentagname(start, end) {
      const tag = masked.slice(from + start, from + end).toLowerCase();
      if (!form) formStart = from + start;
      element = addElement(markup, tag, () => template.branchAt(from + start), form);
      form = element.form;
    },
    onattribname(start, end) {
      name = [from + start, from + end];
      cursor = name[1];
    },
    onattribdata(_, end) {
      cursor = from + end;
    },
    onattribentity(codePoint) {
      // The tokeniser does not say where an entity is: it is the first after what it last gave.
      ENTITY.lastIndex = cursor = masked.indexOf("&", cursor);
      decoded.set(cursor, String.fromCodePoint(codePoint));
      cursor += ENTITY.exec(masked)?.[0].length ?? 1;
    },
    onattribend(_, end) {
      element?.attributes.push(attributeAt(template, name, from + end, entities));
    },
    onopentagend: onTagEnd,
    onselfclosingtag: onTagEnd,
    onclosetag(start, end) {
      const tag = masked.slice(from + start, from + end).toLowerCase();
      if (tag === "script" && element?.name === tag) {
        markup.scripts.push({ element, start: contentStart, end: from + start - 2 });
      }
      if (tag === "form" && form) {
        form.content = template.rangeOf(formStart, from + end);
        form = undefined;
      }
      element = undefined;
    },
    oncomment(start, end, closer) {
      markup.comments.push({
        range: template.rangeOf(Math.max(0, from + start - 4), Math.min(to, from + end + 1)),
        text: masked.slice(from + start, from + end - closer),
      });
    },
    oncdata: ignore,
    ondeclaration: ignore,
    onend: ignore,
    onprocessinginstruction: ignore,
    ontext: ignore,
    ontextentity: ignore,
  });
  tokenizer.write(masked.slice(from, to));
  tokenizer.end();
  return markup;
}
