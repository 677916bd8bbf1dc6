// A server as data: how it is set up, and which paths it is meant to answer.
import fc from "fast-check";

export type Verb = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";

/** Where the source says that the server is. The browser takes it to the port that it really has. */
export const ORIGIN = "http://localhost:3000";

/** What links give each parameter. A handler that gets anything else has taken a word for a value. */
export const VALUES: Record<string, string> = { ":id": "7", ":tag": "blue", "*": "a/b" };

export interface Action {
  readonly name: string;
  readonly verb: Verb;
  readonly path: string;
}

const ACTIONS: Action[] = [
  { name: "list", verb: "GET", path: "" },
  { name: "create", verb: "POST", path: "" },
  { name: "search", verb: "GET", path: "search" },
  { name: "upload", verb: "POST", path: "import" },
  { name: "show", verb: "GET", path: ":id" },
  { name: "replace", verb: "PUT", path: ":id" },
  { name: "remove", verb: "DELETE", path: ":id" },
  { name: "comments", verb: "GET", path: ":id/comments" },
  { name: "archive", verb: "POST", path: ":id/archive" },
  { name: "rename", verb: "PATCH", path: ":id/title" },
  { name: "tagged", verb: "GET", path: "tagged/:tag" },
  { name: "download", verb: "GET", path: "files/*" },
];

const NAMES = ["users", "orders", "teams", "reports"];

/** The controller that is outside the global prefix, where any is. */
export const EXCLUDED = "reports";

export const FILES = [
  "css/site.css",
  "img/logo.png",
  "about.html",
  "guide/index.html",
  ".well-known/security.txt",
];

/** Paths that only some options of a static folder lead to a file. */
const SHORT_PATHS = {
  about: "about.html",
  guide: "guide/index.html",
  "guide/": "guide/index.html",
};

const controller = fc.record({
  /** In any order, so that `:id` may come before `search`. */
  actions: fc.shuffledSubarray(ACTIONS, { minLength: 7 }),
  hasPipe: fc.boolean(),
  version: fc.constantFrom(undefined, undefined, "2", "neutral"),
  modulePath: fc.constantFrom("", "", "admin"),
});

export const server = fc.record({
  /** The options of Fastify's router. */
  router: fc.subarray(["ignoreTrailingSlash: true", "caseSensitive: false"]),
  prefix: fc.constantFrom("", "", "api", "api", "api/v1", "rest"),
  hasExclude: fc.boolean(),
  versioning: fc.constantFrom("none", "none", "uri", "uri with a default"),
  override: fc.constantFrom("none", "query", "header", "field"),
  swagger: fc.constantFrom("none", "at the root", "under the prefix"),
  hasCors: fc.boolean(),
  engine: fc.constantFrom("hbs", "ejs"),
  assets: fc.record({
    by: fc.constantFrom("none", "the app", "the app", "the module", "the module"),
    prefix: fc.constantFrom("", "/static"),
    options: fc.subarray(["index: false", 'extensions: ["html"]', 'dotfiles: "allow"']),
    /** Whether the module's `index.html` loads a script, as a front end with pages of its own does. */
    isFrontEnd: fc.boolean(),
    excludesPrefix: fc.boolean(),
    fallsThrough: fc.boolean(),
    files: fc.constant<readonly string[]>(FILES),
  }),
  controllers: fc.tuple(
    ...NAMES.map((name) => controller.map((own) => ({ ...own, name, path: name }))),
  ),
});

type Sampled = typeof server extends fc.Arbitrary<infer Value> ? Value : never;

export interface Controller {
  readonly name: string;
  readonly path: string;
  readonly actions: readonly Action[];
  readonly hasPipe: boolean;
  readonly version: string | undefined;
  readonly modulePath: string;
}

export interface Server extends Omit<Sampled, "controllers" | "prefix"> {
  readonly isFastify: boolean;
  readonly prefix: string;
  readonly controllers: readonly Controller[];
}

/** What a link is meant to reach. */
export interface Target {
  /** What it answers with. */
  readonly name: string;
  readonly verb: Verb;
  /** With its parameters unfilled. */
  readonly path: string;
}

export function pathFrom(...parts: (string | false | undefined)[]) {
  return parts.map((part) => (part ? `/${part}` : "")).join("");
}

export function pathOf(
  { prefix, hasExclude, versioning }: Server,
  { name, path = name, modulePath, version }: Partial<Controller>,
) {
  const own = version ?? (versioning === "uri with a default" ? "1" : "neutral");
  return pathFrom(
    !(hasExclude && name === EXCLUDED) && prefix,
    versioning !== "none" && own !== "neutral" && `v${own}`,
    modulePath,
    path,
  );
}

export function routesOf(server: Server): Target[] {
  return server.controllers.flatMap((own) =>
    own.actions.map(({ name, verb, path }) => ({
      name: `${own.name}.${name}`,
      verb,
      path: pathOf(server, own) + pathFrom(path),
    })),
  );
}

/** Files and Swagger's pages. The server may have none of them, which only running it tells. */
export function othersOf({ assets, prefix, swagger }: Server): Target[] {
  const files = [...FILES.map((file) => [file, file] as const), ...Object.entries(SHORT_PATHS)];
  const docs = pathFrom(swagger === "under the prefix" && prefix, "docs");
  return [
    ...files.map(([path, name]) => ({ name, path: `${assets.prefix}/${path}` })),
    ...["", "-json", "-yaml"].map((end) => ({ name: "swagger", path: docs + end })),
  ].map((target) => ({ ...target, verb: "GET" }));
}
