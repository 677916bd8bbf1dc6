// Everything that is guessed from a name, each with its reason. What the code shows outranks these.
import { memoized } from "../collections/cached.js";

const wordsOf = memoized(
  (source): readonly string[] =>
    source
      .replace(/([a-z\d])([A-Z])/g, "$1 $2")
      .toLowerCase()
      .match(/[a-z]+/g) ?? [],
);

/** A test of a name's words, with one space between them. */
function worded(pattern: RegExp): (name: string) => boolean {
  return memoized((name) => pattern.test(wordsOf(name).join(" ")));
}

const FOREIGN_WORDS = new Set(
  "front frontend fe client web webapp website spa ui portal cdn dir directory folder".split(" "),
);
const NEUTRAL_WORDS = new Set(
  "this process env environment config configuration configs conf cfg settings options service get or throw infer true string as const app application base root public server backend api self own site host hostname origin url uri path prefix mount context domain global relative external general common core system main port protocol http https localhost".split(
    " ",
  ),
);

/** `FRONTEND_URL` and `uploadDir` name something other than this server, whatever path follows. */
export function namesForeignPlace(source: string): boolean {
  return wordsOf(source).some((word) => FOREIGN_WORDS.has(word));
}

/** What follows `baseDir` is a file's path on disk. */
export const namesFolder = worded(/\b(dir|dirname|directory|folder)\b/);

/** `config.get("BASE_URL")` names no other party, as `STRIPE_URL` does, so it is likely our own. */
export function namesNoOtherParty(source: string): boolean {
  return wordsOf(source).every((word) => NEUTRAL_WORDS.has(word));
}

/** A client class's `this.baseUrl` is neutral too, so outside a redirect it takes a config key. */
export const SETTING = /env|conf/i;

