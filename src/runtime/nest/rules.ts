// Turns options, ours or an app's, into the rules that paths follow.
import { RequestMethod, VersioningType } from "@nestjs/common";
import { fail } from "../url-error.js";
import { toVersions } from "./decorators.js";
import type { Dialect } from "./dialect.js";
import type { NestUrlHelperOptions, VersioningOptions } from "./options.js";
import type { PathRules } from "./paths.js";

/** WebDAV's verbs came with Nest 11, as did Express 5. Unlike a package.json, they survive bundling. */
export function isNest10(): boolean {
  return !("PROPFIND" in RequestMethod);
}

export function dialectOf(adapter: string | undefined): Dialect {
  if (adapter === "fastify") return adapter;
  return isNest10() ? "express4" : "express5";
}

/** Nest also takes -1 for any method. */
export function verbOf(method: RequestMethod): string {
  return (RequestMethod as Record<number, string>)[method] ?? "ALL";
}

export function readVersioning(
  options: VersioningOptions | false | undefined,
): PathRules["versioning"] {
  if (!options) return undefined;
  const { type = VersioningType.URI, prefix = "v", defaultVersion } = options;
  return {
    uriPrefix: type === VersioningType.URI ? prefix || "" : undefined,
    defaults: toVersions(defaultVersion),
  };
}

/** The `basePath` option, checked and without outer slashes. */
export function readBasePath(basePath: unknown = ""): string {
  if (typeof basePath !== "string" || /[?#\\]|\/\/./.test(basePath)) {
    fail("INVALID_OPTION", "basePath", `must look like /shop, not "${String(basePath)}".`);
  }
  return basePath.replace(/^\/|\/+$/g, "");
}

function isExclusion(item: unknown): boolean {
  const { path, method } = Object(item) as Record<string, unknown>;
  return typeof item === "string" || (typeof path === "string" && typeof method === "number");
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && !!value && !Array.isArray(value);
}

/** Values from the environment escape the type checker. */
const EXPECTED: Record<string, [test: (value: unknown) => boolean, description: string]> = {
  globalPrefix: [(value) => typeof value === "string", "a string"],
  exclude: [
    (value) => Array.isArray(value) && value.every(isExclusion),
    "an array of paths, or of { path, method }",
  ],
  versioning: [
    (value) => value === false || isObject(value),
    "false, or an object as for enableVersioning",
  ],
  adapter: [(value) => value === "express" || value === "fastify", '"express" or "fastify"'],
  modulePaths: [
    (value) =>
      isObject(value) &&
      Object.values(value).every((path) => path === null || typeof path === "string"),
    "an object of paths by class name",
  ],
};

export function readRules(options: NestUrlHelperOptions): PathRules {
  for (const [name, [test, description]] of Object.entries(EXPECTED)) {
    const value: unknown = Reflect.get(options, name);
    if (value !== undefined && !test(value)) {
      fail("INVALID_OPTION", name, `must be ${description}.`);
    }
  }
  const { globalPrefix = "", exclude = [], versioning } = options;
  return {
    globalPrefix,
    exclusions: exclude.map((item) =>
      typeof item === "string"
        ? { path: item, verb: "ALL" }
        : { path: item.path, verb: verbOf(item.method) },
    ),
    versioning: readVersioning(versioning),
    isNest10: isNest10(),
  };
}
