import ts from "typescript";
import { evaluate } from "../program/evaluate.js";
import type { Project } from "../program/project.js";
import { fixedStringOf } from "../program/static-value.js";
import { isAddition, unwrap } from "../syntax/nodes.js";
import { HOLE, type Piece, showPieces } from "../text/pieces.js";

/** A run of a string: literal text, a constant with its text, or a value with `HOLE` for its text. */
export interface CodePiece {
  readonly text: string;
  readonly expression?: ts.Expression | undefined;
}

function isStringSyntax(node: ts.Node): boolean {
  return ts.isStringLiteralLike(node) || ts.isTemplateExpression(node);
}

/** The operands of a concatenation. What precedes its first string may be arithmetic, and stays whole. */
function operandsOf(node: ts.BinaryExpression): ts.Expression[] | undefined {
  const sums: ts.BinaryExpression[] = [];
  for (let sum: ts.Expression = node; isAddition(sum); sum = sum.left) sums.push(sum);
  sums.reverse();
  const first = sums.findIndex(
    (sum, index) =>
      isStringSyntax(unwrap(sum.right)) || (!index && isStringSyntax(unwrap(sum.left))),
  );
  const head = sums[first];
  return head && [head.left, ...sums.slice(first).map(({ right }) => right)];
}

/** Splits a literal, template or concatenation into its text and the expressions within it. */
export function splitString(expression: ts.Expression): CodePiece[] {
  const node = unwrap(expression);
  if (ts.isStringLiteralLike(node)) return [{ text: node.text }];
  if (ts.isTemplateExpression(node)) {
    return [
      { text: node.head.text },
      ...node.templateSpans.flatMap((span) => [
        ...splitString(span.expression),
        { text: span.literal.text },
      ]),
    ];
  }
  return (
    (isAddition(node) ? operandsOf(node) : undefined)?.flatMap(splitString) ?? [
      { text: HOLE, expression },
    ]
  );
}

/** Most values in a path are written so. They are never constants, and looking the name up is not cheap. */
function isConversion(node: ts.Expression): boolean {
  return (
    ts.isCallExpression(node) &&
    ts.isIdentifier(node.expression) &&
    /^(String|encodeURIComponent)$/.test(node.expression.text)
  );
}

/** The pieces of a string, with the text of constants filled in. */
export function readPieces(project: Project, expression: ts.Expression): CodePiece[] {
  return withConstants(project, splitString(expression));
}

export function withConstants(project: Project, pieces: readonly CodePiece[]): CodePiece[] {
  return pieces.map((piece) => {
    const { expression } = piece;
    const text =
      expression && !isConversion(expression)
        ? fixedStringOf(evaluate(project, expression))
        : undefined;
    return text === undefined ? piece : { ...piece, text };
  });
}

/** Pieces as plain data. */
export function linkPieces(pieces: readonly CodePiece[]): (CodePiece & Piece)[] {
  return pieces.map((piece) =>
    piece.text === HOLE ? { ...piece, code: piece.expression?.getText() } : piece,
  );
}

/** Pieces as people read them, with `${...}` for each value. */
export function showCode(pieces: readonly CodePiece[]): string {
  return showPieces(linkPieces(pieces));
}
