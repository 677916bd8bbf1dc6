// Middleware that changes a request's path before it is routed, as to take a locale off.
import ts from "typescript";
import { isTestFile } from "../../disk/test-files.js";
import { evaluate } from "../../program/evaluate.js";
import { initializerOf } from "../../program/origin.js";
import { projectSearch } from "../../program/project-search.js";
import { type Project, rememberedForProject } from "../../program/project.js";
import { stringOf } from "../../program/static-value.js";
import { simplePattern } from "../../program/string-methods.js";
import type { Rewrite } from "../../routes/table.js";
import { alternatives, isAddition, lastName, nameOf, unwrap, valueOf } from "../../syntax/nodes.js";
import { returnsOf } from "../../syntax/returns.js";
import { requestChanges } from "./request-changes.js";

const UNREADABLE: readonly Rewrite[] = ["unreadable"];
/** What is cut off the start is taken to be one or two segments. */
const CUTS_START: readonly Rewrite[] = [/^\/[^/]+/, /^\/[^/]+\/[^/]+/].map((search) => ({
  search,
  replacement: "",
}));

function isOwnUrl(project: Project, expression: ts.Expression): boolean {
  const [node] = alternatives(initializerOf(project, expression));
  return !!node && /^(url|originalUrl|path|pathname)$/.test(lastName(node) ?? "");
}

function rewritesOfCall(project: Project, call: ts.CallExpression): readonly Rewrite[] {
  const { expression: callee, arguments: given } = call;
  if (!ts.isPropertyAccessExpression(callee) || !isOwnUrl(project, callee.expression)) {
    return UNREADABLE;
  }
  const [first, second] = given;
  const method = callee.name.text;
  if (method === "toLowerCase") return [{ search: "" }];
  if (/^(slice|substring|substr)$/.test(method) && !second) return CUTS_START;
  if (method !== "replace" || !first) return UNREADABLE;
  const search = stringOf(evaluate(project, first)) ?? simplePattern(initializerOf(project, first));
  const replacement = stringOf(evaluate(project, second));
  if (search !== undefined && replacement !== undefined) return [{ search, replacement }];
  return replacement === "" || replacement === "/" ? CUTS_START : UNREADABLE;
}

/** The `"/api"` of `"/api" + req.url`, or of the same as a template. */
function addedStart(project: Project, node: ts.Expression): string | undefined {
  if (isAddition(node)) {
    return isOwnUrl(project, node.right) ? stringOf(evaluate(project, node.left)) : undefined;
  }
  if (!ts.isTemplateExpression(node)) return undefined;
  const [span, ...others] = node.templateSpans;
  const isPlain =
    span && !others.length && !span.literal.text && isOwnUrl(project, span.expression);
  return isPlain ? node.head.text : undefined;
}

/** What a new URL makes of the old one. */
function rewritesOf(project: Project, url: ts.Expression): readonly Rewrite[] {
  return alternatives(initializerOf(project, url)).flatMap((node, index) => {
    // The second is the `"/"` of `rest || "/"`.
    if (isOwnUrl(project, node) || (index && stringOf(evaluate(project, node)) === "/")) return [];
    if (ts.isCallExpression(node)) return rewritesOfCall(project, node);
    const replacement = addedStart(project, node);
    return replacement === undefined ? UNREADABLE : [{ search: /^/, replacement }];
  });
}

const fastifyOptions = projectSearch(
  /\brewriteUrl\b/g,
  (node): node is ts.ObjectLiteralElementLike =>
    ts.isObjectLiteralElementLike(node) && nameOf(node) === "rewriteUrl",
);

function rewritesOfOption(
  project: Project,
  option: ts.ObjectLiteralElementLike,
): readonly Rewrite[] {
  const value = evaluate(project, valueOf(option));
  const code = ts.isMethodDeclaration(option) ? option : value.kind === "function" && value.node;
  return code ? returnsOf(code).flatMap((url) => rewritesOf(project, unwrap(url))) : UNREADABLE;
}

export const rewritesIn = rememberedForProject((project): readonly Rewrite[] => [
  ...fastifyOptions(project).flatMap((option) =>
    isTestFile(option.getSourceFile()) ? [] : rewritesOfOption(project, option),
  ),
  ...requestChanges(project, "url").flatMap(({ assignment }) =>
    // To append to it adds a query or a slash.
    assignment.operatorToken.kind === ts.SyntaxKind.EqualsToken
      ? rewritesOf(project, assignment.right)
      : [],
  ),
]);
