import { toAttributeText } from "./attribute-text.js";
import { flatten, isRecord } from "./encoding.js";
import type { UrlMethods } from "./forms.js";
import { fail } from "./url-error.js";

/** Takes an action's name, its controller's name, and values as the template engine passes them. */
type ViewCall = (...parts: unknown[]) => string;

/** The helper as templates call it. Called itself, it is `action`. */
export interface ViewHelper extends ViewCall {
  readonly action: ViewCall;
  readonly absolute: ViewCall;
  readonly link: ViewCall;
}

type Keyword = [name: string, value: unknown];

/** What Handlebars ends each call with. */
interface HandlebarsOptions {
  readonly name: string;
  readonly hash: Record<string, unknown>;
}

function isHandlebarsOptions(part: unknown): part is HandlebarsOptions {
  return isRecord(part) && isRecord(part.hash) && "name" in part && "data" in part;
}

/** Takes a call's keyword arguments off its positional ones. */
function takeKeywords(receiver: unknown, parts: unknown[]): Keyword[] {
  const last = parts.at(-1);
  if (isHandlebarsOptions(last)) {
    parts.pop();
    // The hash is filled from the last argument to the first.
    return Object.entries(last.hash).reverse();
  }
  // Nunjucks marks its keyword arguments.
  if (isRecord(last) && last.__keywords === true) {
    parts.pop();
    return Object.entries(last).filter(([name]) => name !== "__keywords");
  }
  // Liquid passes each as a pair.
  const isLiquid = isRecord(receiver) && "liquid" in receiver && "context" in receiver;
  const first = isLiquid ? parts.findIndex((part, index) => index > 1 && Array.isArray(part)) : -1;
  const pairs = first < 0 ? [] : (parts.splice(first) as Keyword[]);
  // Its `nil` is an object, which gives its value on request.
  return pairs.map(([name, value]) => [
    name,
    value instanceof Object && isRecord(value) ? value.valueOf() : value,
  ]);
}

function toName(part: unknown, role: string): string {
  if (typeof part === "string") return part;
  const found = part == null ? String(part) : `a value of type ${typeof part}`;
  fail("INVALID_OPTION", "url", `needs ${role} as text, not ${found}. Are its quotes missing?`);
}

function forTemplates(build: UrlMethods["action" | "link"], finish = toAttributeText): ViewCall {
  return function (this: unknown, ...parts) {
    // In Handlebars a helper hides the data of its name, so a bare `{{url}}` keeps its meaning here.
    const [only] = parts;
    if (isHandlebarsOptions(only) && !Object.keys(only.hash).length) {
      return Reflect.get(Object(this), only.name) as string;
    }
    const keywords = takeKeywords(this, parts);
    const [first, second, given, options] = parts;
    const action = toName(first, "an action's name");
    const controller = toName(second, "a controller's name");
    const label = `${controller}.${action}`;
    const values = keywords.length
      ? Object.fromEntries([...flatten(label, "values", given ?? {}), ...keywords])
      : given;
    return finish((build as ViewCall)(action, controller, values, options));
  };
}

/** Adapts a helper for Handlebars, EJS, Nunjucks, Pug, Liquid or Eta. Register the result as `url`. */
export function createViewHelper(
  url: Pick<UrlMethods, "action" | "absolute" | "link">,
): ViewHelper {
  if (typeof (url as Partial<UrlMethods> | undefined)?.action !== "function") {
    fail("INVALID_OPTION", "createViewHelper", "takes a URL helper. Is there an import cycle?");
  }
  return Object.assign(forTemplates(url.action), {
    action: forTemplates(url.action),
    absolute: forTemplates(url.absolute),
    link: forTemplates(url.link, String),
  });
}
