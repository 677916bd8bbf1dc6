// Finding or arranging a name for a declaration in another module.
import ts from "typescript";
import { cached } from "../collections/cached.js";
import { isModuleStatement, isTypeOnly } from "../program/imports.js";
import { declarationOf, followSymbol, originOf } from "../program/origin.js";
import { type Project, remembered } from "../program/project.js";
import { nameOf } from "../syntax/nodes.js";
import { descendants } from "../syntax/walk.js";
import { surelyLoads } from "./loading.js";
import { importName, visibleDeclaration } from "./names-in-file.js";
import type { Reference } from "./rewrite.js";
import {
  mayDependOn,
  outsideImports,
  ownImports,
  resolvesAtRunTime,
  specifierFor,
  usesNodeModules,
} from "./specifier.js";

type Binding = ts.ImportSpecifier | ts.ImportClause | ts.NamespaceImport;

/** An import that already leads to a declaration. */
export interface ExistingImport {
  readonly binding: Binding;
  readonly local: string;
  /** `local`, or a member of it. */
  readonly text: string;
  readonly isTypeOnly: boolean;
}

export const importBindings = cached(
  (file: ts.SourceFile): readonly (Binding & { name: ts.Identifier })[] =>
    file.statements
      .filter(ts.isImportDeclaration)
      .flatMap((statement) =>
        descendants(
          statement,
          (node): node is Binding =>
            ts.isImportSpecifier(node) || ts.isImportClause(node) || ts.isNamespaceImport(node),
        ),
      )
      .filter((binding): binding is Binding & { name: ts.Identifier } => !!binding.name),
);

const exportsOf = remembered((project, module: ts.SourceFile): ReadonlyMap<ts.Node, string> => {
  const symbol = project.checker.getSymbolAtLocation(module);
  const names = new Map<ts.Node, string>();
  for (const exported of symbol ? project.checker.getExportsOfModule(symbol) : []) {
    const origin = exported.declarations?.some(ts.isTypeOnlyExportDeclaration)
      ? undefined
      : followSymbol(project, exported);
    if (origin?.kind !== "declaration") continue;
    const isClassVariable =
      ts.isVariableDeclaration(origin.node) &&
      origin.node.initializer &&
      ts.isClassExpression(origin.node.initializer);
    const node = (isClassVariable ? origin.node.initializer : undefined) ?? origin.node;
    if (!names.has(node) || names.get(node) === "default") names.set(node, exported.name);
  }
  return names;
});

const importsOf = remembered(
  (project, file: ts.SourceFile): ReadonlyMap<ts.Node, ExistingImport> => {
    const found = new Map<ts.Node, ExistingImport>();
    for (const binding of importBindings(file)) {
      const local = binding.name.text;
      const declaration = declarationOf(project, binding.name);
      const common = { binding, local, isTypeOnly: ts.isTypeOnlyImportDeclaration(binding) };
      if (declaration && !ts.isSourceFile(declaration)) {
        found.set(declaration, { ...common, text: local });
      }
      for (const [member, name] of declaration && ts.isSourceFile(declaration) && !common.isTypeOnly
        ? exportsOf(project, declaration)
        : []) {
        if (!found.has(member)) found.set(member, { ...common, text: `${local}.${name}` });
      }
    }
    return found;
  },
);

export function existingImport(
  project: Project,
  site: ts.Node,
  declaration: ts.Node,
): ExistingImport | undefined {
  const found = importsOf(project, site.getSourceFile()).get(declaration);
  return found && visibleDeclaration(project, site, found.local) === found.binding
    ? found
    : undefined;
}

/** Whether an import is a value's, and is sure to load its module already. */
export function isLoaded(
  project: Project,
  { binding, isTypeOnly: isType }: ExistingImport,
): boolean {
  const statement = ts.findAncestor(binding, isModuleStatement);
  return !isType && !!statement && surelyLoads(project, statement);
}

