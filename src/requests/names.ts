// Guesses from names, for where the code shows nothing better.

function words(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .replace(/[^a-z\d]+/gi, " ")
    .trim()
    .toLowerCase();
}

function test(pattern: RegExp): (name: string) => boolean {
  return (name) => pattern.test(words(name));
}

/** A value that is a URL or a run of one, not a single segment. */
export const isPathName = test(
  /\b(url|uri|path|pathname|endpoint|end point|route|href|base|prefix|suffix|api|origin|host|root|resource|input)s?$/,
);

/** A value that fills one segment. */
export const isSegmentName = test(
  /^encode uri ?component\b|(id|\b(token|code|index|number|name))$/,
);

/** A value that is data, and never stands for one of a route's own words. */
export const isIdName = test(/\b(id|uuid)$/);

/** A function or an object that sends requests. Alone, that is too little to report by. */
export const isClientName = test(
  /\b(api|http|axios|ky|fetch|fetcher|ofetch|request|requests|ajax|client|backend|rest|agent|instance|service)\b/,
);

/** Things with a `get` or `delete` that takes a path and sends nothing, and libraries that fake a server. */
export const isLookalike = test(
  /\b(cache|map|set|store|storage|redis|ioredis|keyv|router|query client|mock|msw|nock|miragejs|express|fastify|hono|params|headers|cookies?)\b/,
);

/** The verb that a method such as `post`, `$get` or `putForm` sends. */
export function verbOfMethod(name: string): string | undefined {
  const verb = /^\$?(get|post|put|patch|delete|del|head|options)(?:Form)?$/i.exec(name)?.[1];
  return verb === "del" ? "DELETE" : verb?.toUpperCase();
}
