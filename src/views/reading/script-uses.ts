// The links in a script that runs in the browser.
import { type Call, type Expression, entryOf } from "./expression.js";
import { UNKNOWN_VALUES, valuesIn } from "./sent-values.js";
import { GET, type UrlUse, type Verbs, verbsOf } from "./url-use.js";

const GLOBAL = /^(?:(?:window|self|top|parent|globalThis|document)\.)+/;

const FOLLOWED =
  /^(?:location\.(?:assign|replace)|open|import|EventSource|Worker|(?:\$|jQuery)\.get(?:JSON|Script)|navigator\.serviceWorker\.register)$/;
const BY_VERB = /^(\$|jQuery|axios)\.(get|post|put|patch|delete)$/;
const BY_OPTIONS = /^(?:(?:\$|jQuery)\.(?:ajax|get|post)|axios(?:\.request)?)$/;

/** A function of the page's own, which may wrap a request, unless its name says that it only compares. */
const OWN_FUNCTION =
  /^(?!is[A-Z]|has[A-Z]|.*(?:[mM]atch|[aA]ctive|[cC]urrent|[hH]ighlight|With$))[\w$]+$/;

/** The verbs that a request's options give it. */
function verbsIn(options: Expression | undefined, otherwise: Verbs = GET): Verbs {
  if (!options) return otherwise;
  const method = entryOf(options, /^method$/) ?? entryOf(options, /^type$/);
  if (options.kind !== "object" || options.isOpen) return undefined;
  return method ? verbsOf([method]) : otherwise;
}

/** What a request carries, by its options and by any data that is given apart from them. */
function contentOf(
  options: Expression | undefined,
  data = entryOf(options, /^(?:body|data)$/),
): Pick<UrlUse, "fields" | "headers"> {
  const isOpen =
    options && (options.kind !== "object" || options.isOpen || entryOf(options, /^beforeSend$/));
  return {
    fields: valuesIn(data),
    headers: isOpen
      ? UNKNOWN_VALUES
      : valuesIn(entryOf(options, /^headers$/), (key) => key.toLowerCase()),
  };
}

function ofCall({ callee, items: [first, second, third] }: Call): UrlUse | undefined {
  if (!first) return undefined;
  const name = callee.replace(GLOBAL, "");
  const client = name.startsWith("axios") ? "axios" : undefined;
  if (name === "fetch") return { value: first, verbs: verbsIn(second), ...contentOf(second) };
  if (name === "navigator.sendBeacon") {
    return { value: first, verbs: ["POST"], ...contentOf(undefined, second) };
  }
  // An import's bare name is a package's, and `open` may be a function of the page's own.
  if (FOLLOWED.test(name)) {
    return { value: first, verbs: GET, mayBeWord: /^(?:import|open)$/.test(name) };
  }

  const verb = BY_VERB.exec(name)?.[2]?.toUpperCase();
  if (BY_OPTIONS.test(name) && (!verb || first.kind === "object")) {
    const value = entryOf(first, /^url$/) ?? first;
    const options = value === first ? second : first;
    return { value, verbs: verbsIn(options, verb ? [verb] : GET), client, ...contentOf(options) };
  }
  if (verb) {
    const content = verb.startsWith("P") ? contentOf(client ? third : undefined, second) : {};
    return { value: first, verbs: [verb], client, ...content };
  }
  // An XMLHttpRequest, or htmx's own call.
  const verbs = /\.open$|^htmx\.ajax$/.test(name) ? verbsOf([first]) : undefined;
  if (verbs && second) return { value: second, verbs };
  return OWN_FUNCTION.test(name)
    ? { value: first, verbs: undefined, mayBeBase: true, client: name }
    : undefined;
}

export function scriptUse(expression: Expression): UrlUse | undefined {
  if (expression.kind === "call") {
    const use = ofCall(expression);
    return use && { ...use, isSent: !use.client };
  }
  if (expression.kind !== "assignment") return undefined;
  const { target, value } = expression;
  if (/^location(?:\.(?:href|pathname))?$/.test(target.replace(GLOBAL, ""))) {
    return { value, verbs: GET, isSent: true };
  }
  return /form\w*\.action$/i.test(target) ? { value, verbs: undefined } : undefined;
}
