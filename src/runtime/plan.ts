import type { UrlOptions } from "./forms.js";
import { type Spelling, keysOf } from "./spelling.js";
import { fail } from "./url-error.js";

/** Where one parameter of an action takes its value from. */
export interface Binding {
  /** Absent where the parameter takes an object of values, or its name is unreadable. */
  readonly name?: string | undefined;
  /** By default the path if the route has that name, else the query. */
  readonly source?: "path" | "query" | "injected";
  readonly isRest?: boolean | undefined;
  /** Whether the parameter takes an object of values. */
  readonly isObject?: boolean;
}

/** A spelling, laid out so that writing it is one loop of joins. */
export interface Layout {
  readonly spelling: Spelling;
  /** One bit for each of the plan's keys that the spelling needs a value for. */
  readonly mask: number;
  /** The positions of its keys, in their order. */
  readonly positions: readonly number[];
  /** The literal text before each key, and after the last. */
  readonly texts: readonly string[];
}

/** One argument's place in the URL. */
export interface Step {
  readonly index: number;
  readonly key: string;
  /** What precedes the value: the route's text, or `?key=`. */
  readonly text: string;
  /** For a query value that is not the first, `&key=`. Empty for a path value. */
  readonly next: string;
}

export interface CallSteps {
  readonly label: string;
  readonly path: readonly Step[];
  /** The route's text after its last value. */
  readonly end: string;
  readonly query: readonly Step[];
}

/** Where a single value goes. */
export interface Slot {
  readonly key: string;
  readonly cell: number;
  /** For a key that no parameter has, its `key=` and `&key=`. All such keys share one cell. */
  readonly extra: readonly [string, string] | undefined;
}

export interface Shortcuts {
  readonly byPosition: readonly (Slot | undefined)[];
  /** `null` for a wildcard. */
  readonly byName: Map<string, Slot | null>;
  /** For each cell of the query, what precedes its value at the start of the query, and further on. */
  readonly firsts: readonly string[];
  readonly nexts: readonly string[];
  readonly direct: Layout | undefined;
  readonly call: CallSteps | undefined;
}

/** All that building an action's URLs needs, worked out once. */
export interface Plan {
  readonly label: string;
  readonly bindings: readonly Binding[];
  /** The names of the path parameters. */
  readonly keys: readonly string[];
  /** One bit for each key that is a wildcard. */
  readonly wildcards: number;
  /** In the order that the server tries them. */
  readonly spellings: readonly Spelling[];
  /** The same, by preference. */
  readonly layouts: Layout[];
  /** Worked out for the first URL. */
  shortcuts?: Shortcuts;
  /** Encoded default values, by key position. */
  defaults?: readonly (string | undefined)[];
  /** Lets a framework swap in another plan for one call. */
  refine?: (options: UrlOptions) => Plan;
  /** Lets a framework give a reason why a written path would not arrive. */
  vetPath?: (
    spelling: Spelling,
    path: string,
    values: readonly (string | undefined)[],
  ) => string | undefined;
  /** Lets a framework give a reason why a repeated query key would not arrive as an array. */
  vetArray?: (key: string, items: readonly unknown[]) => string | undefined;
  /** Lets a framework move the action's absolute URLs to another host. */
  originFor?: (origin: string) => string;
}

/** Keys are tracked as the bits of one integer. */
const MAX_KEYS = 30;

export function createPlan(
  label: string,
  bindings: readonly Binding[],
  spellings: readonly Spelling[],
): Plan {
  const keys = keysOf(spellings);
  if (keys.length > MAX_KEYS) fail("INVALID_ROUTE", label, "has too many path parameters.");
  let wildcards = 0;
  // Without its optional start, a route could begin with `//` and so name another host.
  const layouts = spellings
    .filter(({ pattern }) => /^\/(?!\/)/.test(pattern))
    .map((spelling): Layout => {
      let mask = 0;
      for (const key of spelling.implied) mask |= 1 << keys.indexOf(key);
      const positions: number[] = [];
      const texts: string[] = [];
      let text = "";
      for (const token of spelling.tokens) {
        if (token.type === "text") {
          text += token.value;
          continue;
        }
        const position = keys.indexOf(token.name);
        mask |= 1 << position;
        if (token.type === "wildcard") wildcards |= 1 << position;
        positions.push(position);
        texts.push(text);
        text = "";
      }
      texts.push(text);
      return { spelling, mask, positions, texts };
    });
  // Plans of one shape keep the code that reads them fast.
  return {
    label,
    bindings,
    keys,
    wildcards,
    spellings,
    layouts,
    shortcuts: undefined,
    defaults: undefined,
    refine: undefined,
    vetPath: undefined,
    vetArray: undefined,
    originFor: undefined,
  };
}

/** Named values follow parameter order. Other keys stand where an object parameter does, or last. */
export function rankOf(bindings: readonly Binding[], key?: string): number {
  const own = key === undefined ? -1 : bindings.findIndex(({ name }) => name === key);
  const rank =
    own < 0 ? bindings.findIndex(({ isObject, source }) => isObject && source !== "path") : own;
  return rank < 0 ? bindings.length : rank;
}
