// The links in an element's attributes, and the verbs that they are followed with.
import { cached } from "../../collections/cached.js";
import { type Expression, optionsOf, runsOf, stringOf } from "./expression.js";
import { type Element, type Form, valuesOf } from "./markup.js";
import { NO_VALUES, UNKNOWN_VALUES, fieldsOf } from "./sent-values.js";
import { GET, type UrlUse, type Verbs, htmxVerb, verbsOf } from "./url-use.js";

/** What the rest of a view says about its elements. */
export interface ViewContext {
  /** The ids and classes that its scripts name. */
  readonly selectors: () => ReadonlySet<string>;
  /** Whether a partial, a macro or a script may add a field to a form. */
  readonly mayAddFields: (form: Form) => boolean;
  /** Whether its text has something, such as an attribute that elements inherit. */
  readonly mentions: (pattern: RegExp) => boolean;
}

/** An attribute that holds a script: the DOM's, Alpine's, Vue's or htmx's. */
export const HANDLER = /^(?:on[a-z]+$|@|[xv]-on:|x-(?:init|data|effect)$|(?:data-)?hx-on)/;
/** An attribute by which some script or library takes over a link or form. */
const TAKEOVER =
  /^(?:_?$|(?:data-)?(?:hx-(?:post|put|patch|delete|action)|ng-)|data-.*(?:method|verb|remote|ajax|confirm|action|\bid$)|up-method)/;
