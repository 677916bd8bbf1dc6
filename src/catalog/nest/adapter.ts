// Which HTTP adapter an app runs on, and how that picks among its routes.
import { dirname } from "node:path";
import ts from "typescript";
import { evaluate } from "../../program/evaluate.js";
import { originOf } from "../../program/origin.js";
import { rangeIn } from "../../program/packages.js";
import type { Project } from "../../program/project.js";
import { descendants } from "../../program/search.js";
import { fieldOf, isAbsent, stringOf } from "../../program/static-value.js";
import { foldersAbove } from "../../program/workspace.js";
import type { Dialect } from "../../runtime/nest/dialect.js";
import { nestMajor } from "./installed-version.js";

export interface Adapter {
  readonly dialect: Dialect;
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

/** Whether the nearest manifest that asks for a platform asks only for Fastify. */
function dependsOnFastify(fileName: string): boolean {
  for (const folder of foldersAbove(dirname(fileName))) {
    if (rangeIn(folder, "@nestjs/platform-express")) return false;
    if (rangeIn(folder, "@nestjs/platform-fastify")) return true;
  }
  return false;
}

/** The adapter of the app that `creation` makes; without one, of an app around `fileName`. */
export function readAdapter(
  project: Project,
  creation: ts.CallExpression | undefined,
  fileName: string,
): Adapter {
  const major = nestMajor(dirname(fileName)) ?? Infinity;
  const isNest10 = major < 11;
  const [, second, third] = creation?.arguments ?? [];
  const value = evaluate(project, second);
  const hasNone = !!creation && !third && (isAbsent(value) || value.kind === "object");
  const platforms =
    second && !hasNone
      ? platformsIn(project, [second, ...(creation?.typeArguments ?? [])])
      : undefined;
  const isSure = hasNone || platforms?.size === 1;
  const isFastify =
    !hasNone && (platforms?.size ? platforms.has("fastify") : dependsOnFastify(fileName));
  if (isFastify)
    return { dialect: "fastify", isNest10, picks: isSure ? "mostSpecific" : undefined, isSure };

  const isAdapter = !!third || (!!second && ts.isNewExpression(second));
  const strategy = fieldOf(isAdapter ? evaluate(project, third) : value, "routeResolutionStrategy");
  // Before Nest 12 there is no such option.
  const name = major < 12 || isAbsent(strategy) ? "declaration" : stringOf(strategy);
  const picks = name === "specificity" ? "mostSpecific" : "first";
  return {
    dialect: isNest10 ? "express4" : "express5",
    isNest10,
    picks: isSure && name ? picks : undefined,
    isSure,
  };
}
