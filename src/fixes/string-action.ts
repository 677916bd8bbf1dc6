// Rewrites the strings form into the typed form.
import ts from "typescript";
import type { ResolvedCall, Target } from "../calls/call.js";
import { typedHelperOf } from "../calls/typed-helper.js";
import { valueFaults } from "../calls/value-faults.js";
import type { App, HelperModule } from "../catalog/model.js";
import { isPublic } from "../catalog/non-actions.js";
import { conventionsOf } from "../catalog/readers.js";
import { usesUndeclaredName } from "../edits/names-in-file.js";
import { type Edit, insert, replace } from "../edits/rewrite.js";
import { hasComment } from "../edits/style.js";
import { kindsOf, typeOfValue } from "../program/types.js";
import { enclosingMember, isNothing, isPure, nameOf, unwrap, valueOf } from "../syntax/nodes.js";
import { type WrittenValue, callArrow, referenceArrow } from "./arrow.js";
import type { CallChange, HelperUse } from "./change.js";
import {
  type ControllerReference,
  type Substitutes,
  THIS_CONTROLLER,
  referToController,
} from "./controller-reference.js";
import { routeFormOf, useModule } from "./helper-reference.js";

/** The values of an object literal that has only plain `key: value` properties. */
function literalValues(
  { catalog, rest: [expression] }: ResolvedCall,
  { app, action }: Target,
): WrittenValue[] | undefined {
  if (!expression || isNothing(expression)) {
    return [];
  }
  if (!ts.isObjectLiteralExpression(expression)) return undefined;
  const pathKeys = conventionsOf(action.controller.framework).ownsRoutes
    ? app?.planOf(action)?.keys
    : [];
  const values = expression.properties.flatMap((property): WrittenValue | [] => {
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
  const arrow = controller.isRoute ? undefined : asCall(call, target);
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

/** The helper that settings name, else the standalone one of the action's app. */
function replacementFor(
  { catalog }: ResolvedCall,
  target: Target,
): { app: App; module: HelperModule } | undefined {
  const typed = typedHelperOf(catalog);
  const app = typed ? typed.app : target.app;
  const module =
    app &&
    catalog
      .helpersOf(app)
      .find(({ node, isStandalone }) => (typed ? node === typed.creation : isStandalone));
  return app?.framework === target.action.controller.framework && module
    ? { app, module }
    : undefined;
}

/** The project's typed helper, if it can take the place of a home-grown call. Else the reason. */
function typedHelperFor(call: ResolvedCall, target: Target): HelperUse | string {
  const { catalog, node, rest } = call;
  const replacement = replacementFor(call, target);
  if (!replacement) return "no typed helper serves this controller";
  const { app, module } = replacement;
  const [values, ...extra] = rest;
  const { checker } = catalog.project;
  const kinds = values ? [...kindsOf(checker, checker.getTypeAtLocation(values))] : [];
  const areValuesFit =
    !values ||
    ts.isObjectLiteralExpression(unwrap(values)) ||
    kinds.every((kind) => kind === "object" || kind === "absent");
  const isPlainCall =
    !node.typeArguments &&
    !ts.isOptionalChain(node) &&
    isPure(node.expression) &&
    !hasComment(node.expression);
  if (extra.length || !areValuesFit || !isPlainCall) {
    return "the typed helper cannot be called this way";
  }

  // It must also hold up to the checks that a call of our helper gets.
  const { action } = target;
  const isServed = app.served(action.controller).unreadable.has(action) || !!app.planOf(action);
  const asOurs = { ...call, helper: { kind: app.framework }, targets: [{ ...target, app }] };
  if (!isServed || valueFaults(asOurs).length) return "the typed helper would refuse this call";
  return useModule(catalog, node, module) ?? "the typed helper cannot be imported here";
}

/** Whether the query has one order, whether it follows the action's parameters or the keys as written. */
function hasOneOrder(call: ResolvedCall, target: Target): boolean {
  const { action, app } = target;
  const pathKeys = app?.planOf(action)?.keys ?? [];
  const ranks = literalValues(call, target)
    ?.filter(({ key }) => !pathKeys.includes(key))
    .map(({ key }) => action.parameters.findIndex(({ name }) => name === key));
  return (
    !!ranks && (ranks.length < 2 || ranks.every((rank, index) => rank > (ranks[index - 1] ?? -1)))
  );
}

/** What the rewritten call can pass in place of the class. */
function substitutesFor(
  call: ResolvedCall,
  target: Target,
  use: HelperUse | undefined,
): Substitutes {
  const { helper, scope, catalog, faults, rest } = call;
  const { action } = target;
  const app = use ? replacementFor(call, target)?.app : target.app;
  const module =
    use?.module ?? (app && catalog.helpersOf(app).find(({ node }) => node === helper?.creation));
  const [route, ...others] =
    app?.served(action.controller).routes.filter((own) => own.action === action) ?? [];
  const hasRoute =
    route && !others.length && !rest[1]?.getText().includes("version") && hasOneOrder(call, target);
  const knowsName = faults.every(({ kind }) => kind === "suffix") && module?.knowsNames !== false;
  return {
    route: hasRoute ? routeFormOf(module, route) : undefined,
    needsRoute: module?.takesClasses === false,
    nameable: knowsName ? (helper ? scope.controllers : app?.nameable) : undefined,
    isListed: module
      ? !module.isStandalone
      : !conventionsOf(action.controller.framework).ownsRoutes,
  };
}

/** Faults that naming the class settles. */
const SETTLED = new Set(["suffix", "ambiguousController", "unlistedController", "unconnected"]);

/** The change that gives a call the typed form, or the reason why none can be written. */
export function changeStringAction(call: ResolvedCall): CallChange | string {
  const { catalog, node, names, targets, faults, scope } = call;
  const [target] = targets;
  if (!target || !names || !faults.every(({ kind }) => SETTLED.has(kind))) {
    return "the strings do not name one known action";
  }
  if (valueFaults(call).length) return "its values do not fit the action";
  const { action } = target;
  const given = [names.action, names.controller ?? []].flat();
  if (!isPublic(action.node)) return "the action is not public";
  // A controller that a helper does not list is still served; one that no module lists is not.
  const isServed =
    scope.controllers.includes(action.controller) ||
    faults.some(({ kind }) => kind === "unlistedController") ||
    !scope.isComplete;
  if (!isServed) return "the app does not serve this controller";
  if (given.some((name) => !name.canDrop || hasComment(name.node))) {
    return "a name's expression or comment would be lost";
  }
  if (call.rest.some((value) => usesUndeclaredName(catalog.project, value))) {
    return "a name in it is not declared";
  }

  const helper = call.helper ? undefined : typedHelperFor(call, target);
  if (typeof helper === "string") return helper;
  const substitutes = substitutesFor(call, target, helper);
  const isThis =
    !call.controller &&
    enclosingMember(node)?.parent === action.controller.node &&
    !substitutes.needsRoute;
  const controller = isThis
    ? THIS_CONTROLLER
    : referToController(catalog, node, action.controller, substitutes);
  if (typeof controller === "string") return controller;
  const edits = argumentEdits(call, target, controller);
  if (!edits) return "a comment within it would be lost";

  const dropped = given.map((name) => name.node);
  const rewrite = helper
    ? {
        node,
        edits: [replace(node.expression, `${helper.reference.text}.action`), ...edits],
        references: [helper.reference, controller.reference],
        dropped: [...dropped, node.expression],
      }
    : { node, edits, references: [controller.reference], dropped };
  return {
    kind: "call",
    rewrite,
    catalog,
    action,
    helper,
    isVouchedFor: !!catalog.settings.typedHelper,
  };
}
