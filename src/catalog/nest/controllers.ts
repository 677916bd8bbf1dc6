import ts from "typescript";
import { className, instanceMembers, lineageOf } from "../../program/classes.js";
import { type Decoration, decorationsOf, findDecoration } from "../../program/decorators.js";
import { evaluate } from "../../program/evaluate.js";
import { type Project, remembered } from "../../program/project.js";
import { lastName } from "../../program/search.js";
import {
  ABSENT,
  type StaticValue,
  UNKNOWN,
  fieldOf,
  isAbsent,
  itemsOf,
  libraryName,
  stringOf,
} from "../../program/static-value.js";
import { hasFlag, parametersOf } from "../../program/syntax.js";
import { withoutSuffix } from "../../runtime/names.js";
import type { Action, Controller, Parameter } from "../model.js";

/** Each is absent where it cannot be read. */
export type Paths = readonly (string | undefined)[];

export interface NestAction extends Action {
  readonly verb: string;
  readonly paths: Paths;
  readonly version: StaticValue;
}

export interface NestController extends Controller {
  readonly actions: readonly NestAction[];
  readonly paths: Paths;
  readonly version: StaticValue;
  readonly host: string | undefined;
}

const VERBS =
  "Get Post Put Delete Patch All Options Head Search Propfind Proppatch Mkcol Copy Move Lock Unlock Sse".split(
    " ",
  );
const ROUTE_DECORATORS = [...VERBS, "RequestMapping"];

/** Pipes that check a value or read it as its declared type. */
const FAITHFUL_PIPE = /^(Parse(Int|Float|Bool|UUID|Enum)Pipe|DefaultValuePipe|ValidationPipe)$/;

function pathsFrom(value: StaticValue): Paths {
  return isAbsent(value) ? ["/"] : itemsOf(value).map(stringOf);
}

function readParameter(
  project: Project,
  node: ts.ParameterDeclaration,
  inherited: readonly ts.ParameterDeclaration[],
): Parameter & { isUnknown: boolean } {
  // An override keeps the decorators that it does not replace.
  const decorations =
    [node, ...inherited]
      .map((parameter) => decorationsOf(project, parameter))
      .find((found) => found.length) ?? [];
  const decoration = findDecoration(decorations, "Param", "Query");
  const common = { node, isNameSafe: true, isOptional: !!(node.questionToken ?? node.initializer) };
  if (!decoration) {
    // Wrappers such as `@TypedParam` or `@Paginate` read the URL in ways that cannot be seen.
    const isUnknown = decorations.some(
      ({ nestName, name, applies }) =>
        !nestName &&
        (/param|quer|pagina|filter/i.test(name) ||
          applies.includes("Param") ||
          applies.includes("Query")),
    );
    return { ...common, source: "injected", isUnknown };
  }

  const [first] = decoration.arguments;
  const value = evaluate(project, first);
  const name = stringOf(value) || undefined;
  const pipes = decoration.arguments
    .slice(name ? 1 : 0)
    .map((pipe) => lastName(ts.isNewExpression(pipe) ? pipe.expression : pipe) ?? "");
  const isPipe =
    !!first && (ts.isNewExpression(first) || value.kind === "class" || pipes[0]?.endsWith("Pipe"));
  const isUnknown = value.kind !== "primitive" && !isPipe;
  return {
    ...common,
    source: decoration.nestName === "Param" ? "path" : "query",
    name,
    isObject: !name && !isUnknown,
    isNameSafe: !isUnknown,
    isConverted: !pipes.every((pipe) => FAITHFUL_PIPE.test(pipe)),
    isUnknown,
  };
}

/** Whether a decorator that is not Nest's own may declare a route. */
function mayRoute({ isFromNest, name, applies }: Decoration): boolean {
  return (
    applies.some((applied) => ROUTE_DECORATORS.includes(applied)) ||
    (!isFromNest && (VERBS.includes(name) || /(Route|Handler)$/.test(name)))
  );
}

function readAction(
  project: Project,
  controller: Controller,
  method: string,
  node: ts.MethodDeclaration,
): NestAction | undefined {
  const decorations = decorationsOf(project, node);
  // Decorators apply from the bottom up, so the top one wins.
  const route = findDecoration(decorations, ...VERBS);
  if (!route && !findDecoration(decorations, "RequestMapping") && !decorations.some(mayRoute)) {
    return undefined;
  }

  const overridden = controller.chain.flatMap((owner) => {
    const member = owner === controller.node ? undefined : instanceMembers([owner]).get(method);
    return member && member !== node && ts.isMethodDeclaration(member)
      ? [parametersOf(member)]
      : [];
  });
  const parameters = parametersOf(node).map((parameter, index) =>
    readParameter(
      project,
      parameter,
      overridden.flatMap((others) => others[index] ?? []),
    ),
  );
  const hidesVersion = decorations.some(({ applies }) => applies.includes("Version"));
  return {
    controller,
    node,
    label: `${controller.className}.${method}`,
    method,
    name: method,
    parameters,
    hasUnknownKeys: parameters.some(({ isUnknown }) => isUnknown),
    verb: route?.nestName?.replace("Sse", "Get").toUpperCase() ?? "ALL",
    paths: route ? pathsFrom(evaluate(project, route.arguments[0])) : [undefined],
    version: hidesVersion
      ? UNKNOWN
      : evaluate(project, findDecoration(decorations, "Version")?.arguments[0]),
  };
}

/** What `@Controller` is given, or `UNKNOWN` where the user's own decorator applies it. */
function controllerOptions(
  project: Project,
  decorations: readonly Decoration[],
): StaticValue | undefined {
  const decoration = findDecoration(decorations, "Controller");
  if (decoration) return evaluate(project, decoration.arguments[0]);
  return decorations.some(({ applies }) => applies.includes("Controller")) ? UNKNOWN : undefined;
}

export const readNestController = remembered(
  (project, node: ts.ClassLikeDeclaration): NestController | undefined => {
    const { chain, foreignBase, isBroken } = lineageOf(project, node);
    const decorations = chain.flatMap((owner) => decorationsOf(project, owner));
    const options = controllerOptions(project, decorations);
    if (!options || hasFlag(node, ts.ModifierFlags.Abstract)) return undefined;

    const isObject = options.kind === "object";
    const host = isObject ? fieldOf(options, "host") : ABSENT;
    const label = className(node) ?? "default";
    const actions: NestAction[] = [];
    const controller: NestController = {
      framework: "nest",
      node,
      chain,
      className: label,
      name: withoutSuffix(label),
      isNameDeclared: false,
      actions,
      isBroken,
      isOpen: isBroken || !!foreignBase || decorations.some(({ name }) => /crud/i.test(name)),
      paths: pathsFrom(isObject ? fieldOf(options, "path") : options),
      version: isObject
        ? fieldOf(options, "version")
        : options.kind === "unknown"
          ? UNKNOWN
          : ABSENT,
      host: isAbsent(host) ? undefined : (stringOf(host) ?? label),
    };
    for (const [method, member] of instanceMembers(chain)) {
      const action = ts.isMethodDeclaration(member)
        ? readAction(project, controller, method, member)
        : undefined;
      if (action) actions.push(action);
    }
    return controller;
  },
);

export function isNeutral(version: StaticValue): boolean {
  return libraryName(version, "@nestjs/common") === "VERSION_NEUTRAL";
}
