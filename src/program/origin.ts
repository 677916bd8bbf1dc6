import ts from "typescript";
import { isConst, nameOf, unwrap } from "../syntax/nodes.js";
import { type Project, isLibraryFile } from "./project.js";

/** Something imported from a package, known by name, whether or not the package is installed. */
export interface LibraryExport {
  readonly kind: "library";
  readonly module: string;
  /** The export's name, then any members. Empty for the whole module. */
  readonly path: readonly string[];
}

export type Origin =
  LibraryExport | { readonly kind: "declaration"; readonly node: ts.Declaration };

const RUNTIME_MODULE = /^(safe-url-runtime|eslint-plugin-safe-url\/runtime)(\/nest)?$/;

/** Which entry point of our runtime a module specifier names, if any. */
export function runtimeEntry(module: string): "plain" | "nest" | undefined {
  if (!RUNTIME_MODULE.test(module)) return undefined;
  return module.endsWith("/nest") ? "nest" : "plain";
}

/** The file that a module specifier leads to. */
export function resolveModule(
  project: Project,
  specifier: ts.Expression,
): ts.SourceFile | undefined {
  return project.checker.getSymbolAtLocation(specifier)?.declarations?.find(ts.isSourceFile);
}

/** The import or re-export that declares an alias, and the name that it takes from its module. */
function importOf(
  node: ts.Declaration,
): { specifier: ts.StringLiteral; path: string[] } | undefined {
  const statement = ts.findAncestor(
    node,
    (ancestor) => ts.isImportDeclaration(ancestor) || ts.isExportDeclaration(ancestor),
  );
  const specifier = statement?.moduleSpecifier;
  if (!specifier || !ts.isStringLiteral(specifier)) return undefined;
  const isNamed = ts.isImportSpecifier(node) || ts.isExportSpecifier(node);
  return { specifier, path: isNamed ? [(node.propertyName ?? node.name).text] : [] };
}

export function symbolAt(project: Project, node: ts.Node): ts.Symbol | undefined {
  const { parent } = node;
  return ts.isShorthandPropertyAssignment(parent) && parent.name === node
    ? project.checker.getShorthandAssignmentValueSymbol(parent)
    : project.checker.getSymbolAtLocation(node);
}

/** Follows a symbol through imports and re-exports. */
export function followSymbol(project: Project, start: ts.Symbol | undefined): Origin | undefined {
  const seen = new Set<ts.Symbol>();
  for (
    let symbol = start;
    symbol && !seen.has(symbol);
    symbol = project.checker.getImmediateAliasedSymbol(symbol)
  ) {
    seen.add(symbol);
    const node = symbol.valueDeclaration ?? symbol.declarations?.[0];
    if (!node) break;
    const file = node.getSourceFile();
    if (isLibraryFile(file)) {
      const module =
        /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file.fileName)?.[1] ?? "typescript";
      return {
        kind: "library",
        module,
        path: [nameOf(node as ts.NamedDeclaration) ?? symbol.name],
      };
    }
    project.dependOn(file);
    if (!(symbol.flags & ts.SymbolFlags.Alias)) return { kind: "declaration", node };

    const imported = importOf(node);
    if (!imported) continue;
    const module = imported.specifier.text;
    const target =
      module.startsWith("@nestjs/") || runtimeEntry(module)
        ? undefined
        : resolveModule(project, imported.specifier);
    if (target && !isLibraryFile(target)) project.dependOn(target);
    else if (!module.startsWith(".")) return { kind: "library", module, path: imported.path };
  }
  project.dependOnAll();
  return undefined;
}

/** Where a name in an expression or a type comes from. */
export function originOf(project: Project, name: ts.Node): Origin | undefined {
  return followSymbol(project, symbolAt(project, name));
}

/** The user's own declaration of a name. */
export function declarationOf(project: Project, name: ts.Node): ts.Declaration | undefined {
  const origin = originOf(project, name);
  return origin?.kind === "declaration" ? origin.node : undefined;
}

/** The expression that a name's constant is declared with, if it names one. */
export function constantOf(project: Project, node: ts.Node): ts.Expression | undefined {
  const declaration = ts.isIdentifier(node) ? declarationOf(project, node) : undefined;
  return declaration && isConst(declaration) ? declaration.initializer : undefined;
}

/** An expression, or what its constant holds, without the type syntax around either. */
export function initializerOf(project: Project, expression: ts.Expression): ts.Expression {
  const node = unwrap(expression);
  return unwrap(constantOf(project, node) ?? node);
}
