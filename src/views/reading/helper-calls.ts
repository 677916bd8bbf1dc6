// The URL helper's calls in a view's tags, as the data that the rules for calls judge.
import type {
  TemplateCall,
  TemplateValue,
  TemplateValues,
  TemplateWord,
} from "../../calls/template-call.js";
import { type Call, type Entry, type Expression, entryOf, stringOf } from "./expression.js";

/** Eta keeps a view's data in `it`, and EJS and Pug also in `locals`. */
const METHOD = /^(?:(?:it|locals)\.)?url\.(?:action|absolute|link)$/;
/** As a function, a Handlebars helper or a Liquid filter. An app may have its own of this name. */
const FUNCTION = /^(?:(?:it|locals)\.)?(?:url|absoluteUrl)$/;

/** A form's fields, and htmx, add a query to the URL in such an attribute. */
const IN_FORM = /(?:action|hx-\w+)\s*!?=\s*["']?[{<%=~(\s-]*$/i;
/** More text is joined to the call, or a query or another tag follows its own. */
const APPENDED = /^\s*(?:[+~]\s*["'\w]|\|\s*append)|^[^"'}>]*(?:\}+|>)(?:[?&]|\{[{%]|<%)/;
const CONTEXT = 60;

export interface HelperCall extends TemplateCall {
  /** Whether its own form tells it from a call of another helper named `url`. */
  readonly isDistinct: boolean;
}

function quoteAt(source: string, offset: number): string {
  return /["'`]/.exec(source.charAt(offset))?.[0] ?? "";
}

function wordOf(expression: Expression | undefined, source: string): TemplateWord | undefined {
  const text = stringOf(expression);
  if (!expression || text === undefined) return undefined;
  const quote = quoteAt(source, expression.range[0]);
  const isOneString = source.slice(...expression.range) === quote + text + quote;
  return isOneString ? { text, range: expression.range, quote } : undefined;
}

function valueOf({ key, keyRange, value }: Entry, source: string): TemplateValue {
  const written = value.kind === "literal" ? value.value : stringOf(value);
  return {
    key: { text: key, range: keyRange, quote: quoteAt(source, keyRange[0]) },
    isShorthand: keyRange[0] === value.range[0],
    literal: written === undefined ? undefined : { value: written, range: value.range },
  };
}

function valuesOf(
  objects: readonly (Expression | undefined)[],
  source: string,
): TemplateValues | undefined {
  const given = objects
    .filter((object) => object !== undefined)
    .filter(({ kind }) => kind !== "literal");
  const [first] = given;
  return (
    first && {
      range: first.range,
      entries: given
        .flatMap((object) => (object.kind === "object" ? object.entries : []))
        .filter(({ key }) => key)
        .map((entry) => valueOf(entry, source)),
      isOpen: given.some((object) => object.kind !== "object" || object.isOpen),
    }
  );
}

export function readHelperCall(
  { callee, items, range }: Call,
  source: string,
): HelperCall | undefined {
  const isMethod = METHOD.test(callee);
  if (!isMethod && !FUNCTION.test(callee)) return undefined;
  // Keyword arguments have no braces, and are values wherever they stand.
  const last = items.at(-1);
  const named = last?.kind === "object" && source[last.range[0]] !== "{" ? last : undefined;
  const [action, controller, values, options] = named ? items.slice(0, -1) : items;
  if (!controller) return undefined;
  const optionOf = (key: RegExp): TemplateValues | undefined => {
    const isRead = options?.kind === "object" && !options.isOpen;
    const open = options && { range: options.range, entries: [], isOpen: true };
    return isRead ? valuesOf([entryOf(options, key)], source) : open;
  };
  return {
    isDistinct: isMethod || /^\w+ [A-Z]\w*$/.test([action, controller].map(stringOf).join(" ")),
    isExtended:
      IN_FORM.test(source.slice(Math.max(0, range[0] - CONTEXT), range[0])) ||
      APPENDED.test(source.slice(range[1], range[1] + CONTEXT)),
    action: wordOf(action, source),
    controller: wordOf(controller, source),
    values: valuesOf([values, named], source),
    params: optionOf(/^params$/),
    query: optionOf(/^query$/),
  };
}
