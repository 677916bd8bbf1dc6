import ts from "typescript";
import { type Catalog, readController } from "../catalog/catalog.js";
import type { Controller } from "../catalog/model.js";
import { looksLikeController } from "../catalog/plain/controllers.js";
import { conventionsOf } from "../catalog/readers.js";
import { className } from "../program/classes.js";
import { evaluate } from "../program/evaluate.js";
import { withoutSuffix } from "../runtime/names.js";
import { enclosingMember, hasFlag, unwrap } from "../syntax/nodes.js";
import { lookUpAction } from "./action-lookup.js";
import { type Arrow, readArrow } from "./arrow.js";
import { controllersNamed, controllersSuffixed, lookUpController } from "./controller-lookup.js";
import type { Fault } from "./faults.js";
import { type GivenName, readName } from "./names.js";
import { lookUpByRoute, onRoute } from "./route-lookup.js";
import { type Scope, appOf, scopeOf } from "./scope.js";
import { type Found, type Target, lookUpNames } from "./targets.js";
import { type UrlCall, candidateCalls, readUrlCall } from "./url-call.js";

export type { Target };

/** A helper call, looked up in the catalog. Rules only judge it. */
export interface ResolvedCall extends UrlCall, Found<ts.Node> {
  readonly catalog: Catalog;
  readonly scope: Scope;
  /** In the strings form: the names, where they are known. */
  readonly names?:
    { readonly action: GivenName; readonly controller: GivenName | undefined } | undefined;
  readonly arrow?: Arrow | undefined;
  readonly faults: readonly Fault[];
}

type Resolution = Pick<ResolvedCall, "names" | "arrow" | "controllers" | "targets">;

/** Whether a class needs the suffix to pass for a controller. */
function goesBySuffix({ framework, isNameDeclared }: Controller): boolean {
  return !conventionsOf(framework).marker && !isNameDeclared;
}

function enclosingController({ project }: Catalog, node: ts.Node): Controller | undefined {
  const owner = ts.findAncestor(node, ts.isClassLike);
  const controller = owner && readController(project, owner);
  return controller && (!goesBySuffix(controller) || looksLikeController(owner))
    ? controller
    : undefined;
}

function resolveStrings(call: UrlCall, scope: Scope, faults: Fault[]): Resolution {
  const { project } = scope.catalog;
  const action = readName(project, call.action);
  const controller = call.controller && readName(project, call.controller);
  const owner = call.controller ? controller : enclosingController(scope.catalog, call.node);
  return {
    ...lookUpNames<ts.Node>(scope, action, owner, faults),
    names: action && owner && { action, controller },
  };
}

/** The class that a typed call names: by value, as `this`, or as its type argument. */
function classOf(
  { project }: Catalog,
  call: UrlCall,
): { node: ts.ClassLikeDeclaration; token: ts.Node } | undefined {
  const [type] = call.node.typeArguments ?? [];
  const token =
    call.form === "typed"
      ? call.controller && unwrap(call.controller)
      : type && ts.isTypeReferenceNode(type) && type.typeName;
  if (!token) return undefined;
  const value = token.kind === ts.SyntaxKind.ThisKeyword ? undefined : evaluate(project, token);
  const node = value ? value.kind === "class" && value.node : enclosingMember(token)?.parent;
  return node && !node.getSourceFile().isDeclarationFile ? { node, token } : undefined;
}

function typedController(catalog: Catalog, call: UrlCall, faults: Fault[]): Controller | undefined {
  const found = classOf(catalog, call);
  if (!found) return undefined;
  const controller = readController(catalog.project, found.node);
  if (controller?.framework === call.helper?.kind) return controller;

  // `this` may be an instance of a subclass, which is the real target.
  const marker = call.helper && conventionsOf(call.helper.kind).marker;
  const reason = hasFlag(found.node, ts.ModifierFlags.Abstract)
    ? "it is abstract"
    : marker && controller && !controller.isOpen && `it has no ${marker} decorator`;
  if (
    reason &&
    found.token.kind !== ts.SyntaxKind.ThisKeyword &&
    (call.form === "typed" || controller)
  ) {
    faults.push({
      kind: "notController",
      node: found.token,
      given: className(found.node) ?? "default",
      reason,
    });
  }
  return undefined;
}

