import ts from "typescript";
import { cached } from "../../program/cached.js";
import { walk } from "../../program/search.js";
import { decoratorsOf, nameOf, parametersOf } from "../../program/syntax.js";
import { parameterLooksRenamed } from "../../runtime/build-traces.js";
import { readParameters } from "../../runtime/parameter-names.js";

const moduleLevelNames = cached((file: ts.SourceFile): ReadonlySet<string> => {
  const names = new Set<string>();
  walk(file, (node) => {
    const isBinding =
      ts.isVariableDeclaration(node) ||
      ts.isBindingElement(node) ||
      ts.isImportSpecifier(node) ||
      ts.isImportClause(node) ||
      ts.isNamespaceImport(node) ||
      ts.isFunctionDeclaration(node) ||
      ts.isClassDeclaration(node) ||
      ts.isEnumDeclaration(node);
    if (isBinding) names.add(nameOf(node) ?? "");
    return !ts.isFunctionLike(node) && !ts.isClassLike(node);
  });
  return names;
});

/** How many parameters the runtime's reader gets through. */
const readableCount = cached((method: ts.MethodDeclaration): number => {
  const parameters = parametersOf(method);
  if (!parameters.some(({ initializer, name }) => initializer ?? !ts.isIdentifier(name))) {
    return parameters.length;
  }
  const list = parameters.map(
    ({ name, initializer }) => name.getText() + (initializer ? `=${initializer.getText()}` : ""),
  );
  return readParameters(`m(${list.join()})`, "m").length;
});

/** Why the runtime may be unable to read a parameter's name from its method's source. */
export function nameHazard(
  method: ts.MethodDeclaration,
  parameter: ts.ParameterDeclaration,
): string | undefined {
  const name = nameOf(parameter);
  if (name === undefined) return undefined;
  if (decoratorsOf(method).length) return "a decorator may wrap the method";
  if (parameterLooksRenamed(name)) return "it looks like a name that a bundler made";
  if (moduleLevelNames(method.getSourceFile()).has(name)) {
    return "tsx and bundlers rename it, as the module has the same name";
  }
  if (parametersOf(method).indexOf(parameter) >= readableCount(method)) {
    return "a default value is too complex to read past";
  }
  return undefined;
}
