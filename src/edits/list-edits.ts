// Adding to and removing from comma-separated lists and lines, keeping their layout.
import type ts from "typescript";
import { type Edit, insert } from "./rewrite.js";
import { indentBefore, styleOf } from "./style.js";

/** Adds items after `last`, on lines of their own if it has one. */
export function appendItems(last: ts.Node, items: readonly string[]): Edit {
  const indent = indentBefore(last);
  const gap = indent === undefined ? " " : styleOf(last.getSourceFile()).newline + indent;
  return insert(last.end, items.map((item) => `,${gap}${item}`).join(""));
}

export function addProperties(
  literal: ts.ObjectLiteralExpression,
  properties: readonly string[],
): Edit {
  const last = literal.properties.at(-1);
  return last
    ? appendItems(last, properties)
    : insert(literal.getStart() + 1, ` ${properties.join(", ")} `);
}

/** Removes some of a list's items, of which one at least stays. */
export function removeItems(items: readonly ts.Node[], removed: ReadonlySet<ts.Node>): Edit[] {
  const lastKept = items.findLastIndex((item) => !removed.has(item));
  return items.flatMap((item, index) => {
    if (!removed.has(item)) return [];
    const [start, end] =
      index < lastKept
        ? [item.getStart(), items[index + 1]?.getStart()]
        : [items[index - 1]?.end, item.end];
    return { start: start ?? item.getStart(), end: end ?? item.end, text: "" };
  });
}

/** Where the line after `node` starts, if only a comment follows `node` on its own. */
export function nextLineAfter(node: ts.Node): number | undefined {
  const rest = /[ \t]*(\/\/.*|\/\*.*?\*\/[ \t]*)?\r?\n/y;
  rest.lastIndex = node.end;
  return rest.test(node.getSourceFile().text) ? rest.lastIndex : undefined;
}

/** Removes a statement, with its line if nothing else is on it. */
export function removeStatement(node: ts.Node): Edit {
  // Without semicolons, the one before a `[` or `(` guards the next statement.
  const isGuard =
    node.getText().endsWith(";") &&
    /^\s*[[(`+\-/](?![/*])/.test(node.getSourceFile().text.slice(node.end, node.end + 200));
  if (isGuard) return { start: node.getStart(), end: node.end - 1, text: "" };
  const indent = indentBefore(node);
  const end = nextLineAfter(node);
  const isAlone =
    indent !== undefined &&
    end !== undefined &&
    !node.getSourceFile().text.slice(node.end, end).trim();
  return isAlone
    ? { start: node.getStart() - indent.length, end, text: "" }
    : { start: node.getStart(), end: node.end, text: "" };
}

/** Adds a member to a class, set off by a blank line: after `previous`, or else first. */
export function insertMember(
  owner: ts.ClassLikeDeclaration,
  lines: readonly string[],
  previous?: ts.ClassElement,
): Edit {
  const file = owner.getSourceFile();
  const { newline, indent: unit } = styleOf(file);
  const [first] = owner.members;
  const indent = (first && indentBefore(first)) ?? (indentBefore(owner) ?? "") + unit;
  const text = lines.map((line) => newline + indent + line).join("");
  if (!previous) return insert(owner.members.pos, text + newline);
  const next = nextLineAfter(previous);
  return next === undefined
    ? insert(previous.end, newline + text + newline)
    : insert(next, text + newline);
}
