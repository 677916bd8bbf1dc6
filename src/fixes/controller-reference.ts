import ts from "typescript";
import { controllersNamed } from "../calls/controller-lookup.js";
import type { Catalog } from "../catalog/catalog.js";
import type { Controller } from "../catalog/model.js";
import { existingImport, isLoaded, referTo } from "../edits/import-reference.js";
import { loadHazard } from "../edits/loading.js";
import type { Reference } from "../edits/rewrite.js";
import { stringLiteral } from "../edits/style.js";
import { holderOf } from "../program/references.js";
import { decoratorsOf, enclosingMember, nameOf, runsOnLoad } from "../syntax/nodes.js";
import { occurrences } from "../syntax/scopes.js";
import { closesCycle, loadedAfterFixes } from "./cycles.js";

/** How a typed call names its controller. */
export interface ControllerReference {
  readonly reference: Reference;
  /** `<UsersController>` where the class is only a type, else empty. */
  readonly typeArguments: string;
  /** The call's first argument. */
  readonly argument: string;
  /** Whether that is a route, which takes named values only. */
  readonly isRoute?: boolean;
}

/** What a helper can take in place of a class. */
export interface Substitutes {
  /** The action's route, if the helper has the route form. */
  readonly route?: string | undefined;
  /** Whether a class could give another URL than the route does. */
  readonly needsRoute?: boolean;
  /** The controllers that it looks names up in. */
  readonly nameable?: readonly Controller[] | undefined;
  /** Whether its own module is the one to load the controllers, so that an import of one loads nothing new. */
  readonly isListed: boolean;
}

export const THIS_CONTROLLER: ControllerReference = {
  reference: { text: "this", imports: [] },
  typeArguments: "",
  argument: "this",
};

/** Whether code may run before its own file has finished loading. */
function mayRunEarly(site: ts.Node, seen = new Set<ts.Node>()): boolean {
  if (runsOnLoad(site)) return true;
  const instanceOf = enclosingMember(site)?.parent;
  const outermost = ts.findAncestor(
    site,
    (node): node is ts.SignatureDeclaration => ts.isFunctionLike(node) && runsOnLoad(node),
  );
  const owner =
    instanceOf && runsOnLoad(instanceOf) ? instanceOf : outermost && holderOf(outermost);
  const named = owner && ts.isClassElement(owner) ? (owner.parent as ts.NamedDeclaration) : owner;
  const name = named && nameOf(named);
  if (!named || !name) return true;
  if (seen.has(named)) return false;
  seen.add(named);
  // A class's instance members run only once it is constructed, which listing it in a module does not do.
  const canRun = ({ parent }: ts.Node): boolean =>
    ts.isClassLike(named)
      ? ts.isNewExpression(parent) ||
        ts.isPropertyAccessExpression(parent) ||
        ts.isExpressionWithTypeArguments(parent)
      : parent !== named && !ts.isExportSpecifier(parent);
  return occurrences(site.getSourceFile(), name).some(
    (use) => canRun(use) && mayRunEarly(use, seen),
  );
}

/** The files that a controller's would load, but for the helpers, whose loading is judged where they are imported. */
function loadedBy(catalog: Catalog, home: ts.SourceFile): string[] {
  const helpers = catalog.apps
    .flatMap((app) => catalog.helpersOf(app))
    .map(({ node }) => node.getSourceFile());
  return [...loadedAfterFixes(catalog, home)].filter(
    (name) => !helpers.some(({ fileName }) => fileName === name),
  );
}

/** Whether code at `site` can use a controller's class as a value, and load it if it has to. */
function canUseClass(
  catalog: Catalog,
  site: ts.Node,
  { node }: Controller,
  isListed: boolean,
): boolean {
  const { project } = catalog;
  const [file, home] = [site.getSourceFile(), node.getSourceFile()];
  if (file === home) {
    // Within its own body a class is defined, but its decorators have not run yet.
    if (runsOnLoad(site)) return site.pos >= node.end;
    return !mayRunEarly(site) || (isListed && !decoratorsOf(node).length);
  }
  const existing = existingImport(project, site, node);
  if (existing && isLoaded(project, existing)) return isListed || !closesCycle(catalog, file, home);
  return (
    !closesCycle(catalog, file, home) &&
    (isListed || !loadHazard(project, file, home, loadedBy(catalog, home)))
  );
}

/**
 * Names a controller by its class or, where that is not shown to be safe, by its type together
 * with its action's route or its name. Gives the reason if it cannot.
 */
export function referToController(
  catalog: Catalog,
  site: ts.Node,
  controller: Controller,
  { route, needsRoute = false, nameable = [], isListed }: Substitutes,
): ControllerReference | string {
  const { node, className, name } = controller;
  const file = site.getSourceFile();
  const refer = (asType: boolean): Reference | undefined =>
    referTo(
      catalog.project,
      site,
      node,
      [className === "default" ? `${name}Controller` : className],
      asType,
    );

  const isUsable = !needsRoute && canUseClass(catalog, site, controller, isListed);
  const value = isUsable ? refer(false) : undefined;
  if (value) return { reference: value, typeArguments: "", argument: value.text };

  const [namesake, ...others] = controllersNamed(nameable, name);
  const isNameable = namesake === controller && !others.length && file !== node.getSourceFile();
  const text = route ?? (isNameable && !isUsable ? name : undefined);
  const isGeneric = node.typeParameters?.some((parameter) => !parameter.default);
  const type = text !== undefined && !isGeneric && node.name ? refer(true) : undefined;
  if (text === undefined || !type) {
    return isUsable || text !== undefined
      ? `"${className}" cannot be imported here`
      : `using "${className}" here could break the order in which files load`;
  }
  return {
    reference: type,
    typeArguments: `<${type.text}>`,
    argument: stringLiteral(file, text),
    isRoute: route !== undefined,
  };
}
