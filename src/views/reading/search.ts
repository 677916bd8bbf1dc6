// Goes through a view's tags, elements and scripts, and the HTML in their strings, for uses.
import type { Range } from "../../calls/template-call.js";
import { HOLE } from "../../text/pieces.js";
import { type Engine, SCANNERS } from "../engines.js";
import { COMPARISON, INCLUDE, argumentUses } from "./argument-uses.js";
import { HANDLER, type ViewContext, elementReader } from "./element-uses.js";
import {
  type Call,
  type Expression,
  childrenOf,
  optionsOf,
  runsOf,
  stringOf,
} from "./expression.js";
import { directivesIn, readScript } from "./javascript.js";
import { type Element, type Markup, attributeText, readMarkup, valuesOf } from "./markup.js";
import { scriptUse } from "./script-uses.js";
import { type Comment, type Macro, type Tag, Template, indexFrom } from "./template.js";
import type { UrlUse } from "./url-use.js";

export interface Findings {
  readonly uses: readonly UrlUse[];
  /** The calls that run on the server. */
  readonly calls: readonly Call[];
  readonly comments: Comment[];
  readonly macros: readonly Macro[];
  /** The `href` of its `base` element; `HOLE` if that is computed. */
  readonly base: string | undefined;
  readonly isPage: boolean;
  readonly steersPage: boolean;
}

