// The links in an element's attributes, and the verbs that they are followed with.
import { cached } from "../../collections/cached.js";
import { type Expression, optionsOf, runsOf, stringOf } from "./expression.js";
import { type Element, type Form, attributeText, valuesOf } from "./markup.js";
import {
  GET,
  OVERRIDES,
  OVERRIDE_KEY,
  type UrlUse,
  type Verbs,
  htmxVerb,
  verbsOf,
} from "./url-use.js";

/** What the rest of a view says about its elements. */
export interface ViewContext {
  /** The ids and classes that its scripts name. */
  readonly selectors: () => ReadonlySet<string>;
  /** Whether a partial, a macro or a script may add a field to a form that overrides its verb. */
  readonly mayOverride: (form: Form) => boolean;
}

/** An attribute that holds a script: the DOM's, Alpine's, Vue's or htmx's. */
export const HANDLER = /^(?:on[a-z]+$|@|[xv]-on:|x-(?:init|data|effect)$|(?:data-)?hx-on)/;
/** An attribute by which some script or library takes over a link or form. */
const TAKEOVER =
  /^(?:_?$|(?:data-)?(?:hx-(?:post|put|patch|delete)|ng-)|data-.*(?:method|verb|remote|ajax|confirm|action|\bid$)|up-method)/;
/** The names that people give to links that a script sends with another verb. */
const SCRIPTED_NAME = /delete|remove|destroy|ajax|confirm|\bjs-/i;
/** The most that a handler can do and still leave the request to the browser. */
const CONFIRMATION = /^\s*return\s+(?:window\.)?confirm\(/;

const FETCHED =
  /^(?:src|poster|xlink:href|data-src|sse-connect|(?:data-)?hx-(?:push|replace)-url)$/;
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

/** The verbs of a `method` attribute. A browser sends all but POST as GET, unless a script steps in. */
function methodsOf(values: readonly Expression[]): Verbs {
  return verbsOf(values)?.flatMap((verb) =>
    verb === "POST" || verb === "GET" ? verb : [verb, "GET"],
  );
}

function isOverride(field: Element): boolean {
  return OVERRIDE_KEY.test(attributeText(field, "name") ?? "");
}

type Sending = Omit<UrlUse, "value">;

/** How a form is sent to its `action`, and to a button's `formaction`. */
interface Submission {
  readonly own: Sending;
  readonly byButton: (formMethods: readonly Expression[]) => Sending;
}

function submissionOf(form: Form, around: ViewContext): Submission {
  const { owners, fields } = form;
  const isTakenOver = owners.some((owner) => isScripted(owner, around));
  const overrides = fields.filter(isOverride);
  const [first] = overrides;
  const named = verbsOf(overrides.flatMap((field) => valuesOf(field, "value")));
  const isSure =
    !!named?.length && first?.name === "input" && first.branch() === owners[0]?.branch();
  const hidden = !first && around.mayOverride(form) ? OVERRIDES : [];
  const sentWith = (verbs: Verbs): Sending => {
    if (isTakenOver || !verbs?.includes("POST")) {
      return { verbs: isTakenOver ? undefined : verbs, isForm: true };
    }
    return {
      verbs: isSure ? named : union([verbs, named, hidden]),
      isForm: true,
      isOverridden: !!first,
    };
  };

  const declared = union(
    owners.map((owner) => {
      const methods = valuesOf(owner, "method");
      // A form with an id but no method is most often sent by a script in another file.
      return methods.length ? methodsOf(methods) : valuesOf(owner, "id").length ? undefined : GET;
    }),
  );
  const buttons = fields.filter((field) => !valuesOf(field, "formaction").length);
  const others = methodsOf(buttons.flatMap((button) => valuesOf(button, "formmethod")));
  return {
    own: sentWith(union([declared, others])),
    byButton: (formMethods) => sentWith(formMethods.length ? methodsOf(formMethods) : declared),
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
    const isApart = valuesOf(button, "form").length > 0 || isOverride(button);
    return button.form && !isApart
      ? submission(button.form).byButton(valuesOf(button, "formmethod"))
      : { verbs: undefined };
  });

  const howSent = (element: Element, name: string): Sending | undefined => {
    const { form } = element;
    if (name === "href" && element.name !== "base") {
      return { verbs: isPlain(element) ? GET : undefined };
    }
    if (name === "action" && element.name === "form" && form) return submission(form).own;
    if (name === "formaction") return byButton(element);
    if (FETCHED.test(name) || (name === "data" && element.name === "object")) return { verbs: GET };
    if (HANDED_OVER.test(name)) return { verbs: undefined, mayBeBase: true };
    const verbs = htmxVerb(name);
    return verbs && { verbs };
  };

  return (element) =>
    element.attributes.flatMap(({ name, value }): UrlUse[] => {
      if (name === "srcset") {
        return optionsOf(value())
          .flatMap(sourcesOf)
          .map((source) => ({ value: source, verbs: GET }));
      }
      const how = howSent(element, name);
      return how ? [{ ...how, value: value() }] : [];
    });
}
