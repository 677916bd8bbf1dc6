// What a server serves, as plain data. It is all that a verdict needs, whatever it was read from.
import type { Dialect } from "../runtime/nest/dialect.js";
import type { Spelling } from "../runtime/spelling.js";
import type { PathShape } from "./path-shape.js";

/** A range of a file's text. */
export interface Span {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

/** The code that answers a route. */
export interface Handler {
  /** `UsersController.show` */
  readonly label: string;
  /** The two halves of that. */
  readonly owner: string;
  readonly name: string;
  readonly span: Span;
  readonly line: number;
  /** Where its owner is written, with any bases. */
  readonly ownerSpans: readonly Span[];
  /** The names of the views that it renders. */
  readonly views: readonly string[];
  /** For each path parameter that takes only some text, such as a number, the test of that. */
  readonly formats: ReadonlyMap<string, (text: string) => boolean>;
}

export interface Route {
  readonly handler: Handler;
  readonly spellings: readonly Spelling[];
  /** As the framework has it. */
  readonly path: string;
  /** `GET`, `POST` and so on; `ALL` where it is any or unknown. */
  readonly verb: string;
  /** The part of the path that its owner's routes share; empty for an owner without a path of its own. */
  readonly base: string;
  readonly versions: readonly string[];
  readonly host?: string | undefined;
  /** Whether it is a catch-all that answers only 404, or only a front end. It makes no link live. */
  readonly isFallback?: boolean;
  /** Whether that answer is a front end's `index.html`, so that a path which it takes may be a page. */
  readonly servesPages?: boolean;
}

/** One spelling of a route. */
export interface SpeltRoute<Own extends Route = Route> {
  readonly route: Own;
  readonly spelling: Spelling;
}

export interface Served<Own extends Route = Route> {
  readonly routes: readonly Own[];
  /** Spellings that may be served too, where the source does not say for sure. */
  readonly guesses: readonly Spelling[];
}

/** The routes of one controller or router. They are spelt only once a path comes near them. */
export interface RouteGroup<Own extends Route = Route> {
  /** The path that all of them are under, where that is cheaper to know than they are. */
  readonly start?: string | undefined;
  read(): Served<Own>;
}

/** How a server holds a path against its routes. */
export interface Matching {
  readonly dialect: Dialect;
  /** Whether it is sure to match paths in any case. */
  readonly ignoresCase: boolean;
  /** What it is sure to refuse, as Fastify does by default. */
  readonly strict?:
    | {
        readonly aboutCase: boolean;
        readonly aboutSlash: boolean;
        /** Whether `/users/` reaches `/users/:id`, as it does in Fastify 4. */
        readonly takesEmptyValue: boolean;
      }
    | undefined;
}

/** A path that is given to middleware, or to a router that is not read. */
export interface Mount {
  readonly segments: readonly string[];
  /**
   * - `route`: the path alone
   * - `mount`: everything below it too
   * - `guard`: the same, unless routes are there, which it then only stands before
   * - `docs`: Swagger's page, with its files
   */
  readonly reach: "route" | "mount" | "guard" | "docs";
  /** Whether its path starts at the root or below the global prefix. Absent where it may start at any segment. */
  readonly from?: "root" | "prefix" | undefined;
  /** The one verb that it answers. Absent where it may answer any. */
  readonly verb?: string | undefined;
  /** Its path as it is written, where it is a route of the adapter's own and as strict as the others. */
  readonly spelt?: string | undefined;
}

/**
 * - `served`: the file is there, or will be
 * - `possible`: it does not look like a file, but may be one or a folder's index, among files that are not seen
 * - `missing`: it would be in `folder`, which is known not to have it, or not to serve it for the reason in `note`
 */
export type FileLookup =
  | { readonly state: "served" | "possible" }
  | { readonly state: "missing"; readonly folder: string; readonly note?: string | undefined };

/** A part of a request that may name its verb. A header's key is in lower case. */
export interface VerbSource {
  readonly place: "query" | "field" | "header";
  readonly key: string;
}

/** Middleware that gives a request another verb. */
export interface VerbOverride {
  /** The first of them that names a verb counts. Absent if they cannot be read. */
  readonly sources: readonly VerbSource[] | undefined;
  /** The verbs that it replaces. Absent for all. */
  readonly verbs: readonly string[] | undefined;
}

/** A change that middleware may make to a path, as `String.replace` takes it. Without a replacement, it is to lower case. */
export type Rewrite =
  { readonly search: RegExp | string; readonly replacement?: string } | "unreadable";

/** What answers beside the routes. Each is read when it is first asked for, which most links never do. */
export interface OtherAnswers {
  mounts(): readonly Mount[];
  /** In the order that they run. */
  overrides(): readonly VerbOverride[];
  rewrites(): readonly Rewrite[];
  /** Looks a root-relative path up in every static folder. `parts` are its text between its values. */
  lookUpFile(parts: readonly string[]): FileLookup | undefined;
  hasFiles(): boolean;
  /** Whether a front end's `index.html` answers a path that nothing else does. */
  answersAnyPage(shape: PathShape): boolean;
  /** Whether it serves a front end that has pages of its own, or seems to work with one. */
  frontEnd(): "served" | "apart" | undefined;
  /** Whether what it serves may be the front end in a folder, or a build of that. */
  mayServe(folder: string): boolean;
  /** Whether its start-up is read, and there is no sign of a front end, a proxy or anything else with pages. */
  isAlone(): boolean;
}

export interface RouteTable<Own extends Route = Route> {
  /** In the order that their routes are registered. */
  readonly groups: readonly RouteGroup<Own>[];
  readonly matching: Matching;
  readonly others: OtherAnswers;
  /** The origins that it is known to be reached at, and names of settings that hold one. */
  readonly origins: readonly string[];
  /** The ports that its start-up names. */
  readonly ports: readonly string[];
  /** Routes, in Express 5 syntax, that are never reported. */
  readonly allowedPaths: readonly string[];
  /** Its global prefix, such as `api`, or empty for none. Absent unless that is sure. */
  readonly prefix?: string | undefined;
  /** Whether it has routes under a prefix that cannot be read. Only `withoutPrefix` lists those. */
  readonly isPrefixUnknown?: boolean;
  /** The same below its global prefix, if it may have one, for paths that get that from a variable. */
  readonly withoutPrefix?: RouteTable<Own> | undefined;
  /**
   * What it may serve beside its groups: packages' routes, and its own under another prefix
   * than the guessed one. This reads installed files, so ask it last.
   */
  guesses(): readonly Spelling[];
  /** All that its own modules whose source is not found could serve. Empty if it has none. */
  hidden(): readonly Spelling[];
  /**
   * Whether it is sure that a request goes to `rival`, given that both take its verb
   * and its path, with the constraints on their parameters.
   */
  takesFirst(rival: SpeltRoute<Own>, own: SpeltRoute<Own>): boolean;
}
