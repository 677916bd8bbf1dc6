import ts from "typescript";
import type { Catalog } from "../catalog/catalog.js";
import type { ActionRoute, App, HelperModule } from "../catalog/model.js";
import { importBindings, referTo } from "../edits/import-reference.js";
import { visibleDeclaration } from "../edits/names-in-file.js";
import type { Reference } from "../edits/rewrite.js";
import { mayDependOn } from "../edits/specifier.js";
import { lineageOf, propertiesOf } from "../program/classes.js";
import { type OurHelper, declaredHelper } from "../program/helper-origin.js";
import { declarationOf } from "../program/origin.js";
import { type Project, remembered } from "../program/project.js";
import { enclosingMember, hasFlag, nameOf, runsOnLoad } from "../syntax/nodes.js";
import type { HelperUse } from "./change.js";
import { injectHelper } from "./nest-injection.js";
import { breaksLoading } from "./safety/place.js";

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

/** A helper that code at `site` can use as it is. */
function helperInReach(
  project: Project,
  site: ts.Node,
  accepts: (helper: OurHelper) => boolean,
): Reference | undefined {
  const serves = ({ helper }: Holder): boolean => accepts(helper);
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

/** The helper that a module creates, as code at `site` can name it. */
export function useModule(
  catalog: Catalog,
  site: ts.Node,
  module: HelperModule,
): HelperUse | undefined {
  const { project } = catalog;
  const inReach = helperInReach(project, site, ({ creation }) => creation === module.node);
  const isEarly = runsOnLoad(site) || site.getSourceFile() === module.node.getSourceFile();
  if ((!inReach || isEarly) && breaksLoading(catalog, site, module)) return undefined;
  if (inReach) return { reference: inReach, module, addition: undefined };

  const declaration = ts.findAncestor(module.node.parent, (node) => !ts.isExpression(node));
  if (
    !declaration ||
    !(ts.isVariableDeclaration(declaration) || ts.isExportAssignment(declaration))
  ) {
    return undefined;
  }
  const name = ts.isVariableDeclaration(declaration) ? declaration.name.getText() : "url";
  const reference = referTo(project, site, declaration, [
    name,
    module.isStandalone ? "urlHelper" : "typedUrl",
    "typedUrl",
  ]);
  return reference && { reference, module, addition: "import" };
}

/** The best helper for an app's URLs at `site`, or the reason why there is none. */
export function helperFor(catalog: Catalog, site: ts.Node, app: App): HelperUse | string {
  const { project } = catalog;
  const modules = [...catalog.helpersOf(app)].sort((a, b) => +!!a.doubt - +!!b.doubt);
  const uses = modules.flatMap((module) => useModule(catalog, site, module) ?? []);
  const best = uses.find(({ addition, module }) => !addition && !module?.doubt) ?? uses[0];
  if (best && (!best.addition || best.module?.isStandalone)) return best;

  // One that is only known by its type, such as a constructor's parameter.
  const given = helperInReach(
    project,
    site,
    ({ kind, creation }) => kind === app.framework && !creation,
  );
  const [only] = modules;
  if (given) {
    return { reference: given, module: only?.isStandalone ? undefined : only, addition: undefined };
  }
  if (best) return best;
  if (only && !mayDependOn(project, site.getSourceFile(), only.node.getSourceFile(), false)) {
    return "the helper belongs to an app or library that this one does not import (create it in a library that both import)";
  }
  if (only) return "the helper cannot be imported here without a cycle, or is not exported";
  if (!app.injectedFrom) return 'the app has no URL helper yet; "npx safe-url migrate" adds one';
  const reference = injectHelper(project, site, app.injectedFrom);
  return reference
    ? { reference, module: undefined, addition: "injection" }
    : 'Nest injects nothing here; "npx safe-url migrate" adds a helper that needs no app';
}

/** A route as the route form of a helper takes it. The injected one holds it against the excludes as a GET. */
export function routeFormOf(
  module: HelperModule | undefined,
  route: ActionRoute,
): string | undefined {
  if (module) return module.routeFormOf?.(route);
  return route.verb === "GET" ? route.ownPath : undefined;
}
