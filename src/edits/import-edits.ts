import ts from "typescript";
import { append } from "../collections/multimap.js";
import { isModuleStatement, isTypeOnly } from "../program/imports.js";
import { appendItems, nextLineAfter } from "./list-edits.js";
import { type Edit, type ImportNeed, insert } from "./rewrite.js";
import { isIdentifier, stringLiteral, styleOf } from "./style.js";

/** Comments that apply to the whole file and must stay above its imports. */
const FILE_COMMENT = /^\/\/\/|@ts-(no)?check|@jsx|@license|@file|copyright|eslint(-disable)?\s/i;

function isDirective(statement: ts.Statement): boolean {
  return ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression);
}

/** Inserts whole statements after the leading imports, or else after the shebang, directives and header comments. */
function insertStatements(file: ts.SourceFile, text: string, statements: readonly string[]): Edit {
  const { newline } = styleOf(file);
  const lines = statements.join(newline);
  const firstCode = file.statements.findIndex(
    (statement) =>
      !isDirective(statement) &&
      !ts.isImportDeclaration(statement) &&
      !ts.isImportEqualsDeclaration(statement),
  );
  const last = file.statements[(firstCode < 0 ? file.statements.length : firstCode) - 1];
  if (last) {
    const next = nextLineAfter(last);
    return next === undefined
      ? insert(last.end, newline + lines + newline)
      : insert(next, lines + newline);
  }

  const comments = ts.getLeadingCommentRanges(text, 0) ?? [];
  const isHeader = ({ pos, end }: ts.CommentRange): boolean =>
    FILE_COMMENT.test(file.text.slice(pos, end)) ||
    /^[ \t]*\r?\n\s*\n/.test(file.text.slice(end, end + 80));
  const position =
    comments[comments.findLastIndex(isHeader) + 1]?.pos ?? file.statements[0]?.getStart() ?? 0;
  return insert(position, lines + newline + newline);
}

function removeTypeKeyword(node: ts.Node): Edit {
  const start = node.getStart();
  return { start, end: start + (/^type\s*/.exec(node.getText())?.[0].length ?? 0), text: "" };
}

/** Makes type-only imports value imports. The other names of an `import type` stay types. */
function promote(promoted: ReadonlySet<ts.Node>, removed: ReadonlySet<ts.Node>): Edit[] {
  const owners = [...promoted].map((node) =>
    ts.isImportSpecifier(node) && !node.isTypeOnly ? node.parent.parent : node,
  );
  return [...new Set(owners)].flatMap((owner) => {
    const siblings =
      ts.isImportClause(owner) && owner.namedBindings && ts.isNamedImports(owner.namedBindings)
        ? owner.namedBindings.elements
        : [];
    const types = siblings.filter((sibling) => !promoted.has(sibling) && !removed.has(sibling));
    return [
      removeTypeKeyword(owner),
      ...types.map((sibling) => insert(sibling.getStart(), "type ")),
    ];
  });
}

/**
 * The edits that meet a file's needs. `text` is the file with its shebang, which a parser's copy
 * lacks. `removed` are import bindings that the same fix takes out.
 */
export function importEdits(
  file: ts.SourceFile,
  text: string,
  needs: readonly ImportNeed[],
  removed: ReadonlySet<ts.Node>,
): Edit[] {
  const { semicolon } = styleOf(file);
  const promoted = new Set(needs.flatMap(({ promotes }) => promotes ?? []));
  const edits = promote(promoted, removed);
  const groups = new Map<string, ImportNeed[]>();
  for (const need of needs.filter(({ promotes }) => !promotes)) {
    const key = `${need.specifier} ${String(need.isTypeOnly)} ${String(need.imported === "default")}`;
    append(groups, key, need);
  }

  const statements: string[] = [];
  for (const group of groups.values()) {
    const [{ specifier, isTypeOnly: asType, imported, local }] = group as [ImportNeed];
    const items = group.map((need) =>
      need.imported === need.local
        ? need.local
        : `${isIdentifier(need.imported) ? need.imported : stringLiteral(file, need.imported)} as ${need.local}`,
    );
    const [last] = file.statements.flatMap((statement) => {
      const fits =
        isModuleStatement(statement) &&
        statement.moduleSpecifier.text === specifier &&
        isTypeOnly(statement) === asType;
      const bindings =
        fits && ts.isImportDeclaration(statement)
          ? statement.importClause?.namedBindings
          : undefined;
      const elements = bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
      return elements.some((element) => removed.has(element) || (asType && promoted.has(element)))
        ? []
        : elements.slice(-1);
    });
    const clause = imported === "default" ? local : `{ ${items.join(", ")} }`;
    if (last && imported !== "default") edits.push(appendItems(last, items));
    else {
      statements.push(
        `import ${asType ? "type " : ""}${clause} from ${stringLiteral(file, specifier)}${semicolon}`,
      );
    }
  }
  return statements.length ? [...edits, insertStatements(file, text, statements)] : edits;
}
