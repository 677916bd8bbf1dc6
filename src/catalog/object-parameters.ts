// What the type of an object parameter says about the keys that it takes.
import ts from "typescript";
import { evaluate } from "../program/evaluate.js";
import type { Project } from "../program/project.js";
import { fieldOf, isAbsent, libraryName, stringOf } from "../program/static-value.js";
import { kindOf, kindsOf } from "../program/types.js";
import { decoratorsOf } from "../syntax/nodes.js";

/** Whether an object writes itself as one text, as a database id does. */
export function hasOwnText(type: ts.Type): boolean {
  // `getProperty` would find that of `Object`.
  return type.getProperties().some(({ name }) => name === "toString");
}

function isMethod(checker: ts.TypeChecker, property: ts.Symbol): boolean {
  return checker.getTypeOfSymbol(property).getCallSignatures().length > 0;
}

/** Whether a server passes this to a handler: a request, a response, a context or a `next`. No URL spells one. */
export function isFromServer({ checker }: Project, type: ts.Type): boolean {
  if (type.getCallSignatures().length) return true;
  if (kindOf(checker, type) !== "object" || hasOwnText(type) || type.getProperty("toQueryParams")) {
    return false;
  }
  const properties = type.getProperties();
  const isTelling = (property: ts.Symbol): boolean =>
    isMethod(checker, property)
      ? /^(setHeader|redirect|send)$/.test(property.name)
      : /^(params|headers|req|request)$/.test(property.name) &&
        kindsOf(checker, checker.getTypeOfSymbol(property)).has("object");
  return (
    properties.some(isTelling) ||
    (properties.length > 0 && properties.every((property) => isMethod(checker, property)))
  );
}

/** Whether a class or an interface extends what cannot be read, such as the type of a package that is not installed. */
export function hasUnreadBase(
  checker: ts.TypeChecker,
  type: ts.Type,
  seen = new Set<ts.Type>(),
): boolean {
  if (seen.has(type)) return false;
  seen.add(type);
  const bases = (type.getSymbol()?.declarations ?? [])
    .flatMap((node) =>
      ts.isClassLike(node) || ts.isInterfaceDeclaration(node) ? (node.heritageClauses ?? []) : [],
    )
    .flatMap(({ token, types }) => (token === ts.SyntaxKind.ExtendsKeyword ? types : []));
  return bases.some((node) => {
    const base = checker.getTypeAtLocation(node);
    return !!(base.flags & ts.TypeFlags.Any) || hasUnreadBase(checker, base, seen);
  });
}

/** The key that class-transformer fills a property from: its own name, unless `@Expose` gives another. Absent if that is unreadable. */
export function keyOfProperty(project: Project, property: ts.Symbol): string | undefined {
  const declarations = property.declarations ?? [];
  for (const { expression } of declarations.flatMap(decoratorsOf)) {
    if (!ts.isCallExpression(expression) || !expression.arguments.length) continue;
    if (libraryName(evaluate(project, expression.expression), "class-transformer") !== "Expose") {
      continue;
    }
    const options = evaluate(project, expression.arguments[0]);
    const [name, toPlainOnly] = [fieldOf(options, "name"), fieldOf(options, "toPlainOnly")];
    if (!isAbsent(name) && !(toPlainOnly.kind === "primitive" && toPlainOnly.value)) {
      return stringOf(name);
    }
  }
  return property.name;
}
