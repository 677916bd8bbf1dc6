// Nest's decorators on a declaration, whether written there or applied by one of the user's own.
import ts from "typescript";
import { isReached } from "../../../program/control-flow.js";
import { type Decoration, appliedByDefinition } from "../../../program/decorators.js";
import {
  type Bindings,
  bindArguments,
  decideAssuming,
  evaluate,
  evaluateAssuming,
  inEachCase,
} from "../../../program/evaluate.js";
import type { Project } from "../../../program/project.js";
import {
  type StaticValue,
  ABSENT,
  UNKNOWN,
  stringOf,
  dataOf,
  fieldOf,
  isAbsent,
  itemAt,
  itemsOf,
  libraryName,
} from "../../../program/static-value.js";
import { isUnseen, primitive } from "../../../program/value-tests.js";
import { onlyReturned } from "../../../syntax/returns.js";
import { descendants } from "../../../syntax/walk.js";

export interface Applied {
  /** The decorator as written. */
  readonly node: ts.Decorator;
  /** Its name in Nest. Absent where it is not sure which is applied, or whether one is. */
  readonly name: string | undefined;
  /** Its first argument. */
  readonly value: StaticValue;
  /** Its second, as written. */
  readonly options?: ts.Expression | undefined;
  /** Whether `value` lists paths of which the environment picks some. */
  readonly isChosen?: boolean;
}

export type Runs = readonly (Bindings | undefined)[];

type Use = Omit<Applied, "node">;

const MAX_NESTING = 4;
const UNSURE: Use = { name: undefined, value: UNKNOWN };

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
    const isOwn = callee.kind === "function" && depth < MAX_NESTING && callee.node !== definition;
    if (!(name ? isWanted(name) : isOwn && appliesAny(project, callee.node, isWanted))) return [];
    const runs = isReached(call, definition, (test) => decideAssuming(project, test, { values }));
    if (!runs) return runs === false ? [] : [UNSURE];
    if (isOwn) {
      const inner = bindArguments(project, callee.node, call.arguments, values);
      return usesIn(project, callee.node, isWanted, inner, depth + 1);
    }
    const [first, options] = call.arguments;
    const isSpread = !!first && ts.isSpreadElement(first);
    const value = evaluateAssuming(project, isSpread ? first.expression : first, { values });
    return [{ name, value: isSpread ? itemAt(value, 0) : value, options }];
  });
}

function appliesAny(project: Project, code: ts.Node, isWanted: (name: string) => boolean): boolean {
  return appliedByDefinition(project, code).some(isWanted);
}

/** What a decorator's own function is given. A factory may have made it, as in `const Admin = under("admin")`. */
function boundTo(
  project: Project,
  definition: ts.Node,
  given: readonly ts.Expression[],
  values: Bindings | undefined,
): Bindings | undefined {
  const factory = ts.isCallExpression(definition)
    ? evaluate(project, definition.expression)
    : undefined;
  const made = factory?.kind === "function" ? onlyReturned(factory.node) : undefined;
  const own = made ?? definition;
  return ts.isFunctionLike(own)
    ? bindArguments(project, own as ts.FunctionLikeDeclaration, given, values)
    : values;
}

function useOf(
  project: Project,
  { nestName, definition, arguments: given }: Decoration,
  isWanted: (name: string) => boolean,
  values: Bindings | undefined,
): Use {
  if (nestName ?? !definition) {
    const value = values
      ? evaluateAssuming(project, given[0], { values })
      : evaluate(project, given[0]);
    return { name: nestName, value, options: given[1] };
  }
  const inner = boundTo(project, definition, given, values);
  const [only, ...others] = usesIn(project, definition, isWanted, inner, 1);
  return only && !others.length ? only : UNSURE;
}

function pathOf(value: StaticValue): StaticValue {
  return value.kind === "object" ? fieldOf(value, "path") : value;
}

/** One `@Controller` that stands for those of several cases, if they differ only in their paths. */
function merged(uses: readonly Use[]): Use | undefined {
  const [first] = uses;
  const items = uses.flatMap(({ value }) =>
    isAbsent(pathOf(value)) ? primitive("/") : itemsOf(pathOf(value)),
  );
  const others = uses.map(({ value }) =>
    JSON.stringify(
      ["version", "host"].map((key) =>
        dataOf(value.kind === "object" ? fieldOf(value, key) : ABSENT),
      ),
    ),
  );
  if (!first || uses.some(({ name }) => !name) || new Set(others).size > 1) return undefined;
  if (items.every(isUnseen)) return undefined;
  const distinct = [...new Map(items.map((item) => [stringOf(item), item])).values()];
  const path: StaticValue = { kind: "array", items: distinct };
  const { value } = first;
  return {
    ...first,
    value:
      value.kind === "object"
        ? { ...value, properties: new Map([...value.properties, ["path", path]]) }
        : path,
    isChosen: distinct.length > itemsOf(pathOf(value)).length && uses.length > 1,
  };
}

/** The topmost of the wanted decorators, which is the one that counts. */
function findUnder(
  project: Project,
  decorations: readonly Decoration[],
  isWanted: (name: string) => boolean,
  values: Bindings | undefined,
): Applied | undefined {
  const decoration = decorations.find(({ nestName, applies }) =>
    nestName ? isWanted(nestName) : applies.some(isWanted),
  );
  if (!decoration) return undefined;
  const { node, nestName, arguments: given } = decoration;
  const use = useOf(project, decoration, isWanted, values);
  const isRead = !itemsOf(pathOf(use.value)).some(isUnseen);
  if (isRead || !isWanted("Controller")) return { node, ...use };

  // An argument that is not known would send the user's own decorator down each of its branches.
  const mayBranch =
    !!nestName ||
    !given.slice(0, 1).some((one) => isUnseen(evaluateAssuming(project, one, { values })));
  const cases = mayBranch
    ? inEachCase(() => useOf(project, decoration, isWanted, values ?? new Map()))
    : [];
  return { node, ...(merged(cases) ?? use) };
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