/** The type-only form is looked up by its string, so that must name the class of its type argument. */
function checkTypeOnlyName(
  call: UrlCall,
  scope: Scope,
  controller: Controller,
  faults: Fault[],
): void {
  const name = call.controller && readName(scope.catalog.project, call.controller);
  const [given, ...others] = name?.texts ?? [];
  if (
    !name ||
    given === undefined ||
    others.length ||
    (controller.isOpen && controller.isNameDeclared)
  ) {
    return;
  }
  const isOwn = (candidate: Controller): boolean => candidate.chain.includes(controller.node);
  const candidates = [
    ...controllersNamed(scope.controllers, given),
    ...controllersNamed([controller], given),
    ...controllersSuffixed([controller], given),
  ];
  if (candidates.some(isOwn)) lookUpController<ts.Node>(scope, name, given, faults);
  else faults.push({ kind: "wrongName", node: name.node, given, controller });
}

function resolveTyped(call: UrlCall, scope: Scope, faults: Fault[]): Resolution {
  const { catalog } = scope;
  const arrow = readArrow(call.action);
  if (arrow?.isInvalid) faults.push({ kind: "invalidArrow", node: call.action });
  const controller = typedController(catalog, call, faults);
  if (!controller || controller.isBroken) return { arrow, controllers: [], targets: [] };
  if (call.form === "type-only") checkTypeOnlyName(call, scope, controller, faults);

  const [text, ...others] = arrow ? [] : (readName(catalog.project, call.action)?.texts ?? []);
  const picks =
    arrow?.picks.map((pick) => ({ ...pick, node: pick.name, text: pick.name.text })) ??
    (text === undefined || others.length
      ? []
      : [{ node: call.action, text, arguments: undefined }]);
  const targets = picks.flatMap((pick) => {
    const action = lookUpAction<ts.Node>(scope, controller, { ...pick, isByName: false }, faults);
    return action
      ? { action, node: pick.node, arguments: pick.arguments, app: appOf(scope, controller) }
      : [];
  });
  return { arrow, controllers: [controller], targets };
}

function resolveRoute(call: UrlCall, scope: Scope, faults: Fault[]): Resolution {
  const { project } = scope.catalog;
  const route = call.controller && readName(project, call.controller);
  const method = call.node.typeArguments ? undefined : readName(project, call.action);
  if (route && method) return lookUpByRoute<ts.Node>(scope, route, method, faults);

  const typed = resolveTyped(call, scope, faults);
  const [values] = call.rest;
  const positional = typed.arrow?.picks.some((pick) => pick.arguments)
    ? call.action
    : values && ts.isArrayLiteralExpression(unwrap(values)) && values;
  if (positional) faults.push({ kind: "routeArguments", node: positional });
  return { ...typed, targets: onRoute<ts.Node>(scope, route, typed.targets, faults) };
}

const RESOLVERS = {
  strings: resolveStrings,
  typed: resolveTyped,
  "type-only": resolveTyped,
  route: resolveRoute,
};

function lacksSuffix(controller: Controller): boolean {
  const { className: name } = controller;
  return goesBySuffix(controller) && name !== "default" && [name, ""].includes(withoutSuffix(name));
}

export function resolveCalls(catalog: Catalog, file: ts.SourceFile): ResolvedCall[] {
  const scopes = new Map<unknown, Scope>();
  return candidateCalls(catalog.settings, file).flatMap((node) => {
    const call = readUrlCall(catalog.project, catalog.settings, node);
    if (!call || (!call.helper && !catalog.controllers.length)) return [];
    const key = call.helper?.creation ?? call.helper?.kind;
    const scope = scopes.get(key) ?? scopeOf(catalog, call.helper, file);
    scopes.set(key, scope);
    const faults: Fault[] = [];
    const resolved = RESOLVERS[call.form](call, scope, faults);
    for (const controller of resolved.controllers.filter(lacksSuffix)) {
      if (call.controller) faults.push({ kind: "classSuffix", node: call.controller, controller });
    }
    return { ...call, ...resolved, catalog, scope, faults };
  });
}

/** Faults that rest on something not being there, anywhere in the program. */
const UNGROUNDED = new Set<Fault["kind"]>([
  "unknownController",
  "unlistedController",
  "ambiguousController",
  "unconnected",
  "wrongRoute",
  "unknownRoute",
]);

/** The controllers that the verdict on a call rests on; none if any file could change it. */
export function groundsOf({
  controllers,
  faults,
}: ResolvedCall): readonly Controller[] | undefined {
  return faults.some(({ kind }) => UNGROUNDED.has(kind)) ? undefined : controllers;
}
