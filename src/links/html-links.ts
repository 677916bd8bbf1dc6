// Links in HTML that is written as a string in code.
import ts from "typescript";
import { isAddition, unwrap } from "../syntax/nodes.js";
import { HOLE, slicePieces, textOf } from "../text/pieces.js";
import type { CodePiece } from "./path-text.js";

export interface HtmlLink {
  readonly attribute: string;
  readonly pieces: readonly CodePiece[];
  /** Offsets into the file. */
  readonly range: readonly [number, number];
}

/** A piece with the text that it has in the source, and where that is. */
interface Written extends CodePiece {
  readonly start: number;
  readonly end: number;
}

const ATTRIBUTE =
  /\s(href|src|action|formaction|hx-(?:get|post|put|patch|delete))=\\?(["'])([^"'\\\s<>]+)\\?\2/dgi;

function literalPiece(token: ts.Node, closer: number): Written {
  const [start, end] = [token.getStart() + 1, token.end - closer];
  return { text: token.getSourceFile().text.slice(start, end), start, end };
}

function writtenPieces(root: ts.Expression): Written[] {
  const pieces: Written[] = [];
  const pending: (ts.Expression | Written)[] = [root];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (!("kind" in next)) {
      pieces.push(next);
      continue;
    }
    const node = unwrap(next);
    if (isAddition(node)) pending.push(node.right, node.left);
    else if (ts.isStringLiteralLike(node)) pieces.push(literalPiece(node, 1));
    else if (ts.isTemplateExpression(node)) {
      for (const { expression, literal } of [...node.templateSpans].reverse()) {
        pending.push(literalPiece(literal, ts.isTemplateTail(literal) ? 1 : 2), expression);
      }
      pending.push(literalPiece(node.head, 2));
    } else {
      const inSpan = ts.isTemplateSpan(next.parent) ? next.parent : undefined;
      const [start, end] = inSpan
        ? [inSpan.pos - "${".length, inSpan.literal.getStart() + 1]
        : [next.getStart(), next.end];
      pieces.push({ text: HOLE, expression: next, start, end });
    }
  }
  return pieces;
}

export function htmlLinks(node: ts.Expression): HtmlLink[] {
  if (!/<[a-z]/i.test(node.getText())) return [];
  const pieces = writtenPieces(node);
  const text = textOf(pieces).replace(/<!--.*?(-->|$)/gs, (comment) => " ".repeat(comment.length));
  let index = 0;
  let before = 0;

  /** Moves on to the piece that has a character of the text, and gives that character's offset in the file. */
  function seek(offset: number, side: "start" | "end"): number {
    for (let piece = pieces[index]; piece; piece = pieces[++index]) {
      if (offset < before + piece.text.length) {
        return piece.expression ? piece[side] : piece.start + offset - before + +(side === "end");
      }
      before += piece.text.length;
    }
    return node.end;
  }

  return Array.from(text.matchAll(ATTRIBUTE), ({ 1: attribute = "", indices }) => {
    const [start, end] = indices?.[3] ?? [0, 0];
    const from = seek(start, "start");
    const [first, skipped] = [index, before];
    const to = seek(end - 1, "end");
    return {
      attribute: attribute.toLowerCase(),
      pieces: slicePieces(pieces.slice(first, index + 1), start - skipped, end - skipped),
      range: [from, to] as const,
    };
  });
}
