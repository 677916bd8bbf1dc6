// Who uses a function, a method or a variable, found by name and confirmed by the checker.
import ts from "typescript";
import { memoized } from "../collections/cached.js";
import { hasFlag, nameOf } from "../syntax/nodes.js";
import { occurrences } from "../syntax/scopes.js";
import { escapeRegExp } from "../text/pieces.js";
import { declarationOf, originOf, symbolAt } from "./origin.js";
import { projectSearch } from "./project-search.js";
import { type Project, remembered } from "./project.js";

/** The search for the places that spell a name, as an identifier or a string. */
const searchFor = memoized((name) =>
  projectSearch(
    new RegExp(`(?<![\\w$])${escapeRegExp(name)}(?![\\w$])`, "g"),
    (node): node is ts.Node =>
      (ts.isMemberName(node) || ts.isStringLiteralLike(node)) && node.text === name,
  ),
);

/** A use of a member as a whole expression or binding, unless it is known to mean another. */
function asMemberUse(
  project: Project,
  member: ts.Declaration,
  mention: ts.Node,
): ts.Node | undefined {
  const { parent } = mention;
  const isAccess =
    (ts.isPropertyAccessExpression(parent) && parent.name === mention) ||
    (ts.isElementAccessExpression(parent) && parent.argumentExpression === mention);
  if (!isAccess) {
    const isBinding =
      ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === mention;
    return isBinding && ts.isObjectBindingPattern(parent.parent) ? parent : undefined;
  }
  // An interface's or a base's member may be this one when it runs.
  const mayBeIt = (other: ts.Declaration): boolean =>
    other === member ||
    (!other.getSourceFile().isDeclarationFile &&
      (!ts.isClassLike(other.parent) ||
        !!(member.parent as ts.ClassLikeDeclaration).heritageClauses?.some((clause) =>
          clause.getText().includes(nameOf(other.parent as ts.NamedDeclaration) ?? ""),
        )));
  // A package's `ConfigModule.forRoot` has no symbol either, and is no static method of the user's.
  const isOtherClass =
    hasFlag(member, ts.ModifierFlags.Static) &&
    ts.isIdentifier(parent.expression) &&
    originOf(project, parent.expression)?.kind === "library";
  const isIt = symbolAt(project, mention)?.declarations?.some(mayBeIt) ?? !isOtherClass;
  return isIt ? parent : undefined;
}

function isImportOrExport({ parent }: ts.Node): boolean {
  return ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent) || ts.isImportClause(parent);
}

/** The uses of a named declaration. One under an import's alias is not found. */
export const referencesTo = remembered(
  (project, declaration: ts.NamedDeclaration): readonly ts.Node[] => {
    const name = nameOf(declaration);
    if (!name) return [];
    const isMember = ts.isClassElement(declaration) || ts.isObjectLiteralElement(declaration);
    // Which member a use means rests on types, which any file may change.
    if (isMember) project.dependOnAll();
    const isLocal = !isMember && !!ts.findAncestor(declaration.parent, ts.isFunctionLike);
    const mentions = isLocal
      ? occurrences(declaration.getSourceFile(), name)
      : searchFor(name)(project);
    return mentions.flatMap((mention) => {
      if (mention === declaration.name) return [];
      if (isMember) return asMemberUse(project, declaration, mention) ?? [];
      const isUse =
        ts.isIdentifier(mention) &&
        !isImportOrExport(mention) &&
        declarationOf(project, mention) === declaration;
      const { parent } = mention;
      if (!isUse) return [];
      return ts.isPropertyAccessExpression(parent) && parent.name === mention ? parent : mention;
    });
  },
);

/** The declaration that gives a function its name: itself, or the variable or property that holds it. */
export function holderOf(node: ts.SignatureDeclaration): ts.NamedDeclaration | undefined {
  if (!ts.isArrowFunction(node) && !ts.isFunctionExpression(node)) return node;
  const { parent } = node;
  return ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) ? parent : undefined;
}

/** The call that a reference is the callee of. */
export function callOf(reference: ts.Node): ts.CallExpression | undefined {
  const { parent } = reference;
  return ts.isCallExpression(parent) && parent.expression === reference ? parent : undefined;
}
