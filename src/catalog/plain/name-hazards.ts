import ts from "typescript";
import { cached } from "../../collections/cached.js";
import { parameterLooksRenamed } from "../../runtime/build-traces.js";
import { readParameters } from "../../runtime/parameter-names.js";
import { decoratorsOf, nameOf, parametersOf } from "../../syntax/nodes.js";
import { namesIn } from "../../syntax/scopes.js";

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
  if (namesIn(method.getSourceFile()).has(name)) {
    return "tsx and bundlers rename it, as the module has the same name";
  }
  if (parametersOf(method).indexOf(parameter) >= readableCount(method)) {
    return "a default value is too complex to read past";
  }
  return undefined;
}