const JAVASCRIPT = /^(?:module|(?:text|application)\/(?:java|ecma)script|)$/i;
const CLIENT_TEMPLATE = /template|html|tmpl/i;
/** Only a script with the start of a path, or an origin, can hold a link. */
const HAS_PATH = /["'`}x=]\\?\/|\/\/\w/;

/** The words in a script's strings, some of which are the ids and classes that it selects. */
function selectorsIn(scripts: readonly string[]): Set<string> {
  const words = scripts.join("\n").matchAll(/(?<=["'`][#.]?|["'`]\w{1,8}[#.]| [#.])[\w-]+/g);
  return new Set(Array.from(words, ([word]) => word));
}

/** What becomes of a string. HTML in it has links only if it is written into the page as it is. */
type Fate = "written" | "escaped" | "compared";

function fateOf({ role, isEscaped }: Tag): Fate {
  if (role === "if" || role === "else") return "compared";
  return isEscaped ? "escaped" : "written";
}

function fateWithin(parent: Expression, child: Expression, fate: Fate): Fate {
  if (parent.kind === "assignment") return "written";
  if (parent.kind === "call") {
    const isReplaced =
      /(?:^|\.)replace(?:All)?$/.test(parent.callee) && child === parent.items.at(-2);
    if (isReplaced || COMPARISON.test(parent.callee)) return "compared";
  }
  // A function may write its argument itself, or mark it as safe.
  return fate === "escaped" && parent.kind !== "choice" ? "written" : fate;
}

class Search {
  readonly uses: UrlUse[] = [];
  readonly calls: Call[] = [];
  readonly directives: Comment[] = [];
  readonly elements: Element[][] = [];
  readonly scripts: string[] = [];
  readonly #seen = new Set<Expression>();

  /** An expression and all within it. A tag's, which is also part of any string around it, is read once. */
  expression(expression: Expression, isOnServer: boolean, fate: Fate = "written"): void {
    if (this.#seen.has(expression)) return;
    this.#seen.add(expression);
    if (expression.kind === "join") {
      const runs = runsOf(expression);
      if (
        fate === "written" &&
        runs.some((run) => run.kind === "text" && /<[a-z]/i.test(run.text))
      ) {
        const template = Template.within(expression);
        this.markup(template, readMarkup(template));
      }
      for (const run of runs) if (run.kind !== "text") this.expression(run, isOnServer, fate);
      return;
    }
    if (isOnServer && expression.kind === "call") this.calls.push(expression);
    for (const use of isOnServer ? argumentUses(expression) : [scriptUse(expression)]) {
      if (use) this.uses.push(use);
    }
    for (const child of childrenOf(expression)) {
      this.expression(child, isOnServer, fateWithin(expression, child, fate));
    }
  }

  markup(template: Template, { elements, scripts }: Markup): void {
    this.elements.push(elements);
    for (const { attributes } of elements) {
      for (const { name, value } of attributes) {
        if (!HANDLER.test(name) && name !== "href") continue;
        for (const option of optionsOf(value())) this.#handler(option, name === "href");
      }
    }
    for (const { element, start, end } of scripts) {
      const type = attributeText(element, "type") ?? "";
      if (CLIENT_TEMPLATE.test(type)) this.markup(template, readMarkup(template, start, end));
      else if (JAVASCRIPT.test(type)) this.#script(template, start, end);
    }
  }

  #handler(code: Expression, isUrl: boolean): void {
    const scheme = isUrl ? /^\s*javascript:/i.exec(stringOf(runsOf(code)[0]) ?? "")?.[0] : "";
    if (scheme === undefined) return;
    const template = Template.within(code);
    this.#script(template, scheme.length, template.masked.length);
  }

  #script(template: Template, start: number, end: number): void {
    const code = template.masked.slice(start, end);
    this.scripts.push(code);
    for (const { range, text } of directivesIn(template.masked, start, end)) {
      this.directives.push({ range: template.rangeOf(...range), text });
    }
    if (HAS_PATH.test(code)) this.expression(readScript(template, start, end), false);
  }
}

function isWithin(comments: readonly Comment[]): (range: Range) => boolean {
  const spans = comments.map(({ range: [start, end] }) => ({ start, end }));
  return ([start]) => start < (spans[indexFrom(spans, start + 1) - 1]?.end ?? 0);
}

function surroundingsOf(text: string, template: Template, scripts: readonly string[]): ViewContext {
  let selectors: Set<string> | undefined;
  const isScripted = scripts.some((script) => /_method|createElement\(.input/.test(script));
  const mentioned = new Map<RegExp, boolean>();
  return {
    mentions(pattern) {
      const isMentioned = mentioned.get(pattern) ?? pattern.test(text);
      mentioned.set(pattern, isMentioned);
      return isMentioned;
    },
    selectors: () => (selectors ??= selectorsIn(scripts)),
    mayAddFields: ({ content }) =>
      isScripted ||
      !content ||
      template
        .tagsIn(...content)
        .some(
          ({ start, end, expression }) =>
            (expression?.kind === "call" && INCLUDE.test(expression.callee)) ||
            /^(?!(?:method|name)\s*=).*method/is.test(text.slice(start, end)),
        ),
  };
}

const PAGE_PART = /^(?:html|head|body|link)$/;
const STEERING_CODE =
  /submit|\bhtmx\b|\bimport\b|innerHTML|insertAdjacentHTML|\.(?:load|html|replace)\(/i;
const STEERING_LIBRARY = /htmx|turbo|unpoly|pjax|ujs|ajax[\w.-]*$/i;

/** Whether an element brings in a script that may act on links: one of the app's own, or a library made for that. */
function loadsSteering(element: Element): boolean {
  if (element.name !== "script") return false;
  const source = attributeText(element, "src") ?? "";
  return (
    valuesOf(element, "src").length > 0 &&
    (!/^(?:https?:)?\/\//.test(source) || STEERING_LIBRARY.test(source))
  );
}

export function search(text: string, engine: Engine): Findings {
  const scan = SCANNERS[engine](text);
  const template = new Template(scan.text ?? text, scan.tags);
  const markup = readMarkup(template);
  const found = new Search();
  for (const tag of scan.tags) {
    if (tag.expression) found.expression(tag.expression, true, fateOf(tag));
  }
  if (scan.markup) found.markup(template, scan.markup);
  found.markup(template, markup);

  const elements = found.elements.flat();
  const usesOf = elementReader(surroundingsOf(text, template, found.scripts));
  const isCommentedOut = isWithin(markup.comments);
  const uses = [...elements.flatMap(usesOf), ...found.uses];
  const base = elements.find(({ name }) => name === "base");
  const written = uses.filter(({ value }) => !isCommentedOut(value.range));
  return {
    uses: written,
    calls: found.calls,
    comments: [...scan.comments, ...markup.comments, ...found.directives],
    macros: scan.macros,
    isPage: elements.some(({ name }) => PAGE_PART.test(name)),
    steersPage:
      text.includes("hx-") ||
      found.scripts.some((script) => STEERING_CODE.test(script)) ||
      elements.some(loadsSteering),
    base: base && (attributeText(base, "href") ?? HOLE),
  };
}
