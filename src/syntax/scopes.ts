// Which declaration a name refers to, and what is written to it, by lexical scope.
import { isAssignmentKind } from "ts-api-utils";
import ts from "typescript";
import { cached } from "../collections/cached.js";
import { append } from "../collections/multimap.js";
import { lastName, unwrap } from "./nodes.js";
import { descendants, walk } from "./walk.js";

type Names = Map<string, ts.Declaration>;

function addNames(names: Names, node: ts.NamedDeclaration): void {
  const { name } = node;
  if (name && ts.isIdentifier(name)) names.set(name.text, node);
  else if (name && (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name))) {
    for (const element of name.elements) if (ts.isBindingElement(element)) addNames(names, element);
  }
}

function declarationsIn(node: ts.Node): readonly ts.NamedDeclaration[] {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations;
  if (ts.isVariableDeclarationList(node)) return node.declarations;
  if (ts.isImportDeclaration(node) && node.importClause) {
    const { namedBindings } = node.importClause;
    if (!namedBindings) return [node.importClause];
    return [
      node.importClause,
      ...(ts.isNamedImports(namedBindings) ? namedBindings.elements : [namedBindings]),
    ];
  }
  return ts.isFunctionDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isImportEqualsDeclaration(node)
    ? [node]
    : [];
}

function ownDeclarations(scope: ts.Node): readonly ts.NamedDeclaration[] {
  if (ts.isSourceFile(scope) || ts.isBlock(scope) || ts.isModuleBlock(scope)) {
    return scope.statements.flatMap(declarationsIn);
  }
  if (ts.isCaseBlock(scope)) {
    return scope.clauses.flatMap(({ statements }) => statements.flatMap(declarationsIn));
  }
  if (ts.isFunctionLike(scope)) return scope.parameters;
  if (ts.isForStatement(scope) || ts.isForInStatement(scope) || ts.isForOfStatement(scope)) {
    return scope.initializer ? declarationsIn(scope.initializer) : [];
  }
  return ts.isCatchClause(scope) && scope.variableDeclaration ? [scope.variableDeclaration] : [];
}

/** The names that a scope declares. Of overloads, the last has the body. */
export const namesIn = cached((scope: ts.Node): ReadonlyMap<string, ts.Declaration> => {
  const names: Names = new Map();
  for (const declaration of ownDeclarations(scope)) addNames(names, declaration);
  return names;
});

const { SyntaxKind: Kind } = ts;
const SCOPES: ReadonlySet<ts.SyntaxKind> = new Set([
  ...[Kind.Block, Kind.SourceFile, Kind.ModuleBlock, Kind.CaseBlock, Kind.CatchClause],
  ...[Kind.ForStatement, Kind.ForInStatement, Kind.ForOfStatement],
]);

function isScope(node: ts.Node): boolean {
  return SCOPES.has(node.kind) || ts.isFunctionLike(node);
}

export const bindingOf = cached((name: ts.Identifier): ts.Declaration | undefined => {
  const scope = ts.findAncestor(name, (node) => isScope(node) && namesIn(node).has(name.text));
  return scope && namesIn(scope).get(name.text);
});

/** An assignment, or with no `value` a write that cannot be followed, such as `i++`. */
export interface Write {
  readonly target: ts.Expression;
  readonly value?: ts.Expression;
  readonly isAppend?: boolean;
}

function writesBy(node: ts.Node): Write[] {
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) {
    const { PlusPlusToken, MinusMinusToken } = ts.SyntaxKind;
    const isUpdate = node.operator === PlusPlusToken || node.operator === MinusMinusToken;
    return isUpdate ? [{ target: node.operand }] : [];
  }
  if (!ts.isBinaryExpression(node) || !isAssignmentKind(node.operatorToken.kind)) return [];
  const target = unwrap(node.left);
  if (!ts.isObjectLiteralExpression(target) && !ts.isArrayLiteralExpression(target)) {
    const isAppend = node.operatorToken.kind === ts.SyntaxKind.PlusEqualsToken;
    return [{ target, value: node.right, isAppend }];
  }
  const writes: Write[] = [];
  walk(target, (inner) =>
    ts.isIdentifier(inner) && writes.push({ target: inner }) ? false : true,
  );
  return writes;
}

/** A file's writes, by the last name of their target. */
const writesByName = cached((file: ts.SourceFile): ReadonlyMap<string, readonly Write[]> => {
  const writes = new Map<string, Write[]>();
  walk(file, (node) => {
    for (const write of writesBy(node)) append(writes, lastName(write.target) ?? "", write);
  });
  return writes;
});

const writesByVariable = cached((file: ts.SourceFile) => {
  const writes = new Map<ts.Node | undefined, Write[]>();
  for (const write of [...writesByName(file).values()].flat()) {
    if (ts.isIdentifier(write.target)) append(writes, bindingOf(write.target), write);
  }
  return writes;
});

export function writesToVariable(declaration: ts.Declaration): readonly Write[] {
  return writesByVariable(declaration.getSourceFile()).get(declaration) ?? [];
}

/** The writes in a file to `owner.name`, for the owners that `isOwner` accepts. */
export function writesToProperty(
  file: ts.SourceFile,
  name: string,
  isOwner: (owner: ts.Expression) => boolean,
): Write[] {
  return (writesByName(file).get(name) ?? []).filter(
    ({ target }) => ts.isPropertyAccessExpression(target) && isOwner(unwrap(target.expression)),
  );
}

export function isPropertyName(node: ts.Identifier): boolean {
  const { parent } = node;
  const names =
    ts.isPropertyAccessExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isClassElement(parent) ||
    ts.isTypeElement(parent);
  return (
    (names && parent.name === node) ||
    ((ts.isImportSpecifier(parent) || ts.isBindingElement(parent)) && parent.propertyName === node)
  );
}

const identifiersIn = cached(
  (file: ts.SourceFile): ReadonlyMap<string, readonly ts.Identifier[]> => {
    const byText = new Map<string, ts.Identifier[]>();
    for (const node of descendants(file, ts.isIdentifier)) {
      if (!isPropertyName(node)) append(byText, node.text, node);
    }
    return byText;
  },
);

/** Each place in a file that declares or uses a variable of this name. */
export function occurrences(file: ts.SourceFile, name: string): readonly ts.Identifier[] {
  return identifiersIn(file).get(name) ?? [];
}

/** Each place that declares or uses the variable which `name` means. */
export function mentionsOf(name: ts.Identifier): readonly ts.Identifier[] {
  return mentionsByBinding(occurrences(name.getSourceFile(), name.text)).get(bindingOf(name)) ?? [];
}

const mentionsByBinding = cached((spelt: readonly ts.Identifier[]) => {
  const mentions = new Map<ts.Node | undefined, ts.Identifier[]>();
  for (const node of spelt) append(mentions, bindingOf(node), node);
  return mentions;
});

/** The uses of the variables that a declaration makes. */
export function usesOf({ name }: ts.NamedDeclaration): ts.Identifier[] {
  const names = name ? descendants(name, ts.isIdentifier) : [];
  return names.flatMap(mentionsOf).filter((mention) => !names.includes(mention));
}
