import ts from "typescript";
import { isTestFile } from "../../disk/test-files.js";
import { instanceMembers } from "../../program/classes.js";
import { classLooksRenamed } from "../../runtime/build-traces.js";
import { nearest } from "../../runtime/nearest.js";
import { keysOf } from "../../runtime/spelling.js";
import { nameOf } from "../../syntax/nodes.js";
import { fileSearch } from "../../syntax/search.js";
import type { Catalog } from "../catalog.js";
import { readNestController } from "../nest/controllers/controllers.js";
import { findNonAction } from "../non-actions.js";
import { takesScalar } from "../slots.js";
import { spellPlainAction } from "./app.js";
import {
  type PlainAction,
  type PlainController,
  looksLikeController,
  readPlainController,
} from "./controllers.js";
import { nameHazard } from "./name-hazards.js";
import { literalOf, readRouting, routingField, routingProperty } from "./read-routing.js";

export type RoutingFault = { readonly node: ts.Node } & (
  | {
      readonly kind: "unknownOption" | "staleAction";
      readonly key: string;
      readonly guess: string | undefined;
    }
  | { readonly kind: "notAction"; readonly key: string; readonly reason: string }
  | { readonly kind: "staleParams"; readonly action: PlainAction; readonly isSafe: boolean }
  | {
      readonly kind: "stalePath";
      readonly action: PlainAction;
      readonly key: string;
      readonly guess: string;
    }
  | { readonly kind: "invalidPath"; readonly action: PlainAction; readonly reason: string }
  | { readonly kind: "duplicateName"; readonly action: PlainAction; readonly other: PlainAction }
  | {
      readonly kind: "unsafeName";
      readonly action: PlainAction;
      readonly key: string;
      readonly reason: string;
    }
  | { readonly kind: "undeclaredParams"; readonly action: PlainAction }
  | { readonly kind: "undeclaredName"; readonly isUnsafe: boolean }
);

/** A plain controller in the linted file. */
export interface DeclaredController {
  readonly catalog: Catalog;
  readonly controller: PlainController;
}

