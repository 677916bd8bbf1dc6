import type ts from "typescript";
import type { Action, App, Controller } from "../catalog/model.js";
import { conventionsOf } from "../catalog/readers.js";
import type { Spelling } from "../runtime/spelling.js";
import { lookUpAction } from "./action-lookup.js";
import { lookUpController } from "./controller-lookup.js";
import type { Fault } from "./faults.js";
import type { GivenName } from "./names.js";
import { type Scope, appOf } from "./scope.js";

/** An action that a call leads to. A token is a syntax node in code, and a range in a template. */
export interface Target<Token = ts.Node> {
  readonly action: Action;
  /** The token that names the action. */
  readonly node: Token;
  /** The app that builds its URL, where that is one known app. */
  readonly app: App | undefined;
  /** The arguments in the arrow, in the call form. */
  readonly arguments?: readonly ts.Expression[] | undefined;
  /** In the route form, those of the one route that it takes. Empty if that is not known. */
  readonly spellings?: readonly Spelling[] | undefined;
}

/** What a call's names lead to. */
export interface Found<Token> {
  readonly controllers: readonly Controller[];
  readonly targets: readonly Target<Token>[];
}

/** Where the first string cannot be read it may be a route, and the second is then an action. */
function mayBeRouteForm(
  scope: Scope,
  second: GivenName<unknown> | Controller | undefined,
): boolean {
  const texts = second && "texts" in second ? second.texts : [];
  return (
    !!scope.helper &&
    conventionsOf(scope.helper.kind).hasRouteForm &&
    scope.controllers.some(({ actions }) => actions.some(({ method }) => texts.includes(method)))
  );
}

/** Looks up the strings form. `owner` is the controller's name, or the controller where none is given. */
export function lookUpNames<Token>(
  scope: Scope,
  action: GivenName<Token> | undefined,
  owner: GivenName<Token> | Controller | undefined,
  faults: Fault<Token>[],
): Found<Token> {
  if (!action && mayBeRouteForm(scope, owner)) return { controllers: [], targets: [] };
  const found =
    owner && "texts" in owner
      ? owner.texts.map((text) => lookUpController(scope, owner, text, faults))
      : [owner];
  const controllers = found.filter((candidate) => candidate !== undefined);
  if (!action || controllers.some(({ isBroken }) => isBroken)) return { controllers, targets: [] };

  // Unions of names may be correlated, so an action is wrong only if no controller has it.
  const { node, texts } = action;
  const targets = texts.flatMap((text) => {
    const misses: Fault<Token>[] = [];
    const hits = controllers.flatMap(
      (candidate) => lookUpAction(scope, candidate, { node, text, isByName: true }, misses) ?? [],
    );
    if (misses.length === found.length) faults.push(...misses.slice(0, 1));
    return hits.map((hit) => ({ action: hit, node, app: appOf(scope, hit.controller) }));
  });
  return { controllers, targets: texts.length * found.length === 1 ? targets : [] };
}
