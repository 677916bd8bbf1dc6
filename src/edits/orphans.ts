// A fix that drops the last use of a constant or an import takes that out too,
// or it would fail `noUnusedLocals` and `no-unused-vars`.
import ts from "typescript";
import { propertiesOf } from "../program/classes.js";
import { evaluate } from "../program/evaluate.js";
import { type Project, declaredOptions } from "../program/project.js";
import { contains, enclosingMember, hasFlag, isConst, isPure, nameOf } from "../syntax/nodes.js";
import { occurrences } from "../syntax/scopes.js";
import { descendants } from "../syntax/walk.js";
import { removeItems, removeStatement } from "./list-edits.js";
import { visibleDeclaration } from "./names-in-file.js";
import type { Edit, Rewrite } from "./rewrite.js";

export interface Orphans {
  /** Declarations to take out. */
  readonly removed: ReadonlySet<ts.Node>;
  /** The rewrites that have a part in leaving something unused. */
  readonly causes: ReadonlySet<Rewrite>;
  /** Those after which tsc would fail on a declaration that cannot be taken out, such as a parameter. */
  readonly blocked: ReadonlySet<Rewrite>;
}

function isRemovable(project: Project, node: ts.Declaration): boolean {
  if (
    ts.isImportSpecifier(node) ||
    ts.isImportClause(node) ||
    ts.isNamespaceImport(node) ||
    ts.isEnumDeclaration(node)
  ) {
    return true;
  }
  if (!isConst(node) || !node.initializer || !ts.isVariableStatement(node.parent.parent)) {
    return false;
  }
  return isPure(node.initializer) || evaluate(project, node.initializer).kind !== "unknown";
}

/** The local declarations that an expression uses, each with all of its uses. */
function usedBy(
  project: Project,
  root: ts.Node,
): { declaration: ts.Declaration; uses: readonly ts.Node[] }[] {
  const file = root.getSourceFile();
  const variables = descendants(root, ts.isIdentifier).flatMap((node) => {
    const declaration = occurrences(file, node.text).includes(node)
      ? visibleDeclaration(project, node, node.text)
      : undefined;
    if (declaration?.getSourceFile() !== file || hasFlag(declaration, ts.ModifierFlags.Export)) {
      return [];
    }
    const scope =
      ts.findAncestor(
        declaration.parent,
        (ancestor) => ts.isBlock(ancestor) || ts.isFunctionLike(ancestor),
      ) ?? file;
    return {
      declaration,
      uses: occurrences(file, node.text).filter(
        (use) => use !== ts.getNameOfDeclaration(declaration) && contains(scope, use),
      ),
    };
  });
  const properties = descendants(root, ts.isPropertyAccessExpression).flatMap(
    ({ expression, name }) => {
      const owner =
        expression.kind === ts.SyntaxKind.ThisKeyword
          ? enclosingMember(expression)?.parent
          : undefined;
      const declaration =
        owner &&
        propertiesOf(owner).find(
          (property) =>
            nameOf(property) === name.text && hasFlag(property, ts.ModifierFlags.Private),
        );
      return owner && declaration
        ? {
            declaration,
            uses: descendants(owner, ts.isPropertyAccessExpression).filter(
              (use) => use.name.text === name.text,
            ),
          }
        : [];
    },
  );
  return [...variables, ...properties];
}

/** What the rewrites, taken together, leave unused. */
export function findOrphans(project: Project, rewrites: readonly Rewrite[]): Orphans {
  const removed = new Set<ts.Node>();
  const causes = new Set<Rewrite>();
  const blocked = new Set<Rewrite>();
  const dropped = rewrites.flatMap((rewrite) =>
    (rewrite.dropped ?? []).flatMap((node) =>
      ts.isStringLiteralLike(node) ? [] : { node, by: [rewrite] },
    ),
  );
  const needed = new Set(
    rewrites.flatMap(({ references = [] }) => references.map(({ text }) => text.split(".")[0])),
  );

  // The list grows: a constant that goes may be the last to use another.
  for (const { node } of dropped) {
    for (const { declaration, uses } of usedBy(project, node)) {
      if (
        removed.has(declaration) ||
        contains(node, declaration) ||
        needed.has(nameOf(declaration as ts.NamedDeclaration))
      ) {
        continue;
      }
      const holders = uses.map((use) => dropped.find((candidate) => contains(candidate.node, use)));
      if (holders.includes(undefined)) continue;
      const by = holders.flatMap((holder) => holder?.by ?? []);
      const isArgument =
        ts.isParameter(declaration) &&
        !ts.isParameterPropertyDeclaration(declaration, declaration.parent);
      if (isRemovable(project, declaration)) {
        removed.add(declaration);
        if (isConst(declaration) && declaration.initializer) {
          dropped.push(
            { node: declaration.initializer, by },
            ...(declaration.type ? [{ node: declaration.type, by }] : []),
          );
        }
        for (const rewrite of by) causes.add(rewrite);
      } else if (declaredOptions(project)[isArgument ? "noUnusedParameters" : "noUnusedLocals"]) {
        for (const rewrite of by) blocked.add(rewrite);
      }
    }
  }
  return { removed, causes, blocked };
}

function importRemoval(statement: ts.ImportDeclaration, removed: ReadonlySet<ts.Node>): Edit[] {
  const { importClause: clause } = statement;
  const bindings = clause?.namedBindings;
  const named: readonly ts.Node[] =
    bindings && ts.isNamedImports(bindings) ? bindings.elements : [bindings ?? []].flat();
  const keepsNamed = named.some((node) => !removed.has(node));
  if (!clause?.name) return keepsNamed ? removeItems(named, removed) : [removeStatement(statement)];
  if (!keepsNamed) {
    return [
      removed.has(clause)
        ? removeStatement(statement)
        : { start: clause.name.end, end: clause.end, text: "" },
    ];
  }
  const withoutDefault =
    removed.has(clause) && bindings
      ? [{ start: clause.name.getStart(), end: bindings.getStart(), text: "" }]
      : [];
  return [...withoutDefault, ...removeItems(named, removed)];
}

export function removalEdits(removed: ReadonlySet<ts.Node>): Edit[] {
  const statements = new Set(
    [...removed].flatMap((node) => ts.findAncestor(node, ts.isStatement) ?? []),
  );
  return [...statements].flatMap((statement) => {
    if (ts.isImportDeclaration(statement)) return importRemoval(statement, removed);
    const declarations = ts.isVariableStatement(statement)
      ? statement.declarationList.declarations
      : [];
    return declarations.some((node) => !removed.has(node))
      ? removeItems(declarations, removed)
      : removeStatement(statement);
  });
}
