import ts from "typescript";
import { cached } from "../../../collections/cached.js";
import { bindingsAround } from "../../../program/callers.js";
import { baseExpression, className, instanceMembers, lineageOf } from "../../../program/classes.js";
import { type Decoration, decorationsOf, findDecoration } from "../../../program/decorators.js";
import { type Bindings, evaluate, evaluateAssuming } from "../../../program/evaluate.js";
import { initializerOf } from "../../../program/origin.js";
import { type Project, remembered } from "../../../program/project.js";
import {
  ABSENT,
  type StaticValue,
  UNKNOWN,
  fieldOf,
  isAbsent,
  itemsOf,
  libraryName,
  stringOf,
} from "../../../program/static-value.js";
import { withoutSuffix } from "../../../runtime/names.js";
import { hasFlag, lastName, nameOf, parametersOf, valueOf } from "../../../syntax/nodes.js";
import { readHandler } from "../../handler.js";
import type { Action, Controller, Parameter } from "../../model.js";
import { type Applied, type Runs, findApplied } from "./applied-decorators.js";
import { sendsFrontEnd } from "./front-end-page.js";
import { answersNotFound } from "./not-found.js";
import { VERB_DECORATORS } from "./verbs.js";

/** Each is absent where it cannot be read. A controller's has `HOLE` for a part that cannot. */
export type Paths = readonly (string | undefined)[];

export interface NestAction extends Action {
  /** The one that gives it its route. */
  readonly decorator: ts.Decorator;
  readonly answersNotFound: boolean;
  readonly sendsFrontEnd: boolean;
  readonly verb: string;
  readonly paths: Paths;
  readonly version: StaticValue;
}

export interface NestController extends Controller {
  /** The one that makes it a controller. */
  readonly decorator: ts.Decorator;
  /** The base class or decorator that may give it actions which cannot be read. */
  readonly hiddenActions: ts.Node | undefined;
  readonly actions: readonly NestAction[];
  readonly paths: Paths;
  /** Whether the environment picks among its paths, so that not all are served at once. */
  readonly isPathChosen: boolean;
  readonly version: StaticValue;
  /** Equal for controllers with the same host filter, and absent without one. */
  readonly host: string | undefined;
  /** The filter itself, where it can be read. */
  readonly hosts: readonly string[] | undefined;
}

function isRouteDecorator(name: string): boolean {
  return VERB_DECORATORS.has(name) || name === "RequestMapping";
}

const ROUTE_CALL = new RegExp(`[(,?:]\\s*(${[...VERB_DECORATORS.keys()].join("|")})\\(`);

/** Pipes that check a value or read it as its declared type. */
const FAITHFUL_PIPE = /^(Parse(Int|Float|Bool|UUID|Enum)Pipe|DefaultValuePipe|ValidationPipe)$/;

function pathsFrom(value: StaticValue): Paths {
  return isAbsent(value) ? ["/"] : itemsOf(value).map(stringOf);
}

function readParameter(
  project: Project,
  node: ts.ParameterDeclaration,
  inherited: readonly ts.ParameterDeclaration[],
  values: Bindings | undefined,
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
  const value = values ? evaluateAssuming(project, first, { values }) : evaluate(project, first);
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

/** Whether a decorator that is not Nest's own may declare a route, by its name or by what it is given. */
function mayRoute({ node, isFromNest, name }: Decoration): boolean {
  return (
    !isFromNest &&
    (VERB_DECORATORS.has(name) || /(Route|Handler)$/.test(name) || ROUTE_CALL.test(node.getText()))
  );
}

/** The verb of `@Sse(path, options)`. Its key is written `method`, or as Nest's constant for that. */
function verbOfStream(project: Project, options: ts.Expression): string {
  const literal = initializerOf(project, options);
  if (!ts.isObjectLiteralExpression(literal)) return "ALL";
  const property = literal.properties.findLast((one) => (nameOf(one) ?? "method") === "method");
  if (!property) return "GET";
  const verb = libraryName(evaluate(project, valueOf(property)), "@nestjs/common");
  return verb?.replace("RequestMethod.", "") ?? "ALL";
}

function readAction(
  project: Project,
  controller: Controller,
  method: string,
  node: ts.MethodDeclaration,
  runs: Runs,
): NestAction | undefined {
  const decorations = decorationsOf(project, node);
  const route = findApplied(project, decorations, isRouteDecorator, runs);
  const decorator = (route ?? decorations.find(mayRoute))?.node;
  if (!decorator) return undefined;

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
      runs.length === 1 ? runs[0] : undefined,
    ),
  );
  const verb =
    route?.name === "Sse" && route.options
      ? verbOfStream(project, route.options)
      : VERB_DECORATORS.get(route?.name ?? "");
  const version = findApplied(project, decorations, (name) => name === "Version", runs);
  return {
    controller,
    node,
    label: `${controller.className}.${method}`,
    handler: readHandler(project, controller, node, parameters),
    method,
    name: method,
    parameters,
    hasUnknownKeys: parameters.some(({ isUnknown }) => isUnknown),
    decorator,
    answersNotFound: answersNotFound(project, node),
    sendsFrontEnd: sendsFrontEnd(project, node),
    verb: verb ?? "ALL",
    paths: route && verb ? pathsFrom(route.value) : [undefined],
    version: version?.value ?? ABSENT,
  };
}

