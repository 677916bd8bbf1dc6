// What an import stands for.
import ts from "typescript";
import { hasFlag, nameOf } from "../syntax/nodes.js";
import { namesIn } from "../syntax/scopes.js";
import type { Evaluator } from "./evaluator.js";
import { packageExport } from "./packages.js";
import { type Value, unknown } from "./values.js";

/** The export `name` of the module that `specifier` names, or with `*` the module itself. */
export function importFrom(evaluator: Evaluator, specifier: ts.Node, name: string): Value {
  const module = ts.isStringLiteralLike(specifier) ? specifier.text : "";
  const fileName = evaluator.packages.isKnown(module) ? undefined : evaluator.resolve(specifier);
  if (fileName === undefined) return packageExport(evaluator, module, name);
  return name === "*" ? { kind: "module", fileName } : exportOf(evaluator, fileName, name);
}

export function importedValue(evaluator: Evaluator, node: ts.Declaration): Value | undefined {
  if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)) {
    return importFrom(evaluator, node.moduleReference.expression, "*");
  }
  if (ts.isImportClause(node)) return importFrom(evaluator, node.parent.moduleSpecifier, "default");
  if (ts.isNamespaceImport(node)) {
    return importFrom(evaluator, node.parent.parent.moduleSpecifier, "*");
  }
  if (!ts.isImportSpecifier(node)) return undefined;
  const { moduleSpecifier } = node.parent.parent.parent;
  return importFrom(evaluator, moduleSpecifier, (node.propertyName ?? node.name).text);
}

function exportedBy(evaluator: Evaluator, node: ts.Statement, name: string): Value | undefined {
  if (ts.isExportAssignment(node)) {
    return name === "default" ? evaluator.evaluate(node.expression, undefined) : undefined;
  }
  if (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) {
    const isDefault = name === "default" && hasFlag(node, ts.ModifierFlags.Default);
    return isDefault ? evaluator.declared(node, undefined) : undefined;
  }
  if (!ts.isExportDeclaration(node) || !node.exportClause) return undefined;
  const { exportClause, moduleSpecifier } = node;
  if (ts.isNamespaceExport(exportClause)) {
    const isSought = moduleSpecifier && nameOf(exportClause) === name;
    return isSought ? importFrom(evaluator, moduleSpecifier, "*") : undefined;
  }
  const element = exportClause.elements.find((candidate) => candidate.name.text === name);
  const local = element && (element.propertyName ?? element.name);
  if (!local) return undefined;
  return moduleSpecifier
    ? importFrom(evaluator, moduleSpecifier, local.text)
    : evaluator.evaluate(local, undefined);
}

function findExport(
  evaluator: Evaluator,
  fileName: string,
  name: string,
  seen: Set<string>,
): Value | undefined {
  if (seen.has(fileName)) return undefined;
  seen.add(fileName);
  // Behind a barrel are many files, and few need parsing.
  const text = evaluator.textOf(fileName) ?? "";
  if (!text.includes(name) && !/\bexport\s*[*=]/.test(text)) return undefined;

  const file = evaluator.treeOf(fileName);
  const own = namesIn(file).get(name);
  if (own && hasFlag(own, ts.ModifierFlags.Export)) return evaluator.declared(own, undefined);
  for (const statement of file.statements) {
    const value = exportedBy(evaluator, statement, name);
    if (value) return value;
  }
  for (const statement of file.statements) {
    const isStar = ts.isExportDeclaration(statement) && !statement.exportClause;
    const next =
      isStar && statement.moduleSpecifier && evaluator.resolve(statement.moduleSpecifier);
    const value = next && findExport(evaluator, next, name, seen);
    if (value) return value;
  }
  return undefined;
}

export function exportOf(evaluator: Evaluator, fileName: string, name: string): Value {
  const id = `${fileName}:${name}`;
  return evaluator.once(id, () => findExport(evaluator, fileName, name, new Set()) ?? unknown(id));
}