/** A CommonJS file may be unable to import an ES module, or to use `import` at all. */
function canImport(
  project: Project,
  file: ts.SourceFile,
  target: ts.SourceFile,
  asType: boolean,
): boolean {
  // The parser may take a script for a module, which its first import would make it.
  const isModule =
    file.impliedNodeFormat === ts.ModuleKind.ESNext ||
    /^\s*(import|export)\b|\bexport\s/m.test(file.text);
  if (!isModule || !ts.isExternalModule(file)) return false;
  const { options } = project;
  if (!usesNodeModules(project) || file.impliedNodeFormat !== ts.ModuleKind.CommonJS) return true;
  const importsIt = file.statements.some(
    (statement) => isModuleStatement(statement) && !isTypeOnly(statement),
  );
  return (
    (target.impliedNodeFormat !== ts.ModuleKind.ESNext ||
      (options.module === ts.ModuleKind.NodeNext && importsIt)) &&
    (asType || !options.verbatimModuleSyntax)
  );
}

function sourceOf(
  project: Project,
  file: ts.SourceFile,
  declaration: ts.Node,
  asType: boolean,
): { specifier: string; imported: string } | undefined {
  const target = declaration.getSourceFile();
  const imported = exportsOf(project, target).get(declaration);
  const specifier = imported && specifierFor(project, file, target, asType);
  if (imported === undefined || specifier) {
    return specifier && imported ? { specifier, imported } : undefined;
  }
  for (const entry of [...ownImports(project, file), ...outsideImports(project)]) {
    const name =
      entry.specifier.startsWith(".") || !(asType || resolvesAtRunTime(project, entry.statement))
        ? undefined
        : exportsOf(project, entry.target).get(declaration);
    if (name) return { specifier: entry.specifier, imported: name };
  }
  return undefined;
}

/** A name for `declaration` at `site`: its own, an import's, or that of an import to add. */
export function referTo(
  project: Project,
  site: ts.Node,
  declaration: ts.Declaration,
  preferred: readonly string[],
  asType = false,
): Reference | undefined {
  const file = site.getSourceFile();
  const target = declaration.getSourceFile();
  if (target === file) {
    const named = ts.isClassExpression(declaration) ? declaration.parent : declaration;
    const name = nameOf(named as ts.NamedDeclaration);
    return name && visibleDeclaration(project, site, name) === named
      ? { text: name, imports: [] }
      : undefined;
  }

  const existing = existingImport(project, site, declaration);
  // An import that only types use may go by an alias that Node does not know.
  const statement = existing && ts.findAncestor(existing.binding, isModuleStatement);
  if (statement && !asType && !resolvesAtRunTime(project, statement)) return undefined;
  if (existing && (asType || !existing.isTypeOnly)) return { text: existing.text, imports: [] };
  const source =
    canImport(project, file, target, asType) && mayDependOn(project, file, target, asType)
      ? sourceOf(project, file, declaration, asType)
      : undefined;
  if (!source) return undefined;
  const promotes =
    existing && !ts.isNamespaceImport(existing.binding) ? existing.binding : undefined;
  const local =
    existing?.local ?? importName(file, `${target.fileName}#${source.imported}`, preferred);
  return { text: local, imports: [{ ...source, local, isTypeOnly: asType, promotes }] };
}

/** A name for an export of a package. */
export function referToPackage(
  project: Project,
  file: ts.SourceFile,
  specifier: string,
  imported: string,
  asType: boolean,
): Reference {
  const binding = importBindings(file).find(({ name }) => {
    const origin = originOf(project, name);
    return (
      origin?.kind === "library" && origin.module === specifier && origin.path.join() === imported
    );
  });
  const local =
    binding?.name.text ??
    importName(file, `${specifier}#${imported}`, [imported, `Safe${imported}`]);
  const promotes =
    binding && !asType && ts.isTypeOnlyImportDeclaration(binding) && ts.isImportSpecifier(binding)
      ? binding
      : undefined;
  return {
    text: local,
    imports:
      binding && !promotes ? [] : [{ local, imported, specifier, isTypeOnly: asType, promotes }],
  };
}
