// Which HTTP adapter an app runs on, and how that picks among its routes.
import ts from "typescript";
import { rangeIn, versionOf } from "../../../disk/packages.js";
import { folderOf, foldersAbove } from "../../../disk/paths.js";
import { isTestFile } from "../../../disk/test-files.js";
import { evaluate } from "../../../program/evaluate.js";
import { originOf } from "../../../program/origin.js";
import { projectSearch } from "../../../program/project-search.js";
import type { Project } from "../../../program/project.js";
import {
  type StaticValue,
  UNKNOWN,
  fieldOf,
  isAbsent,
  stringOf,
} from "../../../program/static-value.js";
import { truthOf } from "../../../program/value-tests.js";
import type { Matching } from "../../../routes/table.js";
import { lastName } from "../../../syntax/nodes.js";
import { descendants } from "../../../syntax/walk.js";
import type { Platform } from "../../other-answers/platform.js";

export interface Adapter extends Matching {
  readonly isNest10: boolean;
  /** Which of two routes that match takes a request. Absent if that cannot be read. */
  readonly picks: "first" | "mostSpecific" | undefined;
  /** Whether the source shows which adapter it is. */
  readonly isSure: boolean;
}

const PLATFORM = /^@nestjs\/platform-(express|fastify)/;
/** How many declarations are searched for the adapter. */
const MAX_DECLARATIONS = 50;

/** The platforms that `roots` name, directly or by way of the user's declarations. */
function platformsIn(project: Project, roots: readonly ts.Node[]): Set<string> {
  const platforms = new Set<string>();
  const nodes = new Set(roots);
  for (const node of nodes) {
    for (const name of descendants(node, ts.isIdentifier)) {
      const { parent } = name;
      // A member's name would need types, and its owner leads to the same place.
      if ((parent as ts.NamedDeclaration).name === name) continue;
      const origin = originOf(project, name);
      const platform = origin?.kind === "library" ? PLATFORM.exec(origin.module)?.[1] : undefined;
      if (platform) platforms.add(platform);
      if (origin?.kind === "declaration" && nodes.size < MAX_DECLARATIONS) nodes.add(origin.node);
    }
  }
  return platforms;
}

/** The platforms of the nearest manifest that asks for one. */
function declaredPlatforms(fileName: string): Set<string> {
  const byFolder = foldersAbove(folderOf(fileName)).map((folder) =>
    ["express", "fastify"].filter((name) => rangeIn(folder, `@nestjs/platform-${name}`)),
  );
  return new Set(byFolder.find((names) => names.length));
}

/** The platforms that an app may be created on, and the options that it is given. */
function readCreation(
  project: Project,
  { arguments: [, second, third], typeArguments }: ts.CallExpression,
): { platforms: Set<string>; options: StaticValue } {
  const value = evaluate(project, second);
  if (!second || (!third && value.kind === "object")) {
    return { platforms: new Set(["express"]), options: value };
  }
  const platforms = platformsIn(project, [second, ...(typeArguments ?? [])]);
  const isAdapter =
    !!third || ts.isNewExpression(second) || platformsIn(project, [second]).size > 0;
  return { platforms, options: isAdapter ? evaluate(project, third) : value };
}

const caseSettings = projectSearch(/case sensitive routing/g, ts.isStringLiteralLike);

const fastifyAdapters = projectSearch(
  /\bFastifyAdapter\b/g,
  (node): node is ts.NewExpression =>
    ts.isNewExpression(node) &&
    lastName(node.expression) === "FastifyAdapter" &&
    !isTestFile(node.getSourceFile()),
);

/** What Fastify refuses. An option counts at the top and in `routerOptions`, and one that is unknown may be set. */
function fastifyStrictness(project: Project, isNest10: boolean): Matching["strict"] {
  const options = fastifyAdapters(project)
    .map((node) => evaluate(project, node.arguments?.[0]))
    .flatMap((value) => [value, fieldOf(value, "routerOptions")]);
  const keeps = (key: string, byDefault: boolean): boolean =>
    options.length > 0 &&
    options
      .map((value) => fieldOf(value, key))
      .every((value) => isAbsent(value) || truthOf(value) === byDefault);
  return {
    aboutCase: keeps("caseSensitive", true),
    aboutSlash: keeps("ignoreTrailingSlash", false),
    takesEmptyValue: isNest10,
  };
}

/** What an app runs on, if that is sure. `fileName` creates it. */
export function platformOf(
  { dialect, strict, isSure, isNest10 }: Adapter,
  fileName: string,
): Platform | undefined {
  const majorOf = (name: string): number | undefined => versionOf(name, folderOf(fileName))?.[0];
  const serveStaticMajor = majorOf("@nestjs/serve-static") ?? (isNest10 ? 4 : 5);
  return isSure
    ? { dialect, strict, expressMajor: majorOf("express"), serveStaticMajor }
    : undefined;
}

/** The adapter of the app that `creation` makes; without one, of an app around `fileName`. */
export function readAdapter(
  project: Project,
  creation: ts.CallExpression | undefined,
  fileName: string,
): Adapter {
  const major = versionOf("@nestjs/core", folderOf(fileName))?.[0] ?? Infinity;
  const isNest10 = major < 11;
  const { platforms: named, options = UNKNOWN } = creation ? readCreation(project, creation) : {};
  const platforms = named?.size ? named : declaredPlatforms(fileName);
  // Without a sign of Fastify, what a creation is given can only be options.
  const isSure = platforms.size === 1 || (!!creation && !platforms.size);
  if (platforms.has("fastify") && (isSure || named?.size)) {
    const picks = isSure ? "mostSpecific" : undefined;
    const strict = isSure ? fastifyStrictness(project, isNest10) : undefined;
    return { dialect: "fastify", isNest10, picks, ignoresCase: false, strict, isSure };
  }

  const strategy = fieldOf(options, "routeResolutionStrategy");
  // Before Nest 12 there is no such option.
  const name = major < 12 || isAbsent(strategy) ? "declaration" : stringOf(strategy);
  const picks = name === "specificity" ? "mostSpecific" : "first";
  return {
    dialect: isNest10 ? "express4" : "express5",
    isNest10,
    picks: isSure && name ? picks : undefined,
    ignoresCase: isSure && !!creation && !caseSettings(project).length,
    isSure,
  };
}
