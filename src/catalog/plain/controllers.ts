import ts from "typescript";
import { className, instanceMembers, lineageOf } from "../../program/classes.js";
import { remembered } from "../../program/project.js";
import { libraryName } from "../../program/static-value.js";
import { withoutSuffix } from "../../runtime/names.js";
import { actionRouting } from "../../runtime/routing.js";
import { hasFlag, nameOf, parametersOf } from "../../syntax/nodes.js";
import { readHandler } from "../handler.js";
import type { Action, Controller, Parameter } from "../model.js";
import { isPublic } from "../non-actions.js";
import { nameHazard } from "./name-hazards.js";
import { readRouting } from "./read-routing.js";

export interface PlainAction extends Action {
  readonly path: string | undefined;
  readonly declaredParams: readonly (string | null)[] | undefined;
}

export interface PlainController extends Controller {
  readonly actions: readonly PlainAction[];
  readonly prefix: string | undefined;
  /** Whether a `routing` field in its chain cannot be read, so that any name or path may differ. */
  readonly hasUnknownRouting: boolean;
}

/** Whether a class presents itself as a plain controller. */
export function looksLikeController(node: ts.ClassLikeDeclaration): boolean {
  return !!className(node)?.endsWith("Controller");
}

function readParameters(
  method: ts.MethodDeclaration,
  declared: PlainAction["declaredParams"],
): Parameter[] {
  return parametersOf(method).map((node, index) => ({
    node,
    name: declared?.[index] ?? nameOf(node),
    isObject: declared?.[index] === null,
    isRest: !!node.dotDotDotToken,
    isOptional: !!(node.questionToken ?? node.initializer ?? node.dotDotDotToken),
    isNameSafe: declared ? index < declared.length : !nameHazard(method, node),
  }));
}

/** Reads any concrete class as a plain controller; whether it is meant as one is for the caller to say. */
export const readPlainController = remembered(
  (project, node: ts.ClassLikeDeclaration): PlainController | undefined => {
    const { chain, foreignBase, isBroken } = lineageOf(project, node);
    const extendsBuiltIn =
      foreignBase && libraryName(foreignBase, "typescript", "@types/node")?.endsWith("Controller");
    if (hasFlag(node, ts.ModifierFlags.Abstract | ts.ModifierFlags.Ambient) || extendsBuiltIn) {
      return undefined;
    }

    const read = chain.map((owner) => readRouting(project, owner));
    const routings = read.map((routing) => (routing === "unknown" ? undefined : routing));
    const hasUnknownRouting = read.includes("unknown");
    const label = className(node) ?? "default";
    const actions: PlainAction[] = [];
    const controller: PlainController = {
      framework: "plain",
      node,
      chain,
      className: label,
      name: routings[0]?.name ?? withoutSuffix(label),
      isNameDeclared: read[0] === "unknown" || routings[0]?.name !== undefined,
      prefix: routings.find((routing) => routing?.prefix !== undefined)?.prefix,
      actions,
      whyNoAction: "its routing entry is false",
      isBroken,
      isOpen: isBroken || !!foreignBase || hasUnknownRouting,
      hasUnknownRouting,
    };

    for (const [method, member] of instanceMembers(chain)) {
      if (!ts.isMethodDeclaration(member) || !isPublic(member)) continue;
      const declared = actionRouting(
        routings,
        method,
        chain.indexOf(member.parent as ts.ClassLikeDeclaration),
      );
      if (!declared) continue;
      const parameters = readParameters(member, declared.params);
      actions.push({
        controller,
        node: member,
        label: `${label}.${method}`,
        method,
        name: declared.name ?? method,
        path: declared.path,
        declaredParams: declared.params,
        parameters,
        handler: readHandler(project, controller, member, parameters),
        hasUnknownKeys: hasUnknownRouting,
      });
    }
    return controller;
  },
);

export function isPlain(controller: Controller): controller is PlainController {
  return controller.framework === "plain";
}
