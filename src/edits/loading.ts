// What a new value import does when the program runs.
import { builtinModules } from "node:module";
import ts from "typescript";
import { cached } from "../collections/cached.js";
import { components } from "../collections/components.js";
import { baseName } from "../disk/paths.js";
import {
  type ModuleStatement,
  isModuleStatement,
  isTypeOnly,
  loadedFiles,
} from "../program/imports.js";
import { declarationOf, resolveModule, runtimeEntry } from "../program/origin.js";
import { type Project, isLibraryFile, remembered } from "../program/project.js";
import { testsOnDisk } from "../program/tests-on-disk.js";
import { decoratorsOf, isPure, runsOnLoad } from "../syntax/nodes.js";
import { occurrences } from "../syntax/scopes.js";
import { descendants } from "../syntax/walk.js";

/** Whether the compiler keeps a use of an imported name: as a value, or as a decorated constructor's class. */
function isEmitted(project: Project, use: ts.Identifier): boolean {
  const holder = ts.findAncestor(use, (node) => ts.isTypeNode(node) || ts.isStatement(node));
  if (!holder || ts.isImportDeclaration(holder) || ts.isExportDeclaration(holder)) return false;
  if (!ts.isTypeNode(holder)) return true;
  const { parent } = holder;
  const isBase = ts.isHeritageClause(parent) && parent.token === ts.SyntaxKind.ExtendsKeyword;
  if (isBase) return ts.isClassLike(parent.parent);
  const isInjected =
    !!project.options.emitDecoratorMetadata &&
    ts.isParameter(parent) &&
    ts.isConstructorDeclaration(parent.parent) &&
    decoratorsOf(parent.parent.parent).length > 0;
  const declaration = isInjected ? declarationOf(project, use) : undefined;
  return isInjected && (!declaration || ts.isClassLike(declaration));
}

/** Whether a statement is sure to load its module. The compiler drops an import that only types use. */
export const surelyLoads = remembered((project, statement: ModuleStatement): boolean => {
  if (isTypeOnly(statement)) return false;
  if (ts.isExportDeclaration(statement)) return !statement.exportClause;
  const { importClause } = statement;
  return (
    !importClause ||
    !!project.options.verbatimModuleSyntax ||
    descendants(importClause, ts.isIdentifier).some(({ text }) =>
      occurrences(statement.getSourceFile(), text).some((use) => isEmitted(project, use)),
    )
  );
});

/** The files that are sure to have loaded once `file` has, and the specifiers that they load by. */
const loadedWith = remembered((project, file: ts.SourceFile) => {
  const files = new Set([file]);
  const specifiers = new Set<string>();
  for (const { statements } of files) {
    for (const statement of statements.filter(isModuleStatement)) {
      if (!surelyLoads(project, statement)) continue;
      const target = resolveModule(project, statement.moduleSpecifier);
      specifiers.add(statement.moduleSpecifier.text);
      if (target && !isLibraryFile(target)) files.add(target);
    }
  }
  for (const loaded of files) project.dependOn(loaded);
  return { files, specifiers };
});

const readsEnvironmentOnLoad = cached((file: ts.SourceFile): boolean => {
  return (
    /\benv\b/.test(file.text) &&
    descendants(file, ts.isIdentifier).some((node) => node.text === "env" && runsOnLoad(node))
  );
});

/** Whether loading a file only declares things. */
const isInert = cached((file: ts.SourceFile): boolean => {
  const isDeclaration = (statement: ts.Statement): boolean => {
    if (ts.isImportDeclaration(statement)) {
      return (
        !!statement.importClause || statement.moduleSpecifier.getText().includes("reflect-metadata")
      );
    }
    if (ts.isExportAssignment(statement)) {
      return declares(statement.expression);
    }
    if (!ts.isVariableStatement(statement)) return ts.isDeclarationStatement(statement);
    return statement.declarationList.declarations.every(
      ({ initializer }) => !initializer || declares(initializer),
    );
  };
  return file.statements.every(isDeclaration);
});

/** Calls that make a value and touch nothing else. */
const DECLARES =
  /^(Symbol(\.for)?|Object\.freeze|createUrlHelper|createParamDecorator|Reflector\.createDecorator|SchemaFactory\.createForClass|new (Logger|Map|Set|RegExp))\b/;

function declares(value: ts.Expression): boolean {
  return isPure(value) || DECLARES.test(value.getText());
}

const cyclesOf = cached((project: Project) =>
  components((fileName) => {
    const file = project.program.getSourceFile(fileName);
    return file && !file.isDeclarationFile ? loadedFiles(project, file) : [];
  }),
);

function isInCycle(project: Project, file: ts.SourceFile): boolean {
  const { rootOf } = cyclesOf(project);
  return loadedFiles(project, file).some((next) => rootOf(next) === rootOf(file.fileName));
}

/** Whether every test runner that runs a server's code can load a module by this specifier. */
function loadsAnywhere(specifier: string): boolean {
  return (
    /^(\.|node:|@nestjs\/(common|core)$|reflect-metadata$|rxjs$)/.test(specifier) ||
    builtinModules.includes(specifier) ||
    !!runtimeEntry(specifier)
  );
}

/**
 * What could go wrong if `file` came to load `target`, and with it `closure`, as a phrase such as "runs x.ts earlier".
 * `mindsEnvironment` says that reading it before it is loaded would matter. Cycles with `file` are for the caller to check.
 */
export function loadHazard(
  project: Project,
  file: ts.SourceFile,
  target: ts.SourceFile,
  closure: Iterable<string>,
  mindsEnvironment = true,
): string | undefined {
  if (file === target) return undefined;
  const files = [...closure]
    .flatMap((fileName) => project.program.getSourceFile(fileName) ?? [])
    .filter(({ isDeclarationFile, fileName }) => !isDeclarationFile && !fileName.endsWith(".json"));
  const isNew = (other: ts.SourceFile): boolean => !loadedWith(project, file).files.has(other);

  const active = files.find(
    (other) =>
      (!isInert(other) || (mindsEnvironment && readsEnvironmentOnLoad(other))) && isNew(other),
  );
  if (active) return `would run ${baseName(active.fileName)} earlier, and that acts as it loads`;
  // Where a cycle is entered decides which of its files sees the others unfinished.
  const tangled = files.find((other) => isInCycle(project, other) && isNew(other));
  if (tangled) return `would enter the import cycle of ${baseName(tangled.fileName)} elsewhere`;

  // A test runner may be unable to load an ES module, or may not know an alias.
  const specifiers = files
    .flatMap(({ statements }) => statements.filter(isModuleStatement))
    .filter(
      (statement) => !loadsAnywhere(statement.moduleSpecifier.text) && !isTypeOnly(statement),
    );
  const test =
    specifiers.length > 0 &&
    testsOnDisk(project).find(({ loads }) => loads(file.fileName) && !loads(target.fileName));
  const added =
    test &&
    specifiers.find(
      (statement) =>
        !loadedWith(project, file).specifiers.has(statement.moduleSpecifier.text) &&
        surelyLoads(project, statement),
    );
  return test && added
    ? `would make ${baseName(test.fileName)} load "${added.moduleSpecifier.text}"`
    : undefined;
}
