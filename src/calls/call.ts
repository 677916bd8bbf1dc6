import ts from "typescript";
import { type Arrow, readArrow } from "./arrow.js";
import { type GivenName, readName } from "./names.js";
import { type UrlCall, candidateCalls, readUrlCall } from "./url-call.js";
import { type Catalog, looksLikeController, readController } from "../catalog/catalog.js";
import type { Action, App, Controller } from "../catalog/model.js";
import { className } from "../program/classes.js";
import { evaluate } from "../program/evaluate.js";
import { enclosingMember, hasFlag, unwrap } from "../program/syntax.js";
import { withoutSuffix } from "../runtime/names.js";
import { lookUpAction } from "./action-lookup.js";
import { controllersNamed, controllersSuffixed, lookUpController } from "./controller-lookup.js";
import type { Fault } from "./faults.js";
import { type Scope, scopeOf } from "./scope.js";

/** An action that a call leads to. */
export interface Target {
  readonly action: Action;
  /** The token that names the action. */
  readonly node: ts.Node;
  /** The app that builds its URL, where that is one known app. */
  readonly app: App | undefined;
  /** The arguments in the arrow, in the call form. */
  readonly arguments?: readonly ts.Expression[] | undefined;
}

/** A helper call, looked up in the catalog. Rules only judge it. */
export interface ResolvedCall extends UrlCall {
  readonly catalog: Catalog;
  readonly scope: Scope;
  /** In the strings form: the names, where they are known. */
  readonly names?:
    { readonly action: GivenName; readonly controller: GivenName | undefined } | undefined;
  readonly arrow?: Arrow | undefined;
  readonly controllers: readonly Controller[];
  readonly targets: readonly Target[];
  readonly faults: readonly Fault[];
}

function appOf({ apps }: Scope, controller: Controller): App | undefined {
  const own = apps.filter(({ framework }) => framework === controller.framework);
  return own.length === 1 ? own[0] : undefined;
}

function enclosingController(catalog: Catalog, node: ts.Node): Controller | undefined {
  const owner = ts.findAncestor(node, ts.isClassLike);
  const controller = owner && readController(catalog.project, owner);
  return controller &&
    (controller.framework === "nest" || looksLikeController(owner) || controller.isNameDeclared)
    ? controller
    : undefined;
}

function resolveStrings(
  catalog: Catalog,
  call: UrlCall,
  scope: Scope,
  faults: Fault[],
): Pick<ResolvedCall, "names" | "controllers" | "targets"> {
  const action = readName(catalog.project, call.action);
  const controller = call.controller && readName(catalog.project, call.controller);
  const found = call.controller
    ? (controller?.texts ?? []).map(
        (text) => controller && lookUpController(catalog, call, scope, controller, text, faults),
      )
    : [enclosingController(catalog, call.node)];
  const controllers = found.filter((candidate) => candidate !== undefined);
  const names =
    action && (call.controller ? controller : controllers[0]) ? { action, controller } : undefined;
  if (!action || controllers.some(({ isBroken }) => isBroken)) {
    return { names, controllers, targets: [] };
  }

  // Unions of names may be correlated, so an action is wrong only if no controller has it.
  const targets = action.texts.flatMap((text) => {
    const misses: Fault[] = [];
    const hits = controllers.flatMap(
      (candidate) => lookUpAction(call, scope, candidate, action.node, text, misses) ?? [],
    );
    if (misses.length === found.length) faults.push(...misses.slice(0, 1));
    return hits.map((hit) => ({
      action: hit,
      node: action.node,
      app: appOf(scope, hit.controller),
    }));
  });
  return { names, controllers, targets: action.texts.length * found.length === 1 ? targets : [] };
}

/** The class that a typed call names: by value, as `this`, or as its type argument. */
function classOf(
  { project }: Catalog,
  call: UrlCall,
): { node: ts.ClassLikeDeclaration; token: ts.Node } | undefined {
  const [type] = call.form === "type-only" ? (call.node.typeArguments ?? []) : [];
  const token =
    call.form === "type-only"
      ? type && ts.isTypeReferenceNode(type) && type.typeName
      : call.controller && unwrap(call.controller);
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
  const reason = hasFlag(found.node, ts.ModifierFlags.Abstract)
    ? "it is abstract"
    : controller?.framework === "plain" && !controller.isOpen && "it has no @Controller decorator";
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
  catalog: Catalog,
  call: UrlCall,
  scope: Scope,
  controller: Controller,
  faults: Fault[],
): void {
  const name = call.controller && readName(catalog.project, call.controller);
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
  if (candidates.some(isOwn)) lookUpController(catalog, call, scope, name, given, faults);
  else faults.push({ kind: "wrongName", node: name.node, given, controller });
}

function resolveTyped(
  catalog: Catalog,
  call: UrlCall,
  scope: Scope,
  faults: Fault[],
): Pick<ResolvedCall, "arrow" | "controllers" | "targets"> {
  const arrow = readArrow(call.action);
  if (arrow?.isInvalid) faults.push({ kind: "invalidArrow", node: call.action });
  const controller = typedController(catalog, call, faults);
  if (!controller || controller.isBroken) return { arrow, controllers: [], targets: [] };
  if (call.form === "type-only") checkTypeOnlyName(catalog, call, scope, controller, faults);

  const [text, ...others] = arrow ? [] : (readName(catalog.project, call.action)?.texts ?? []);
  const picks =
    arrow?.picks.map((pick) => ({ ...pick, node: pick.name, text: pick.name.text })) ??
    (text === undefined || others.length
      ? []
      : [{ node: call.action, text, arguments: undefined }]);
  const targets = picks.flatMap((pick) => {
    const action = lookUpAction(call, scope, controller, pick.node, pick.text, faults);
    return action
      ? { action, node: pick.node, arguments: pick.arguments, app: appOf(scope, controller) }
      : [];
  });
  return { arrow, controllers: [controller], targets };
}

function lacksSuffix({ framework, isNameDeclared, className: name }: Controller): boolean {
  return (
    framework === "plain" &&
    !isNameDeclared &&
    name !== "default" &&
    [name, ""].includes(withoutSuffix(name))
  );
}

export function resolveCalls(catalog: Catalog, file: ts.SourceFile): ResolvedCall[] {
  return candidateCalls(catalog.settings, file).flatMap((node) => {
    const call = readUrlCall(catalog.project, catalog.settings, node);
    if (!call || (!call.helper && !catalog.controllers.length)) return [];
    const scope = scopeOf(catalog, call);
    const faults: Fault[] = [];
    const resolved = (call.form === "strings" ? resolveStrings : resolveTyped)(
      catalog,
      call,
      scope,
      faults,
    );
    for (const controller of resolved.controllers.filter(lacksSuffix)) {
      if (call.controller) faults.push({ kind: "classSuffix", node: call.controller, controller });
    }
    return { ...call, ...resolved, catalog, scope, faults };
  });
}
