// Rewrites the strings form into the typed form.
import ts from "typescript";
import type { Controller } from "../catalog/model.js";
import { isPublic } from "../catalog/non-actions.js";
import { enclosingMember, isNothing, isPure, nameOf, unwrap, valueOf } from "../program/syntax.js";
import { kindsOf, typeOfValue } from "../program/types.js";
import type { ResolvedCall, Target } from "../calls/call.js";
import { typedHelperOf } from "../calls/scope.js";
import { valueFaults } from "../calls/value-faults.js";
import { type Value, callArrow, referenceArrow } from "./arrow.js";
import {
  type ControllerReference,
  THIS_CONTROLLER,
  referToController,
} from "./controller-reference.js";
import { helperInReach, importHelper } from "./helper-reference.js";
import { usesUndeclaredName } from "../edits/names-in-file.js";
import { type Edit, type Reference, type Rewrite, insert, replace } from "../edits/rewrite.js";
import { hasComment } from "../edits/style.js";

/** The values of an object literal that has only plain `key: value` properties. */
function literalValues(
  { catalog, rest: [expression] }: ResolvedCall,
  { app, action }: Target,
): Value[] | undefined {
  if (!expression || isNothing(expression)) {
    return [];
  }
  if (!ts.isObjectLiteralExpression(expression)) return undefined;
  const pathKeys = action.controller.framework === "nest" ? app?.planOf(action)?.keys : [];
  const values = expression.properties.flatMap((property): Value | [] => {
    const [key, node] = [nameOf(property), valueOf(property)];
    if (key === undefined || key === "__proto__" || !node || !pathKeys) return [];
    const source = pathKeys.includes(key) ? "path" : "query";
    return {
      key,
      text: node.getText(),
      type: typeOfValue(catalog.project.checker, node),
      nodes: [node],
      source,
    };
  });
  return values.length === expression.properties.length ? values : undefined;
}

function asCall(call: ResolvedCall, target: Target): string | undefined {
  const [given, options] = call.rest;
  // Options are evaluated after named values, but before an arrow's body.
  const isOrdered = options && given && !(isPure(options) && isPure(given));
  const values =
    isOrdered || hasComment(call.node, call.rest.slice(1))
      ? undefined
      : literalValues(call, target);
  return values && callArrow(call.catalog.project, call.node, target.action, values);
}

function argumentEdits(
  call: ResolvedCall,
  target: Target,
  controller: ControllerReference,
): Edit[] | undefined {
  const { node, rest } = call;
  const [first, second] = node.arguments;
  const arrow = asCall(call, target);
  const reference = arrow ?? referenceArrow(call.catalog.project, node, target.action);
  const typeArguments = insert(node.arguments.pos - 1, controller.typeArguments);

  if (
    first &&
    second &&
    node.arguments.slice(0, 2).every((name) => name === call.action || name === call.controller)
  ) {
    const end = (arrow && rest[0]?.end) || second.end;
    return [
      typeArguments,
      replace(first, controller.argument),
      { start: second.getStart(), end, text: reference },
    ];
  }
  const last = node.arguments.at(-1);
  if (!first || !last || hasComment(node, rest)) return undefined;
  const texts = [
    controller.argument,
    reference,
    ...(arrow ? [] : rest.map((value) => value.getText())),
  ];
  return [typeArguments, { start: first.getStart(), end: last.end, text: texts.join(", ") }];
}

/** The project's typed helper, if it can take the place of a home-grown call. */
function typedHelperFor(call: ResolvedCall, { action }: Target): Reference | undefined {
  const { catalog, node, rest } = call;
  const app = catalog.plainApps.find((plain) => plain === typedHelperOf(catalog)?.app);
  const [values, ...extra] = rest;
  const { checker } = catalog.project;
  const kinds = values ? [...kindsOf(checker, checker.getTypeAtLocation(values))] : [];
  const areValuesFit =
    !values ||
    ts.isObjectLiteralExpression(unwrap(values)) ||
    kinds.every((kind) => kind === "object" || kind === "absent");
  if (!app || action.controller.framework !== "plain" || extra.length || !areValuesFit) {
    return undefined;
  }
  if (
    node.typeArguments ||
    ts.isOptionalChain(node) ||
    !isPure(node.expression) ||
    hasComment(node.expression)
  ) {
    return undefined;
  }

  // It must also hold up to the checks that a call of our helper gets.
  const isServed = !app.setup.routeOptions || !!app.planOf(action);
  if (!isServed || valueFaults({ ...call, helper: { kind: "plain" } }).length) return undefined;
  return helperInReach(catalog.project, node, app) ?? importHelper(catalog, node, app);
}

/** The controllers that the rewritten call could name by string. */
function nameableFor({ helper, scope, catalog, faults }: ResolvedCall): readonly Controller[] {
  if (faults.some(({ kind }) => kind !== "suffix")) return [];
  return helper ? scope.controllers : (typedHelperOf(catalog)?.app?.nameable ?? []);
}

/** Faults that naming the class settles. */
const SETTLED = new Set(["suffix", "ambiguousController", "unlistedController"]);

export function rewriteStringAction(call: ResolvedCall): Rewrite | undefined {
  const { catalog, node, names, targets, faults } = call;
  const [target] = targets;
  if (
    !target ||
    !names ||
    !faults.every(({ kind }) => SETTLED.has(kind)) ||
    valueFaults(call).length
  ) {
    return undefined;
  }
  const { action } = target;
  const given = [names.action, names.controller ?? []].flat();
  const isUnserved =
    action.controller.framework === "nest" && !call.scope.controllers.includes(action.controller);
  if (
    !isPublic(action.node) ||
    isUnserved ||
    given.some((name) => !name.canDrop || hasComment(name.node))
  ) {
    return undefined;
  }

  if (call.rest.some((value) => usesUndeclaredName(catalog.project, value))) return undefined;

  const helper = call.helper ? undefined : typedHelperFor(call, target);
  if (!call.helper && !helper) return undefined;
  const isThis = !call.controller && enclosingMember(node)?.parent === action.controller.node;
  const controller = isThis
    ? THIS_CONTROLLER
    : referToController(catalog, node, action.controller, nameableFor(call));
  const edits = controller && argumentEdits(call, target, controller);
  if (!controller || !edits) return undefined;

  const dropped = given.map((name) => name.node);
  return helper
    ? {
        node,
        edits: [replace(node.expression, `${helper.text}.action`), ...edits],
        references: [helper, controller.reference],
        dropped: [...dropped, node.expression],
      }
    : { node, edits, references: [controller.reference], dropped };
}