/** A decorator that seems to do the work of `@Controller` out of sight: a package's, or one that writes Nest's metadata. */
function hiddenController(project: Project, owner: ts.ClassLikeDeclaration): Applied | undefined {
  const decoration = decorationsOf(project, owner).find(
    ({ name, isFromNest, definition }) =>
      !isFromNest &&
      (name.endsWith("Controller") ||
        /PATH_METADATA|CONTROLLER_WATERMARK/.test(definition?.getText() ?? "")),
  );
  const isAction = (member: ts.Node): boolean =>
    decorationsOf(project, member).some(({ nestName = "" }) => isRouteDecorator(nestName));
  return decoration && owner.members.some(isAction)
    ? { node: decoration.node, name: undefined, value: UNKNOWN }
    : undefined;
}

/** The `@Controller` of a class, or else of the nearest base that has one. */
function controllerDecorator(
  project: Project,
  chain: readonly ts.ClassLikeDeclaration[],
  runsOf: (owner: ts.Node) => Runs,
): Applied | undefined {
  const isWanted = (name: string): boolean => name === "Controller";
  return chain
    .map(
      (owner) =>
        findApplied(project, decorationsOf(project, owner), isWanted, runsOf(owner)) ??
        hiddenController(project, owner),
    )
    .find((applied) => applied);
}

export const readNestController = remembered(
  (project, node: ts.ClassLikeDeclaration): NestController | undefined => {
    const { chain, bindings, foreignBase, isBroken } = lineageOf(project, node);
    const runsOf = cached((owner: ts.Node): Runs =>
      owner === node ? bindingsAround(project, node) : [bindings.get(owner)],
    );
    const applied = controllerDecorator(project, chain, runsOf);
    if (!applied || hasFlag(node, ts.ModifierFlags.Abstract)) return undefined;

    const options = applied.value;
    const hiddenActions = foreignBase
      ? baseExpression(chain.at(-1) ?? node)
      : chain
          .flatMap((owner) => decorationsOf(project, owner))
          .find(({ name }) => /crud/i.test(name))?.node;
    const isObject = options.kind === "object";
    const host = isObject ? fieldOf(options, "host") : ABSENT;
    const hosts = itemsOf(host).map(stringOf);
    const label = className(node) ?? "default";
    const actions: NestAction[] = [];
    const controller: NestController = {
      framework: "nest",
      decorator: applied.node,
      hiddenActions,
      node,
      chain,
      className: label,
      name: withoutSuffix(label),
      isNameDeclared: false,
      actions,
      whyNoAction: "it has no route decorator",
      isBroken,
      isOpen: isBroken || !!hiddenActions,
      paths: pathsFrom(isObject ? fieldOf(options, "path") : options),
      isPathChosen: !!applied.isChosen,
      version: isObject
        ? fieldOf(options, "version")
        : options.kind === "unknown"
          ? UNKNOWN
          : ABSENT,
      host: isAbsent(host) ? undefined : (stringOf(host) ?? label),
      hosts: hosts.length && hosts.every((item) => item !== undefined) ? hosts : undefined,
    };
    for (const [method, member] of instanceMembers(chain)) {
      const action = ts.isMethodDeclaration(member)
        ? readAction(project, controller, method, member, runsOf(member.parent))
        : undefined;
      if (action) actions.push(action);
    }
    return controller;
  },
);

export function isNeutral(version: StaticValue): boolean {
  return libraryName(version, "@nestjs/common") === "VERSION_NEUTRAL";
}

export function hasUnknownVersion(version: StaticValue): boolean {
  return itemsOf(version).some((item) => stringOf(item) === undefined && !isNeutral(item));
}
