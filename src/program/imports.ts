import ts from "typescript";
import { cached } from "../collections/cached.js";
import { isTestFile } from "../disk/test-files.js";
import { resolveModule } from "./origin.js";
import { type Project, isLibraryFile, remembered } from "./project.js";

export type ModuleStatement = (ts.ImportDeclaration | ts.ExportDeclaration) & {
  readonly moduleSpecifier: ts.StringLiteral;
};

export function isModuleStatement(node: ts.Node): node is ModuleStatement {
  return (
    (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) &&
    !!node.moduleSpecifier &&
    ts.isStringLiteral(node.moduleSpecifier)
  );
}

/** Whether a statement is `import type` or `export type` as a whole. */
export function isTypeOnly(statement: ModuleStatement): boolean {
  if (ts.isExportDeclaration(statement)) return statement.isTypeOnly;
  return !!statement.importClause && ts.isTypeOnlyImportDeclaration(statement.importClause);
}

/** Whether a statement may load its module at run time. */
function mayLoad(project: Project, statement: ModuleStatement): boolean {
  if (isTypeOnly(statement)) return false;
  if (project.options.verbatimModuleSyntax) return true;
  const bindings = ts.isImportDeclaration(statement)
    ? statement.importClause?.namedBindings
    : statement.exportClause;
  const hasDefault = ts.isImportDeclaration(statement) && !!statement.importClause?.name;
  return (
    hasDefault ||
    !bindings ||
    !("elements" in bindings) ||
    !bindings.elements.every((element) => element.isTypeOnly)
  );
}

/** The names of the user's files that `file` may load as it loads. */
export const loadedFiles = remembered((project, file: ts.SourceFile): readonly string[] =>
  file.statements.flatMap((statement) => {
    let specifier: ts.Expression | undefined;
    if (isModuleStatement(statement) && mayLoad(project, statement)) {
      specifier = statement.moduleSpecifier;
    }
    if (
      ts.isImportEqualsDeclaration(statement) &&
      !statement.isTypeOnly &&
      ts.isExternalModuleReference(statement.moduleReference)
    ) {
      specifier = statement.moduleReference.expression;
    }
    const target = specifier && resolveModule(project, specifier);
    return target && !isLibraryFile(target) ? target.fileName : [];
  }),
);

/** The names of `file` and of every file that it loads, directly or not. */
export const reachableFiles = remembered((project, file: ts.SourceFile): ReadonlySet<string> => {
  const reached = new Set([file.fileName]);
  for (const fileName of reached) {
    const source = project.program.getSourceFile(fileName);
    for (const next of source ? loadedFiles(project, source) : []) reached.add(next);
  }
  return reached;
});

/** The files that no other file loads, and that so may each start a program. */
export const entryPoints = cached((project: Project): readonly ts.SourceFile[] => {
  const loaded = new Set(
    project.files.filter((file) => !isTestFile(file)).flatMap((file) => loadedFiles(project, file)),
  );
  return project.files.filter(({ fileName }) => !loaded.has(fileName));
});
