import ts from "typescript";
import type { Action, Controller } from "../catalog/model.js";
import { findNonAction, isPublic } from "../catalog/non-actions.js";
import { named } from "../runtime/names.js";
import { nearest } from "../runtime/nearest.js";
import { hasFlag } from "../syntax/nodes.js";
import type { Fault } from "./faults.js";
import type { Scope } from "./scope.js";

export interface GivenAction<Token> {
  readonly node: Token;
  readonly text: string;
  /** Whether it is the action's name in strings, and not its method's. */
  readonly isByName: boolean;
}

/** The action that a string or an arrow names, if one. Faults go to `faults`. */
export function lookUpAction<Token>(
  scope: Scope,
  controller: Controller,
  { node, text: given, isByName }: GivenAction<Token>,
  faults: Fault<Token>[],
): Action | undefined {
  const matches = isByName
    ? named(given, controller.actions)
    : controller.actions.filter(({ method }) => method === given);
  if (matches.length > 1) {
    faults.push({
      kind: "ambiguousAction",
      node,
      given,
      controller,
      candidates: matches.map(({ method }) => method),
    });
  }
  if (matches.length) return matches.length === 1 ? matches[0] : undefined;

  const nonAction = findNonAction(controller, given);
  if (nonAction) {
    // A home-grown helper may well take a handler that is a property.
    const mayBeHandler =
      !scope.helper &&
      ts.isPropertyDeclaration(nonAction.member) &&
      isPublic(nonAction.member) &&
      !hasFlag(nonAction.member, ts.ModifierFlags.Static);
    const mayBeRouted =
      controller.isOpen && ts.isMethodDeclaration(nonAction.member) && isPublic(nonAction.member);
    if (!mayBeHandler && !mayBeRouted) {
      faults.push({
        kind: "notAction",
        node,
        given: nonAction.name,
        controller,
        reason: nonAction.reason,
      });
    }
  } else if (!controller.isOpen) {
    const spelling = (action: Action): string => (isByName ? action.name : action.method);
    const renamed = controller.actions.find(
      ({ name, method }) => (isByName ? method : name).toLowerCase() === given.toLowerCase(),
    );
    const guess = renamed ? spelling(renamed) : nearest(given, controller.actions.map(spelling));
    const owners = guess
      ? []
      : scope.controllers.filter(({ actions }) => named(given, actions).length);
    faults.push({
      kind: "unknownAction",
      node,
      given,
      controller,
      guess,
      owner: owners.length === 1 ? owners[0] : undefined,
    });
  }
  return undefined;
}
