// How a file is written, so that new code looks like the rest of it.
import { forEachComment } from "ts-api-utils";
import ts from "typescript";
import { cached } from "../collections/cached.js";
import { isModuleStatement } from "../program/imports.js";
import { walk } from "../syntax/walk.js";

export interface Style {
  readonly quote: string;
  readonly semicolon: string;
  readonly newline: string;
  readonly indent: string;
}

export const styleOf = cached((file: ts.SourceFile): Style => {
  let literal: ts.Node | undefined = file.statements.find(isModuleStatement)?.moduleSpecifier;
  let statement: ts.Node | undefined = literal?.parent;
  walk(file, (node) => {
    if (ts.isStringLiteral(node) && !ts.isJsxAttribute(node.parent)) literal ??= node;
    if (
      ts.isVariableStatement(node) ||
      ts.isExpressionStatement(node) ||
      ts.isReturnStatement(node)
    ) {
      statement ??= node;
    }
    return !literal || !statement;
  });
  return {
    quote: literal?.getText().charAt(0) ?? '"',
    semicolon: !statement || statement.getText().endsWith(";") ? ";" : "",
    newline: /\r?\n/.exec(file.text)?.[0] ?? "\n",
    indent: /^(\t| {2,4})(?=[^\s*])/m.exec(file.text)?.[0] ?? "  ",
  };
});

function escape(text: string, quote: string): string {
  return JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll(quote, `\\${quote}`);
}

export function stringLiteral(
  file: ts.SourceFile,
  text: string,
  quote = styleOf(file).quote,
): string {
  return quote + escape(text, quote) + quote;
}

/** A string literal to put in place of `node`, in its quotes. */
export function stringLiteralFor(node: ts.Node, text: string): string {
  return stringLiteral(
    node.getSourceFile(),
    text,
    ts.isStringLiteral(node) ? node.getText().charAt(0) : undefined,
  );
}

/** A run of a template literal: text or code. */
export type TemplatePart = { readonly text: string } | { readonly code: string };

export function templateLiteral(parts: readonly TemplatePart[]): string {
  const runs = parts.map((part) =>
    "code" in part ? `\${${part.code}}` : escape(part.text, "`").replace(/\$(?=\{|$)/g, "\\$"),
  );
  return `\`${runs.join("")}\``;
}

export function isIdentifier(name: string): boolean {
  return /^[$_\p{IDS}][$\p{IDC}]*$/u.test(name);
}

export function propertyKey(file: ts.SourceFile, key: string): string {
  // Written plainly, this key would set the prototype.
  if (key === "__proto__") return `[${stringLiteral(file, key)}]`;
  return isIdentifier(key) ? key : stringLiteral(file, key);
}

export function propertyAccess(file: ts.SourceFile, name: string): string {
  return isIdentifier(name) ? `.${name}` : `[${stringLiteral(file, name)}]`;
}

export function objectLiteral(
  file: ts.SourceFile,
  entries: readonly { readonly key: string; readonly text: string }[],
): string {
  const properties = entries.map(({ key, text }) =>
    key === text && isIdentifier(key) ? key : `${propertyKey(file, key)}: ${text}`,
  );
  return properties.length ? `{ ${properties.join(", ")} }` : "{}";
}

/** The whitespace before `node`, if it is the first thing on its line. */
export function indentBefore(node: ts.Node): string | undefined {
  const { text } = node.getSourceFile();
  const start = node.getStart();
  const before = text.slice(text.lastIndexOf("\n", start) + 1, start);
  return before.trim() ? undefined : before;
}

/** Whether there is a comment within `node`, other than within the nodes that are `kept`. */
export function hasComment(node: ts.Node, kept: readonly ts.Node[] = []): boolean {
  let found = false;
  if (/\/[/*]/.test(node.getText())) {
    const within = (outer: ts.Node, position: number): boolean =>
      outer.getStart() <= position && position < outer.end;
    forEachComment(
      node,
      (_, { pos }) => void (found ||= within(node, pos) && !kept.some((part) => within(part, pos))),
    );
  }
  return found;
}
