// Who uses a function, a method or a variable, found by name and confirmed by the checker.
import ts from "typescript";
import { cached } from "./cached.js";
import { declarationOf, symbolAt } from "./origin.js";
import type { Project } from "./project.js";
import { nodesAt } from "./search.js";
import { nameOf } from "./syntax.js";

/** The places in `root` that spell a name, as an identifier or a string. */
function mentionsOf(root: ts.Node, name: string): ts.Node[] {
  const { text } = root.getSourceFile();
  const positions: number[] = [];
  for (
    let at = text.indexOf(name, root.pos);
    at >= 0 && at < root.end;
    at = text.indexOf(name, at + name.length)
  ) {
    if (!/[\w$]/.test(text.charAt(at - 1) + text.charAt(at + name.length))) positions.push(at);
  }
  return nodesAt(
    root,
    positions,
    (node): node is ts.Node =>
      (ts.isMemberName(node) || ts.isStringLiteralLike(node)) && node.text === name,
  );
}

/** A use of a member as a whole expression or binding, unless it is known to mean another. */
function asMemberUse(project: Project, member: ts.Node, mention: ts.Node): ts.Node | undefined {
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
  return (symbolAt(project, mention)?.declarations?.some(mayBeIt) ?? true) ? parent : undefined;
}

function isImportOrExport({ parent }: ts.Node): boolean {
  return ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent) || ts.isImportClause(parent);
}

const referencesIn = cached((project: Project) =>
  cached((declaration: ts.NamedDeclaration): readonly ts.Node[] => {
    const name = nameOf(declaration);
    if (!name) return [];
    const isMember = ts.isClassElement(declaration) || ts.isObjectLiteralElement(declaration);
    const scope = isMember ? undefined : ts.findAncestor(declaration.parent, ts.isFunctionLike);
    return (scope ? [scope] : project.files)
      .flatMap((root) => mentionsOf(root, name))
      .flatMap((mention) => {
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
  }),
);

/** The uses of a named declaration. One under an import's alias is not found. */
export function referencesTo(
  project: Project,
  declaration: ts.NamedDeclaration,
): readonly ts.Node[] {
  return referencesIn(project)(declaration);
}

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
