import type { Controller } from "../catalog/model.js";
import { conventionsOf } from "../catalog/readers.js";
import { cached } from "../collections/cached.js";
import { append } from "../collections/multimap.js";
import { isSuffixed, named } from "../runtime/names.js";
import { nearest } from "../runtime/nearest.js";
import type { Fault } from "./faults.js";
import type { GivenName } from "./names.js";
import { type Scope, controllersOf, isUnconnected } from "./scope.js";

const byLowerName = cached((controllers: readonly Controller[]) => {
  const index = new Map<string, Controller[]>();
  for (const controller of controllers) append(index, controller.name.toLowerCase(), controller);
  return index;
});

/** The controllers that a string names, as the runtime matches it. */
export function controllersNamed(controllers: readonly Controller[], name: string): Controller[] {
  return named(name, byLowerName(controllers).get(name.toLowerCase()) ?? []);
}

/** The controllers that a string names once a suffix is cut from it. The longest name wins. */
export function controllersSuffixed(
  controllers: readonly Controller[],
  text: string,
): Controller[] {
  for (let length = Math.min(text.length - 1, 200); length > 0; length--) {
    const matches = controllersNamed(controllers, text.slice(0, length));
    if (matches[0] && isSuffixed(text, matches[0].name)) return matches;
  }
  // A class that declares another name can still be meant by its own.
  return controllers.filter(
    ({ className, isNameDeclared }) => isNameDeclared && className === text,
  );
}

function find(
  controllers: readonly Controller[],
  given: string,
): { matches: Controller[]; hasSuffix: boolean } {
  const exact = controllersNamed(controllers, given);
  return exact.length
    ? { matches: exact, hasSuffix: false }
    : { matches: controllersSuffixed(controllers, given), hasSuffix: true };
}

/** Whether each name is known that a controller in scope may have. A declared one may be unreadable. */
function knowsAllNames({ isInTest, controllers }: Scope): boolean {
  return (
    !isInTest &&
    !controllers.some(
      ({ isOpen, isNameDeclared, isBroken }) => isBroken || (isOpen && isNameDeclared),
    )
  );
}

function suffixDoubt(scope: Scope): string | undefined {
  if (!scope.helper) return "a home-grown helper may go by class names";
  return knowsAllNames(scope) ? undefined : "a controller that cannot be read may have this name";
}

/** The controller that one string of a name means, if one does. Faults go to `faults`. */
export function lookUpController<Token>(
  scope: Scope,
  name: GivenName<Token>,
  given: string,
  faults: Fault<Token>[],
): Controller | undefined {
  const { catalog, helper } = scope;
  const { node } = name;
  const listed = find(scope.controllers, given);
  const { matches, hasSuffix } =
    listed.matches.length || !helper ? listed : find(controllersOf(catalog, helper.kind), given);
  const [first] = matches;
  if (!first) {
    if (scope.isComplete && knowsAllNames(scope)) {
      const names = scope.controllers.map((controller) => controller.name);
      faults.push({ kind: "unknownController", node, given, guess: nearest(given, names) });
    }
    return undefined;
  }

  const controller =
    matches.length === 1 ? first : matches.find((match) => match.node === name.classNode);
  if (hasSuffix) {
    faults.push({
      kind: "suffix",
      node,
      given,
      meant: first.name,
      isReplaceable: matches.length === 1 && name.canDrop && name.texts.length === 1,
      doubt: suffixDoubt(scope),
    });
  }
  // Code that several apps share may mean each app's own.
  if (
    matches.length > 1 &&
    scope.apps.filter(({ framework }) => framework === first.framework).length < 2
  ) {
    faults.push({ kind: "ambiguousController", node, given, candidates: matches });
  }
  if (
    controller &&
    !listed.matches.length &&
    scope.isComplete &&
    !conventionsOf(controller.framework).ownsRoutes
  ) {
    faults.push({ kind: "unlistedController", node, controller });
  }
  if (given === name.texts[0] && isUnconnected(scope)) {
    faults.push({ kind: "unconnected", node, given });
  }
  return controller;
}