/** The names that people give to links that a script sends with another verb. */
const SCRIPTED_NAME = /delete|remove|destroy|ajax|confirm|\bjs-/i;
/** The most that a handler can do and still leave the request to the browser. */
const CONFIRMATION = /^\s*return\s+(?:window\.)?confirm\(/;

const FETCHED = /^(?:src|poster|xlink:href|sse-connect|hx-sse:connect)$/;
/** The same, but it may hold a word that a script understands. */
const FETCHED_OR_WORD = /^(?:data-src|(?:data-)?hx-(?:push|replace)-url)$/;
const HTMX_FIELDS = /hx-(?:vals|vars|include)|config:?Request/i;
const HTMX_HEADERS = /hx-headers|config:?Request/i;
const INHERITED_METHOD = /hx-method:inherited/;
/** An attribute that hands a URL to a script or a custom element. */
const HANDED_OVER = /^data-(?:action|endpoint)$|^(?!hx-|data-hx-).+-(?:url|href)$/;

function isScripted(element: Element, { selectors }: ViewContext): boolean {
  return element.attributes.some(({ name, value }) => {
    if (name !== "id" && name !== "class") {
      return HANDLER.test(name) ? !CONFIRMATION.test(literalOf(value())) : TAKEOVER.test(name);
    }
    const words = literalOf(value());
    return (
      (element.name !== "form" && SCRIPTED_NAME.test(words)) ||
      words.split(/\s+/).some((word) => selectors().has(word))
    );
  });
}

function literalOf(value: Expression): string {
  return runsOf(value)
    .map((run) => stringOf(run) ?? " ")
    .join("");
}

function union(lists: readonly Verbs[]): Verbs {
  return lists.every((list) => list !== undefined) ? [...new Set(lists.flat())] : undefined;
}

type Sending = Omit<UrlUse, "value">;

/** The verbs that htmx 4 sends an element's own link with, in place of the browser's. */
function htmxMethodsOf(element: Element): Verbs {
  return verbsOf(
    element.attributes.flatMap(({ name, value }) =>
      /^(?:data-)?hx-method$/.test(name) ? value() : [],
    ),
  );
}

/** How a form is sent to its `action`, and to a button's `formaction`. */
interface Submission {
  readonly own: Sending;
  readonly byButton: (formMethods: readonly Expression[]) => Sending;
}

function submissionOf(form: Form, around: ViewContext): Submission {
  const { owners, fields } = form;
  const isTakenOver = owners.some((owner) => isScripted(owner, around));
  const boosted = union(owners.map(htmxMethodsOf));
  const sentWith = (methods: Verbs): Sending => {
    if (isTakenOver || !methods || !boosted) return { verbs: undefined };
    // A dialog's form only closes it. A browser sends any other method but POST as GET.
    const sent = methods.filter((method) => method !== "DIALOG");
    const isOdd = sent.some((method) => method !== "GET" && method !== "POST");
    const verbs = union([boosted, sent, isOdd ? GET : []]);
    return {
      verbs,
      needsScript: isOdd && !boosted.length,
      fields: verbs?.includes("POST")
        ? fieldsOf(fields, owners[0], around.mayAddFields(form))
        : undefined,
    };
  };

  const declared = union(
    owners.map((owner) => {
      const methods = valuesOf(owner, "method");
      // A form with an id but no method is most often sent by a script in another file.
      return methods.length ? verbsOf(methods) : valuesOf(owner, "id").length ? undefined : GET;
    }),
  );
  const buttons = fields.filter((field) => !valuesOf(field, "formaction").length);
  const others = verbsOf(buttons.flatMap((button) => valuesOf(button, "formmethod")));
  return {
    own: sentWith(union([declared, others])),
    byButton: (formMethods) => sentWith(formMethods.length ? verbsOf(formMethods) : declared),
  };
}

/** The verbs of an `hx-action`: its `hx-method`, or else those of its form, or else GET. */
function htmxActionVerbs(element: Element, { mentions }: ViewContext): Verbs {
  const own = htmxMethodsOf(element);
  if (own?.length !== 0) return own;
  if (mentions(INHERITED_METHOD) || valuesOf(element, "").length) return undefined;
  const buttons = element.name === "form" ? (element.form?.fields ?? []) : [];
  const methods = valuesOf(element, "method");
  return union([
    methods.length ? verbsOf(methods) : GET,
    verbsOf(buttons.flatMap((button) => valuesOf(button, "formmethod"))),
  ]);
}

/** htmx sends an element's own value, and the fields of the form around it. */
function sentByHtmx(element: Element, verbs: Verbs, around: ViewContext): Sending {
  if (!verbs?.includes("POST")) return { verbs };
  const { form } = element;
  const mayHaveMore = around.mentions(HTMX_FIELDS) || (!!form && around.mayAddFields(form));
  return {
    verbs,
    fields: fieldsOf(form?.fields ?? [element], form?.owners[0], mayHaveMore),
    headers: around.mentions(HTMX_HEADERS) ? UNKNOWN_VALUES : NO_VALUES,
  };
}

/** The candidates of a `srcset`, where it is written out. */
function sourcesOf(value: Expression): Expression[] {
  const [only, second] = runsOf(value);
  if (only?.kind !== "text" || second) return [];
  return [...only.text.matchAll(/\/(?<=(?:^\s*|,\s+)\/)\S*[^\s,]/g)].map(({ 0: text, index }) => {
    const start = only.range[0] + index;
    return { kind: "text", text, range: [start, start + text.length] };
  });
}

/** Finds the links of a view's elements. */
export function elementReader(around: ViewContext): (element: Element) => UrlUse[] {
  const submission = cached((form: Form) => submissionOf(form, around));
  const isPlain = cached(
    (element: Element) =>
      element.name === "link" ||
      (/^(?:a|area)$/.test(element.name) && !isScripted(element, around)),
  );
  const byButton = cached((button: Element): Sending => {
    const isApart = valuesOf(button, "form").length > 0;
    return button.form && !isApart
      ? submission(button.form).byButton(valuesOf(button, "formmethod"))
      : { verbs: undefined };
  });

  const howSent = (element: Element, name: string): Sending | undefined => {
    const { form } = element;
    if (name === "href" && element.name !== "base") {
      return { verbs: isPlain(element) ? union([htmxMethodsOf(element), GET]) : undefined };
    }
    if (name === "action" && element.name === "form" && form) return submission(form).own;
    if (name === "formaction") return byButton(element);
    if (FETCHED.test(name) || (name === "data" && element.name === "object")) {
      return { verbs: GET, mayBeWord: element.name.includes("-") };
    }
    if (FETCHED_OR_WORD.test(name)) return { verbs: GET, mayBeWord: true };
    if (name === "hx-action" || name === "data-hx-action") {
      return sentByHtmx(element, htmxActionVerbs(element, around), around);
    }
    if (HANDED_OVER.test(name)) return { verbs: undefined, mayBeBase: true };
    const verbs = htmxVerb(name);
    return verbs && sentByHtmx(element, verbs, around);
  };

  return (element) =>
    element.attributes.flatMap(({ name, value }): UrlUse[] => {
      if (name === "srcset") {
        return optionsOf(value())
          .flatMap(sourcesOf)
          .map((source) => ({ value: source, verbs: GET }));
      }
      const how = howSent(element, name);
      return how && how.verbs?.length !== 0 ? [{ ...how, value: value() }] : [];
    });
}