/** The classes in a file that may be plain controllers, by syntax alone. */
export const candidateControllers = fileSearch(
  /Controller\b|\brouting\b/g,
  (node): node is ts.ClassLikeDeclaration =>
    ts.isClassLike(node) &&
    (looksLikeController(node) || !!routingField(node)) &&
    !/@Controller\(/.test(node.getSourceFile().text.slice(node.pos, node.members.pos)),
);

/** A class named like a controller is one to us only in a project that uses the runtime, or if it declares routes. */
export function declaredControllers(catalog: Catalog, file: ts.SourceFile): DeclaredController[] {
  const { project } = catalog;
  const plainApps = catalog.appsOf("plain");
  return candidateControllers(file).flatMap((node) => {
    const field = routingField(node);
    const isListed = (): boolean => plainApps.some(({ setup }) => setup.classes.includes(node));
    const isOurs = looksLikeController(node)
      ? !!field || (plainApps.length > 0 && !isTestFile(file))
      : isListed() || /\bRouting</.test(field?.getText() ?? "");
    const controller =
      isOurs && !readNestController(project, node) ? readPlainController(project, node) : undefined;
    return controller && !controller.hasUnknownRouting && !controller.isBroken
      ? { catalog, controller }
      : [];
  });
}

function unknownOptions(property: ts.Node | undefined, known: readonly string[]): RoutingFault[] {
  return (literalOf(property)?.properties ?? []).flatMap((node) => {
    const key = nameOf(node);
    return key === undefined || known.includes(key)
      ? []
      : { kind: "unknownOption", node, key, guess: nearest(key, known) };
  });
}

function entryFaults({ catalog, controller }: DeclaredController): RoutingFault[] {
  const routing = readRouting(catalog.project, controller.node);
  const entries = Object.entries((typeof routing === "object" ? routing.actions : undefined) ?? {});
  const members = instanceMembers(controller.chain);
  const unlisted = controller.actions
    .map(({ method }) => method)
    .filter((method) => !entries.some(([key]) => key === method));
  return entries.flatMap(([key, entry]): RoutingFault[] => {
    const property = routingProperty(controller.node, "actions", key);
    const node = property ?? routingField(controller.node) ?? controller.node;
    if (!members.has(key)) {
      return controller.isOpen
        ? []
        : [{ kind: "staleAction", node, key, guess: nearest(key, unlisted) }];
    }
    const nonAction = entry ? findNonAction(controller, key) : undefined;
    return nonAction?.name === key
      ? [{ kind: "notAction", node, key, reason: nonAction.reason }]
      : unknownOptions(property, ["name", "path", "params"]);
  });
}

function pathFault(
  { catalog, controller }: DeclaredController,
  action: PlainAction,
  node: ts.Node,
): RoutingFault | undefined {
  try {
    const keys = keysOf(spellPlainAction({}, controller, action));
    const names = action.parameters.flatMap((parameter) =>
      parameter.name && takesScalar(catalog.project, parameter) ? parameter.name : [],
    );
    // A key that no parameter binds may be meant for `options.params`, so only a near miss counts.
    for (const key of keys.filter(
      (candidate) => action.path?.includes(candidate) && !names.includes(candidate),
    )) {
      const guess = nearest(
        key,
        names.filter((name) => !keys.includes(name)),
      );
      if (guess) return { kind: "stalePath", node, action, key, guess };
    }
    return undefined;
  } catch (error) {
    return {
      kind: "invalidPath",
      node,
      action,
      reason: (error as Error).message.replace(/^.*? route\. |; visit .*/g, ""),
    };
  }
}

function namesFault(
  { catalog, controller }: DeclaredController,
  action: PlainAction,
  requireNames: boolean,
): RoutingFault | undefined {
  const { declaredParams, parameters, method } = action;
  const tokenOf = (node: ts.Node): ts.Node =>
    action.node.parent === controller.node ? node : (controller.node.name ?? controller.node);
  if (declaredParams) {
    const isSafe = parameters.slice(0, declaredParams.length).every((parameter, index) => {
      const name = nameOf(parameter.node);
      // A leading underscore only marks a parameter as unused.
      return (
        name === undefined ||
        [name, name.replace(/^_+/, "")].includes(declaredParams[index] ?? "") ||
        !takesScalar(catalog.project, parameter)
      );
    });
    const node =
      routingProperty(controller.node, "actions", method, "params") ?? tokenOf(action.node.name);
    return isSafe && parameters.length === declaredParams.length
      ? undefined
      : { kind: "staleParams", node, action, isSafe };
  }
  if (!requireNames && parameters.every(({ isNameSafe }) => isNameSafe)) return undefined;

  // An object's properties need no name, so only the other parameters count.
  const named = parameters.filter(
    (parameter) => parameter.name && takesScalar(catalog.project, parameter),
  );
  const unsafe = named.find(({ isNameSafe }) => !isNameSafe);
  if (unsafe) {
    return {
      kind: "unsafeName",
      node: tokenOf(unsafe.node.name),
      action,
      key: unsafe.name ?? "",
      reason: nameHazard(action.node, unsafe.node) ?? "",
    };
  }
  return requireNames && named.length
    ? { kind: "undeclaredParams", node: tokenOf(action.node.name), action }
    : undefined;
}

/** How a controller's `routing` is out of step with it. With `requireNames`, every name must be declared. */
export function routingFaults(declared: DeclaredController, requireNames: boolean): RoutingFault[] {
  const { controller } = declared;
  const { node, actions } = controller;
  const faults = [
    ...unknownOptions(routingField(node), ["name", "prefix", "actions"]),
    ...entryFaults(declared),
  ];
  const isUnsafe = classLooksRenamed(controller.className) || !controller.name;
  if (!controller.isNameDeclared && (requireNames || isUnsafe)) {
    faults.push({
      kind: "undeclaredName",
      node: node.name ?? node.getFirstToken() ?? node,
      isUnsafe,
    });
  }

  for (const action of actions) {
    const path = routingProperty(node, "actions", action.method, "path");
    const name = routingProperty(node, "actions", action.method, "name");
    const other =
      name &&
      actions.find(
        (candidate) =>
          candidate !== action && candidate.name.toLowerCase() === action.name.toLowerCase(),
      );
    if (name && other) faults.push({ kind: "duplicateName", node: name, action, other });
    faults.push(
      ...[
        path && pathFault(declared, action, path),
        namesFault(declared, action, requireNames),
      ].filter((fault) => fault !== undefined),
    );
  }
  return faults;
}