/** The request's own host is ours by definition. */
export const REQUEST_HOST =
  /\b(req|request)\??\.(get\(.host|header\(.host|headers(\??\.|\[.)host|host)/i;

/** A name such as `APP_URL` is as likely the front end's. These are the server's. */
export const SERVER_ORIGIN = /api|backend|server|base|req/i;

/** A value that is named like a mount point, not like an origin, may hold the global prefix. */
export const MOUNT_POINT = /prefix|(base|context|mount|root|sub)_?path/i;

/** A string that starts with such a value and goes on with a path is a link, wherever it stands. */
export const ORIGIN_LIKE = /url|uri\b|origin|host|domain|prefix|base|mount|protocol/i;

/** A setting with such a word holds an origin, whatever the constant that keeps it is called. */
export const namesOrigin = worded(/\b(url|uri|origin|host|hostname|domain)\b/);

/** What such a function is given is fetched, most likely from another service. */
export const HTTP_CLIENT = /^(fetch|axios|got|ky|request|get|post|put|patch|delete|head)$/;

/** Servers take a redirect's status first or last, so the other argument is told by its name. */
export const STATUS = /status|code/i;

/** `set` and `append` are too common to mean headers on any other owner. */
export const HEADER_OWNER = /res|repl|header|ctx/i;

/** No front end has its pages under such a segment. */
export const API_SEGMENT = /^(api|v\d+)$/;

/** Such values come from a database, a form or a generator, and nobody stores them encoded. */
export function looksRaw(name: string): boolean {
  return /(^_?|_)(id|uuid|slug|token|code|hash|sku|username|file_?name|fileName|email|handle)$|[a-z](Id|ID|Uuid|UUID|Slug|Token|Code|Hash|File[nN]ame|Email|Handle)$|^user_?name$/.test(
    name,
  );
}

/** Code that mentions an encoder, a query string or a part of a URL gives text that is encoded already. */
export function looksEncoded(code: string): boolean {
  return /encod|escap|stringify|SearchParams|queryString|originalUrl|referr?er|\b(req|request)\??\.(path|baseUrl)\b|\bqs\b|\.(url|search|pathname|href)\b|%[\da-f]{2}/i.test(
    code,
  );
}

/** Handlers call the request this by a convention that is all but universal. */
export function isRequestName(name: string): boolean {
  return /^(req|request)$/.test(name);
}

const NO_LINK_WORDS = new Set(
  "base prefix root mount dir directory folder file filename dest destination pattern exclude ignore skip endpoint namespace cookie".split(
    " ",
  ),
);

/** A path under such a name is the start of longer ones, a pattern, or a place on disk. */
export function namesNoLink(name: string): boolean {
  return wordsOf(name).some((word) => NO_LINK_WORDS.has(word));
}

/** Places with such names are much alike, so one with too few paths of its own goes by the others. */
export function namesLink(name: string): boolean {
  return wordsOf(name).some((word) => /^(href|link|return|redirect|back|next|prev)$/.test(word));
}

/** An object with such a key describes a route, or a page of a front end's router or menu. */
export const ROUTE_KEY = /^(module|children|handler|components?|element|load(Component|Children))$/;

/** Such files fill a database, often with the menu of a front end. */
export const SEED_FILE = /[/.-](seed(s|ers?)?|migrations?)[/.-]/i;

/** These declare routes, work on text or files, or call another service, whose routes may mirror ours. */
export const NO_LINK_CALLEE =
  /^(controller|get|post|put|patch|delete|all|head|options|sse|use|route|for(Routes|Root)|exclude|setup|render|view|join|resolve|require|split|replace(All)?|includes|(starts|ends)With|(last)?indexOf|concat|match|test|(clear|set)?cookie)$|^(?!.*(exception|error)$).*(fetch|request|proxy|axios|http|^api|api$)/i;

/** A function that has this in it sends its path to another service. */
export const CALLS_OUT = /\b(fetch|axios|got|ky|http\w*|\w*[cC]lient)\s*[.(<]/;

/** `url.action` builds one of the app's own URLs, also where the helper is home-grown or cannot be traced. */
export const HELPER_NAME = /^#?url(helper)?$/i;

/** `:id`, `{id}`, `{{id}}` and `%s` stand for a value that an interceptor, a provider or a formatter fills in. */
export const PLACEHOLDER = /((?<=\/):[a-z_]\w*|\$?\{\{?[\w.]+\}\}?|%[sd](?![\da-f]))/i;

/** A value that is named for a URL or a part of one may hold several segments, or none. */
export const isPathName = worded(
  /(url|uri|path|pathname|end ?point|route|href|base|prefix|suffix|\b(api|origin|host|root|resource|input))s?$/,
);

/** So may one that is named for what follows a path, or for where to go next. */
export function maySpanByName(name: string): boolean {
  return isPathName(name) || /(link|next|rest|redirect|return_?to|query|search)\W*$/i.test(name);
}

/** A value that fills one segment. */
export const isSegmentName = worded(
  /^encode uri ?component\b|(id|slug|index|year|page|number|token|\b(code|name))$/,
);

/** A value that is data, and hardly stands for one of a route's own words. */
export const isIdName = worded(/\b(id|uuid)$/);

/** A database makes these, so none is such a word. A plain `id` may be, as in `/steps/${step.id}`. */
export function looksGenerated(code: string): boolean {
  return /(^|\.)_id$|uuid$/i.test(code.trim());
}

/** A function or an object that sends requests. Alone, that is too little to report by. */
export const isClientName = worded(
  /\b(api|http|axios|ky|fetch|fetcher|ofetch|request|requests|ajax|client|backend|rest|agent|instance|service)\b/,
);

/** Things with a `get` or `delete` that takes a path and sends nothing, and libraries that fake a server. */
export const isLookalike = worded(
  /\b(cache|map|set|store|storage|redis|ioredis|keyv|router|query client|mock|msw|nock|miragejs|express|fastify|hono|params|headers|cookies?)\b/,
);

/** The verb that a method such as `post`, `$get` or `putForm` sends. */
export function verbOfMethod(name: string): string | undefined {
  const verb = /^\$?(get|post|put|patch|delete|del|head|options)(?:Form)?$/i.exec(name)?.[1];
  return verb === "del" ? "DELETE" : verb?.toUpperCase();
}
