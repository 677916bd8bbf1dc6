import type { GivenName } from "./names.js";
import type { UrlCall } from "./url-call.js";
import type { Catalog } from "../catalog/catalog.js";
import type { Controller } from "../catalog/model.js";
import { cached } from "../program/cached.js";
import { append } from "../program/multimap.js";
import { isTestFile } from "../program/syntax.js";
import { isSuffixed, named } from "../runtime/names.js";
import { nearest } from "../runtime/nearest.js";
import type { Fault } from "./faults.js";
import type { Scope } from "./scope.js";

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

/** The controller that one string of a name means, if one does. Faults go to `faults`. */
export function lookUpController(
  catalog: Catalog,
  call: UrlCall,
  scope: Scope,
  name: GivenName,
  given: string,
  faults: Fault[],
): Controller | undefined {
  const { node } = name;
  const find = (
    controllers: readonly Controller[],
  ): { matches: Controller[]; hasSuffix: boolean } => {
    const exact = controllersNamed(controllers, given);
    return exact.length
      ? { matches: exact, hasSuffix: false }
      : { matches: controllersSuffixed(controllers, given), hasSuffix: true };
  };

  const listed = find(scope.controllers);
  const { matches, hasSuffix } =
    listed.matches.length || !call.helper
      ? listed
      : find(catalog.controllers.filter(({ framework }) => framework === call.helper?.kind));
  const [first] = matches;
  if (!first) {
    // A test's own controllers are not in the catalog, and a declared name may be unreadable.
    const isSure =
      scope.isComplete &&
      !isTestFile(node.getSourceFile()) &&
      !scope.controllers.some(
        ({ isOpen, isNameDeclared, isBroken }) => isBroken || (isOpen && isNameDeclared),
      );
    if (isSure) {
      faults.push({
        kind: "unknownController",
        node,
        given,
        guess: nearest(
          given,
          scope.controllers.map((controller) => controller.name),
        ),
      });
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
    controller.framework === "plain"
  ) {
    faults.push({ kind: "unlistedController", node, controller });
  }
  return controller;
}
