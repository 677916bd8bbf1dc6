// Nest's decorators on a declaration, whether written there or applied by one of the user's own.
import ts from "typescript";
import type { Decoration } from "../../../program/decorators.js";
import {
  type Bindings,
  bindArguments,
  evaluate,
  evaluateAssuming,
} from "../../../program/evaluate.js";
import type { Project } from "../../../program/project.js";
import {
  type StaticValue,
  UNKNOWN,
  dataOf,
  isAbsent,
  itemsOf,
  libraryName,
} from "../../../program/static-value.js";
import { isInBranch } from "../../../syntax/returns.js";
import { descendants } from "../../../syntax/walk.js";

export interface Applied {
  /** The decorator as written. */
  readonly node: ts.Decorator;
  /** Its name in Nest. Absent where it is not sure which is applied, or whether one is. */
  readonly name: string | undefined;
  /** Its first argument. */
  readonly value: StaticValue;
}

export type Runs = readonly (Bindings | undefined)[];

type Use = Omit<Applied, "node">;

const MAX_NESTING = 4;

function usesIn(
  project: Project,
  definition: ts.Node,
  isWanted: (name: string) => boolean,
  values: Bindings | undefined,
  depth: number,
): Use[] {
  return descendants(definition, ts.isCallExpression).flatMap((call): Use[] => {
    const callee = evaluate(project, call.expression);
    const name = libraryName(callee, "@nestjs/common");
    let uses: Use[] = [];
    if (name && isWanted(name)) {
      uses = [{ name, value: evaluateAssuming(project, call.arguments[0], { values }) }];
    } else if (callee.kind === "function" && depth < MAX_NESTING && callee.node !== definition) {
      const inner = bindArguments(project, callee.node, call.arguments, values);
      uses = usesIn(project, callee.node, isWanted, inner, depth + 1);
    }
    return uses.length && isInBranch(call) ? [{ name: undefined, value: UNKNOWN }] : uses;
  });
}

/** The topmost of the wanted decorators, which is the one that counts. */
function findUnder(
  project: Project,
  decorations: readonly Decoration[],
  isWanted: (name: string) => boolean,
  values: Bindings | undefined,
): Applied | undefined {
  for (const { node, nestName, definition, applies, arguments: given } of decorations) {
    if (nestName && isWanted(nestName)) {
      const value = values
        ? evaluateAssuming(project, given[0], { values })
        : evaluate(project, given[0]);
      return { node, name: nestName, value };
    }
    if (!definition || !applies.some(isWanted)) continue;
    const inner = ts.isFunctionLike(definition)
      ? bindArguments(project, definition as ts.FunctionLikeDeclaration, given, values)
      : values;
    const [only, ...others] = usesIn(project, definition, isWanted, inner, 1);
    return { node, ...(only && !others.length ? only : { name: undefined, value: UNKNOWN }) };
  }
  return undefined;
}

/**
 * The wanted decorator that counts. `runs` has the arguments of each call of the mixin or
 * factory that makes the class. Where there are several, its value lists those of them all.
 */
export function findApplied(
  project: Project,
  decorations: readonly Decoration[],
  isWanted: (name: string) => boolean,
  runs: Runs,
): Applied | undefined {
  const found = (runs.length ? runs : [undefined]).flatMap(
    (values) => findUnder(project, decorations, isWanted, values) ?? [],
  );
  const [first] = found;
  const texts = new Set(found.map(({ value }) => JSON.stringify(dataOf(value))));
  if (!first || found.length === 1 || (texts.size === 1 && dataOf(first.value))) return first;
  const isListable = found.every(({ value }) => !isAbsent(value) && value.kind !== "object");
  const items = found.flatMap(({ value }) => itemsOf(value));
  return { ...first, value: isListable ? { kind: "array", items } : UNKNOWN };
}
