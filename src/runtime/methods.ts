import { planOf } from "./controller.js";
import type { CommonOptions, LinkOptions, RedirectOptions, UrlMethods } from "./forms.js";
import { writeLink } from "./link.js";
import type { Lookup } from "./lookup.js";
import type { Plan } from "./plan.js";
import { fail } from "./url-error.js";
import { writeUrl } from "./write-url.js";

type Options = Partial<RedirectOptions & LinkOptions> | undefined;

/** What a helper builds URLs from. */
export interface UrlContext extends CommonOptions {
  readonly lookup: Lookup;
}

/** The `origin` option, checked and without a trailing slash. */
export function readOrigin(origin: string | undefined): string | undefined {
  if (origin !== undefined && !/^https?:\/\/[^\s/?#\\][^\s?#\\]*$/i.test(origin)) {
    fail("INVALID_OPTION", "origin", `must look like https://example.com, not "${origin}".`);
  }
  return origin?.replace(/\/+$/, "");
}

/** The helper's methods. Each call asks for the context, which on Nest changes as the app starts. */
export function createMethods(currentContext: () => UrlContext): UrlMethods {
  const method =
    <Result>(finish: (url: string, options: Options, context: UrlContext, plan: Plan) => Result) =>
    (first: unknown, second: unknown, third?: unknown, fourth?: unknown): Result => {
      const context = currentContext();
      const { action, values } = context.lookup.pick(first, second);
      const options = (values ? third : fourth) as Options;
      const plan = planOf(action);
      const url = writeUrl(plan, values ?? third, options, context.stringifyQuery);
      return finish(url, options, context, plan);
    };

  return {
    action: method((url) => url),
    absolute: method((url, _, { origin }, { originFor }) => {
      if (!origin) fail("INVALID_OPTION", "origin", "must be set to build absolute URLs.");
      return (originFor?.(origin) ?? origin) + url;
    }),
    redirect: method((url, options) => {
      const statusCode = options?.status ?? 302;
      if (!/^3\d\d$/.test(String(statusCode))) {
        fail("INVALID_OPTION", "status", "must be from 300 to 399.");
      }
      return { url, statusCode };
    }),
    link: method(writeLink),
  };
}
