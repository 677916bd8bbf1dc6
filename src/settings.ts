import { pathToRegexp } from "path-to-regexp";
import * as v from "valibot";
import { didYouMean, nearest } from "./runtime/nearest.js";

export type HelperArgument = "action" | "controller" | "values";

/** A function or decorator that takes a path. */
export interface Sink {
  readonly callee: string;
  /** The path's position among the arguments, from 0. */
  readonly argument?: number;
}

/** What a Nest app sets up in ways that cannot be read from its source. */
export interface NestSettings {
  readonly globalPrefix?: string;
  readonly exclude?: readonly string[];
  readonly versioning?:
    | false
    | { readonly prefix?: string | false; readonly defaultVersion?: string | readonly string[] };
  /** By module class name. */
  readonly modulePaths?: Readonly<Record<string, string>>;
}

/** `settings["safe-url"]`, as docs/settings.md describes it. */
export interface Settings {
  readonly helpers?: readonly {
    readonly callee: string;
    readonly arguments: readonly HelperArgument[];
  }[];
  readonly typedHelper?: { readonly module: string; readonly export?: string };
  readonly sinks?: { readonly calls?: readonly Sink[]; readonly decorators?: readonly Sink[] };
  readonly origins?: readonly string[];
  readonly allowedPaths?: readonly string[];
  readonly nest?: NestSettings;
  /** The tsconfig files of the servers that views and requests point at. */
  readonly servers?: readonly string[];
  /** By how a client's URLs start, the path that this stands for on the server; `false` for another server's. */
  readonly bases?: Readonly<Record<string, string | false>>;
  /** Files that are left out, as in `.gitignore`. */
  readonly ignores?: readonly string[];
}

export function settingsError(path: string, fault: string): Error {
  return new Error(`settings["safe-url"]${path} ${fault}`);
}

// Each schema's message is what the value must be.

// Valibot would take an array for an object.
const anObject = v.custom<Record<string, unknown>>(
  (value) => typeof value === "object" && value !== null && !Array.isArray(value),
  "an object",
);

function shape(fields: v.ObjectEntries): v.GenericSchema {
  const keys = Object.keys(fields);
  const hasNoOption = ({ input }: v.StrictObjectIssue): string =>
    `has no option "${String(input)}".${didYouMean(nearest(String(input), keys))} Its options are: ${keys.join(", ")}.`;
  return v.pipe(anObject, v.strictObject(fields, hasNoOption));
}

function optionalList(item: v.GenericSchema): v.GenericSchema {
  return v.optional(v.array(item, "an array"));
}

function falseOr(schema: v.GenericSchema): v.GenericSchema {
  return v.optional(v.lazy((value) => (value === false ? v.unknown() : schema)));
}

function isRoute(value: unknown): boolean {
  try {
    return typeof value === "string" && value.startsWith("/") && !!pathToRegexp(value);
  } catch {
    return false;
  }
}

function isArgumentOrder(value: unknown): boolean {
  return (
    Array.isArray(value) &&
    value.includes("action") &&
    new Set(value).size === value.length &&
    value.every((item) => item === "action" || item === "controller" || item === "values")
  );
}

const aString = v.string("a string");
const aText = v.custom((value) => typeof value === "string" && value !== "", "a non-empty string");
const aCallee = v.custom(
  (value) => typeof value === "string" && /^[$\p{IDC}]+(\.[$\p{IDC}]+)*$/u.test(value),
  'a name such as "linkTo" or "links.to"',
);
const aPosition = v.custom(
  (value) => Number.isInteger(value) && (value as number) >= 0,
  "a position from 0",
);
const aBase = v.custom(
  (value) => value === false || (typeof value === "string" && value.startsWith("/")),
  'a path such as "/" or "/api", or false',
);
const sinks = optionalList(shape({ callee: aCallee, argument: v.optional(aPosition) }));
const versions = v.custom(
  (value) => [value].flat().every((item) => typeof item === "string"),
  "a string or an array of strings",
);

const schema = shape({
  helpers: optionalList(
    shape({
      callee: aCallee,
      arguments: v.custom(
        isArgumentOrder,
        'a list of "action" and optionally "controller" and "values", each once',
      ),
    }),
  ),
  typedHelper: v.optional(shape({ module: aText, export: v.optional(aText) })),
  sinks: v.optional(shape({ calls: sinks, decorators: sinks })),
  origins: optionalList(aText),
  servers: optionalList(aText),
  bases: v.optional(v.pipe(anObject, v.record(v.string(), aBase))),
  ignores: optionalList(aText),
  allowedPaths: optionalList(
    v.custom(isRoute, 'a route in Express 5 syntax, such as "/login" or "/assets/*file"'),
  ),
  nest: v.optional(
    shape({
      globalPrefix: v.optional(aString),
      exclude: optionalList(aString),
      versioning: falseOr(
        shape({ prefix: falseOr(aString), defaultVersion: v.optional(versions) }),
      ),
      modulePaths: v.optional(v.pipe(anObject, v.record(v.string(), aString))),
    }),
  ),
});

function errorFor({ type, path, message, input, expected }: v.GenericIssue): Error {
  const steps = (path ?? []).map(({ key }) =>
    typeof key === "number" ? `[${String(key)}]` : `.${String(key)}`,
  );
  if (type !== "strict_object") {
    const given = input === undefined ? "missing" : JSON.stringify(input);
    return settingsError(steps.join(""), `must be ${message}, but it is ${given}.`);
  }
  return expected === "never"
    ? settingsError(steps.slice(0, -1).join(""), message)
    : settingsError(steps.join(""), "is missing.");
}

const byContent = new Map<string, Settings>();

/** Checks the user's settings. Equal settings give one object, so it can key a cache. */
export function readSettings(raw: unknown = {}): Settings {
  const key = JSON.stringify(raw);
  if (!byContent.has(key)) {
    const { issues } = v.safeParse(schema, raw);
    // A misspelt key explains a missing one, so it goes first.
    if (issues) throw errorFor(issues.find(({ expected }) => expected === "never") ?? issues[0]);
    byContent.set(key, raw as Settings);
  }
  return byContent.get(key) ?? {};
}
