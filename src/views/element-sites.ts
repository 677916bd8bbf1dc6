// The links in an element's attributes, and the verbs that they are followed with.
import { type Expression, optionsOf, runsOf, stringOf } from "./expression.js";
import { type Element, type Form, textOf, valuesOf } from "./markup.js";
import { GET, type Site, type Verbs, htmxVerb, verbsOf } from "./site.js";

/** What the rest of a view says about its elements. */
export interface Surroundings {
  /** The ids and classes that its scripts name. */
  readonly selectors: () => ReadonlySet<string>;
  /** Whether a partial, a macro or a script may add a field to a form that overrides its verb. */
  readonly mayOverride: (form: Form) => boolean;
}

export const OVERRIDE_KEY = /^(?:_+method|x-(?:http-)?method(?:-override)?)$/i;
const OVERRIDES = ["PUT", "PATCH", "DELETE"];

/** An attribute that holds a script: the DOM's, Alpine's, Vue's or htmx's. */
export const HANDLER = /^(?:on[a-z]+$|@|[xv]-on:|x-(?:init|data|effect)$|(?:data-)?hx-on)/;
/** An attribute by which some script or library takes over a link or form. */
const TAKEOVER =
  /^(?:_?$|(?:data-)?(?:hx-(?:post|put|patch|delete)|ng-)|data-.*(?:method|verb|remote|ajax|confirm|action|\bid$)|up-method)/;
/** The names that people give to links that a script sends with another verb. */
const SCRIPTED_NAME = /delete|remove|destroy|ajax|confirm|\bjs-/i;
/** The most that a handler can do and still leave the request to the browser. */
const CONFIRMATION = /^\s*return\s+(?:window\.)?confirm\(/;

const FETCHED = /^(?:src|poster|xlink:href|data-src|sse-connect)$/;
/** An attribute that hands a URL to a script or a custom element. */
const HANDED_OVER = /^data-(?:action|endpoint)$|^(?!hx-|data-hx-).+-(?:url|href)$/;

function isScripted(element: Element, { selectors }: Surroundings): boolean {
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

function union(...lists: Verbs[]): Verbs {
  return lists.every((list) => list !== undefined) ? [...new Set(lists.flat())] : undefined;
}

/** The verbs of a `method` attribute. A browser sends all but POST as GET, unless a script steps in. */
function methodsOf(values: readonly Expression[]): Verbs {
  return verbsOf(values)?.flatMap((verb) =>
    verb === "POST" || verb === "GET" ? verb : [verb, "GET"],
  );
}

function isOverride(field: Element): boolean {
  return OVERRIDE_KEY.test(textOf(field, "name") ?? "");
}

/** How a form is sent, by a button with these `formmethod` values. */
function submission(
  form: Form,
  formMethods: readonly Expression[],
  around: Surroundings,
): Pick<Site, "verbs" | "isForm" | "isOverridden"> {
  const { owners, fields } = form;
  const declared = owners.map((owner) => {
    const methods = formMethods.length ? formMethods : valuesOf(owner, "method");
    if (isScripted(owner, around)) return undefined;
    // A form with a name but no method is most often sent by a script in another file.
    if (!methods.length) return valuesOf(owner, "id").length ? undefined : GET;
    return methodsOf(methods);
  });
  const verbs = union(...declared);
  if (!verbs?.includes("POST")) return { verbs, isForm: true };

  const overrides = fields.filter(isOverride);
  const [first] = overrides;
  if (!first) {
    return { verbs: around.mayOverride(form) ? union(verbs, OVERRIDES) : verbs, isForm: true };
  }
  const named = verbsOf(overrides.flatMap((field) => valuesOf(field, "value")));
  const isSure = first.name === "input" && first.branch() === owners[0]?.branch();
  return {
    verbs: isSure && named?.length ? named : union(verbs, named),
    isForm: true,
    isOverridden: true,
  };
}

/** The candidates of a `srcset`, where it is written out. */
function sourcesOf(value: Expression): Expression[] {
  const [only, second] = runsOf(value);
  if (only?.kind !== "text" || second) return [];
  return [...only.text.matchAll(/(?<=^\s*|,\s+)\/\S*[^\s,]/g)].map(({ 0: text, index }) => {
    const start = only.range[0] + index;
    return { kind: "text", text, range: [start, start + text.length] };
  });
}

/** Finds the links of a view's elements. It keeps what it has worked out about each form. */
export function elementReader(around: Surroundings): (element: Element) => Site[] {
  const known = new Map<Form, ReturnType<typeof submission>>();
  const plainSubmission = (form: Form): ReturnType<typeof submission> => {
    const found = known.get(form) ?? submission(form, [], around);
    known.set(form, found);
    return found;
  };

  const howSent = (element: Element, name: string): Omit<Site, "value"> | undefined => {
    const { form } = element;
    if (name === "href") {
      if (element.name === "base") return undefined;
      const isPlain = /^(?:a|area)$/.test(element.name) && !isScripted(element, around);
      return { verbs: isPlain || element.name === "link" ? GET : undefined };
    }
    if (name === "action" && element.name === "form" && form) {
      const own = plainSubmission(form);
      const buttons = form.fields.filter((field) => !valuesOf(field, "formaction").length);
      const others = methodsOf(buttons.flatMap((button) => valuesOf(button, "formmethod")));
      return { ...own, verbs: union(own.verbs, others) };
    }
    if (name === "formaction") {
      const methods = valuesOf(element, "formmethod");
      if (!form || valuesOf(element, "form").length || isOverride(element))
        return { verbs: undefined };
      return methods.length ? submission(form, methods, around) : plainSubmission(form);
    }
    if (FETCHED.test(name) || (name === "data" && element.name === "object")) return { verbs: GET };
    if (HANDED_OVER.test(name)) return { verbs: undefined, mayBeBase: true };
    const verbs = htmxVerb(name);
    return verbs && { verbs };
  };

  return (element) =>
    element.attributes.flatMap(({ name, value }): Site[] => {
      if (name === "srcset") {
        return optionsOf(value())
          .flatMap(sourcesOf)
          .map((source) => ({ value: source, verbs: GET }));
      }
      const how = howSent(element, name);
      return how ? [{ ...how, value: value() }] : [];
    });
}
