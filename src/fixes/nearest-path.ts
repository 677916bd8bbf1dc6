// Rewrites a dead path in code into the path of the nearest route.
import ts from "typescript";
import { type Edit, replace } from "../edits/rewrite.js";
import { hasComment, stringLiteralFor, templateLiteral } from "../edits/style.js";
import { type Piece, textOf } from "../links/path-text.js";
import type { ResolvedPath } from "../links/path.js";
import { suggestedPath } from "../links/suggestion.js";
import type { Death } from "../links/verdict.js";
import { verbatim } from "./url-values.js";

export function nearestPathEdit(
  { node, prefix, tail }: ResolvedPath,
  death: Death<Piece>,
): Edit | undefined {
  const isWrittenHere =
    ts.isStringLiteralLike(node) || ts.isTemplateExpression(node) || ts.isBinaryExpression(node);
  const path = isWrittenHere && !hasComment(node) ? suggestedPath(death) : undefined;
  if (!path) return undefined;
  const pieces = [...prefix, ...path, ...tail];
  const isLiteral = pieces.every(({ expression }) => !expression);
  return replace(
    node,
    isLiteral ? stringLiteralFor(node, textOf(pieces)) : templateLiteral(verbatim(pieces)),
  );
}
