// Rewrites a dead path in code into the path of the nearest route.
import ts from "typescript";
import { type Edit, replace } from "../edits/rewrite.js";
import { hasComment, stringLiteralFor, templateLiteral } from "../edits/style.js";
import type { CodePiece } from "../links/path-text.js";
import type { ResolvedPath } from "../links/path.js";
import { textOf } from "../text/pieces.js";
import { suggestedPath } from "../verdict/suggestion.js";
import type { Death } from "../verdict/verdict.js";
import { verbatim } from "./url-values.js";

export function nearestPathEdit(
  { node, prefix, tail, inText }: ResolvedPath,
  death: Death<CodePiece>,
): Edit | undefined {
  const isWrittenHere =
    ts.isStringLiteralLike(node) || ts.isTemplateExpression(node) || ts.isBinaryExpression(node);
  const path = isWrittenHere && !hasComment(node) ? suggestedPath(death) : undefined;
  if (!path) return undefined;
  const pieces = [...prefix, ...path, ...tail];
  if (inText) {
    // Pieces of a longer string have the text that they are written with.
    const isInTemplate = ts.isTemplateExpression(node);
    const parts = pieces.map(({ text, expression }) =>
      expression ? `\${${expression.getText()}}` : text,
    );
    const isPlain = pieces.every(({ text, expression }) =>
      expression ? isInTemplate : !/["'`\\$]/.test(text),
    );
    const source = node.getSourceFile().text.slice(...inText);
    return isPlain && !/["'`]/.test(source)
      ? { start: inText[0], end: inText[1], text: parts.join("") }
      : undefined;
  }
  const isLiteral = pieces.every(({ expression }) => !expression);
  return replace(
    node,
    isLiteral ? stringLiteralFor(node, textOf(pieces)) : templateLiteral(verbatim(pieces)),
  );
}
