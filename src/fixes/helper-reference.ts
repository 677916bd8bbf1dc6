import ts from "typescript";
import type { Catalog } from "../catalog/catalog.js";
import type { App } from "../catalog/model.js";
import type { PlainApp } from "../catalog/plain/app.js";
import { cached } from "../program/cached.js";
import { callsOnLoad, isWithin, reachedFrom } from "../program/call-graph.js";
import { lineageOf, propertiesOf, subclassesOf } from "../program/classes.js";
import { type OurHelper, declaredHelper } from "../program/helper-origin.js";
import { reachableFiles } from "../program/imports.js";
import { declarationOf } from "../program/origin.js";
import { type Project, remembered } from "../program/project.js";
import { enclosingMember, hasFlag, nameOf, runsOnLoad } from "../program/syntax.js";
import { closesCycle } from "./cycles.js";
import { importBindings, referTo } from "../edits/import-reference.js";
import { visibleDeclaration } from "../edits/names-in-file.js";
import type { Reference } from "../edits/rewrite.js";

interface Holder {
  readonly node: ts.Declaration;
  readonly name: string;
  readonly helper: OurHelper;
}

function variablesOf(scope: ts.Node): readonly ts.NamedDeclaration[] {
  if (ts.isFunctionLike(scope)) return scope.parameters;
  const statements: readonly ts.Statement[] =
    ts.isBlock(scope) || ts.isSourceFile(scope) ? scope.statements : [];
  const variables = statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations);
  return ts.isSourceFile(scope)
    ? [
        ...variables,
        ...importBindings(scope).filter((binding) => !ts.isTypeOnlyImportDeclaration(binding)),
      ]
    : variables;
}

/** The helpers that a function, block, file or class declares. */
const holdersIn = remembered((project, scope: ts.Node): readonly Holder[] =>
  (ts.isClassLike(scope) ? propertiesOf(scope) : variablesOf(scope)).flatMap((node) => {
    const name = nameOf(node);
    const isImport = ts.isImportSpecifier(node) || ts.isImportClause(node);
    const helper = declaredHelper(
      project,
      isImport && node.name ? declarationOf(project, node.name) : node,
    );
    const isThere =
      !(node as ts.ParameterDeclaration).questionToken && !hasFlag(node, ts.ModifierFlags.Static);
    return name && helper && isThere ? { node, name, helper } : [];
  }),
);

/** A helper for `app` that code at `site` can use as it is. */
export function helperInReach(project: Project, site: ts.Node, app: App): Reference | undefined {
  const serves = ({ helper }: Holder): boolean =>
    helper.kind === app.framework &&
    (!helper.creation || helper.creation === (app as Partial<PlainApp>).setup?.node);
  const owner = enclosingMember(site)?.parent;
  for (const type of owner ? lineageOf(project, owner).chain : []) {
    const holder = holdersIn(project, type).find(
      (found) =>
        serves(found) &&
        (type === owner ||
          !(hasFlag(found.node, ts.ModifierFlags.Private) || found.name.startsWith("#"))),
    );
    if (holder) return { text: `this.${holder.name}`, imports: [] };
  }
  for (let scope = site.parent as ts.Node | undefined; scope; scope = scope.parent) {
    const holders =
      ts.isFunctionLike(scope) || ts.isBlock(scope) || ts.isSourceFile(scope)
        ? holdersIn(project, scope)
        : [];
    const holder = holders.find(
      (found) =>
        serves(found) &&
        (found.node.end <= site.pos || !ts.isBlock(scope)) &&
        visibleDeclaration(project, site, found.name) === found.node,
    );
    if (holder) return { text: holder.name, imports: [] };
  }
  return undefined;
}

/** The code that runs while a file and those that it imports load. */
const reachedOnLoad = cached((project: Project) =>
  cached((file: ts.SourceFile) => {
    const files = [...reachableFiles(project, file)].flatMap(
      (fileName) => project.program.getSourceFile(fileName) ?? [],
    );
    return reachedFrom(project, files.flatMap(callsOnLoad));
  }),
);

/**
 * Imports a plain helper. Its module imports the controllers, and the cycle is
 * harmless only while neither side uses the other as it loads.
 */
export function importHelper(
  catalog: Catalog,
  site: ts.Node,
  { setup }: PlainApp,
): Reference | undefined {
  const { project } = catalog;
  const file = site.getSourceFile();
  const declaration = ts.findAncestor(setup.node.parent, (node) => !ts.isExpression(node));
  if (
    !declaration ||
    !(ts.isVariableDeclaration(declaration) || ts.isExportAssignment(declaration))
  ) {
    return undefined;
  }

  const isExtended = (): boolean =>
    file.statements
      .filter(ts.isClassDeclaration)
      .some((node) =>
        subclassesOf(project, node).some((subclass) => subclass.getSourceFile() !== file),
      );
  const home = declaration.getSourceFile();
  const isUsedOnLoad = (): boolean =>
    runsOnLoad(site) || isWithin(reachedOnLoad(project)(home), site);
  if (closesCycle(catalog, file, home) && (setup.isEager || isExtended() || isUsedOnLoad())) {
    return undefined;
  }
  return referTo(project, site, declaration, [
    ts.isVariableDeclaration(declaration) ? declaration.name.getText() : "url",
    "typedUrl",
  ]);
}
