import { pathToRegexp } from "path-to-regexp";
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
}

/** Throws if `value`, found at `path`, is not as expected. */
type Check = (value: unknown, path: string) => void;

export function settingsError(path: string, fault: string): Error {
  return new Error(`settings["safe-url"]${path} ${fault}`);
}

function expect(expected: string, test: (value: unknown) => boolean): Check {
  return (value, path) => {
    if (!test(value)) {
      throw settingsError(
        path,
        `must be ${expected}, but it is ${value === undefined ? "missing" : JSON.stringify(value)}.`,
      );
    }
  };
}

function optional(check: Check): Check {
  return (value, path) => {
    if (value !== undefined) check(value, path);
  };
}

function falseOr(check: Check): Check {
  return (value, path) => {
    if (value !== false) check(value, path);
  };
}

function listOf(check: Check): Check {
  return (value, path) => {
    expect("an array", Array.isArray)(value, path);
    for (const [index, item] of (value as unknown[]).entries()) {
      check(item, `${path}[${String(index)}]`);
    }
  };
}

const anObject = expect(
  "an object",
  (value) => typeof value === "object" && value !== null && !Array.isArray(value),
);

function recordOf(check: Check): Check {
  return (value, path) => {
    anObject(value, path);
    for (const [key, item] of Object.entries(value as object)) check(item, `${path}.${key}`);
  };
}

function shape(fields: Record<string, Check>): Check {
  return (value, path) => {
    anObject(value, path);
    const keys = Object.keys(fields);
    for (const key of Object.keys(value as object)) {
      if (!keys.includes(key)) {
        throw settingsError(
          path,
          `has no option "${key}".${didYouMean(nearest(key, keys))} Its options are: ${keys.join(", ")}.`,
        );
      }
    }
    for (const [key, check] of Object.entries(fields)) {
      check((value as Record<string, unknown>)[key], `${path}.${key}`);
    }
  };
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

const aString = expect("a string", (value) => typeof value === "string");
const aText = expect("a non-empty string", (value) => typeof value === "string" && value !== "");
const aCallee = expect(
  'a name such as "linkTo" or "links.to"',
  (value) => typeof value === "string" && /^[$\p{IDC}]+(\.[$\p{IDC}]+)*$/u.test(value),
);
const sinks = optional(
  listOf(
    shape({
      callee: aCallee,
      argument: optional(
        expect("a position from 0", (value) => Number.isInteger(value) && (value as number) >= 0),
      ),
    }),
  ),
);

const checkSettings = shape({
  helpers: optional(
    listOf(
      shape({
        callee: aCallee,
        arguments: expect(
          'a list of "action" and optionally "controller" and "values", each once',
          isArgumentOrder,
        ),
      }),
    ),
  ),
  typedHelper: optional(shape({ module: aText, export: optional(aText) })),
  sinks: optional(shape({ calls: sinks, decorators: sinks })),
  origins: optional(listOf(aText)),
  servers: optional(listOf(aText)),
  allowedPaths: optional(
    listOf(expect('a route in Express 5 syntax, such as "/login" or "/assets/*file"', isRoute)),
  ),
  nest: optional(
    shape({
      globalPrefix: optional(aString),
      exclude: optional(listOf(aString)),
      versioning: optional(
        falseOr(
          shape({
            prefix: optional(falseOr(aString)),
            defaultVersion: optional(
              expect("a string or an array of strings", (value) =>
                [value].flat().every((item) => typeof item === "string"),
              ),
            ),
          }),
        ),
      ),
      modulePaths: optional(recordOf(aString)),
    }),
  ),
});

const byContent = new Map<string, Settings>();

/** Checks the user's settings. Equal settings give one object, so it can key a cache. */
export function readSettings(raw: unknown = {}): Settings {
  const key = JSON.stringify(raw);
  if (!byContent.has(key)) {
    checkSettings(raw, "");
    byContent.set(key, raw as Settings);
  }
  return byContent.get(key) ?? {};
}
