// Strings that look like paths, by the place that they stand in. Syntax alone finds them.
import ts from "typescript";
import { cached } from "../collections/cached.js";
import { isTestFile } from "../disk/test-files.js";
import { isAddition, isAssignment, lastName, nameOf, unwrap } from "../syntax/nodes.js";
import { mentionsOf } from "../syntax/scopes.js";
import { fileSearch } from "../syntax/search.js";
import { HELPER_NAME, NO_LINK_CALLEE, ROUTE_KEY, namesNoLink } from "../text/name-hints.js";
import { HOLE, textOf } from "../text/pieces.js";
import { type HtmlLink, htmlLinks } from "./html-links.js";
import { splitString } from "./path-text.js";
import { isPartOfString, redirectTarget } from "./sinks.js";

/** Where a value goes. Places with one key are one place, in any file. */
export interface Place {
  readonly key: string;
  /** The call or decorator that it is an argument of, and its position there. */
  readonly call?: { readonly node: ts.CallExpression | ts.NewExpression; readonly index: number };
}

export interface Candidate {
  readonly node: ts.Expression;
  readonly place: Place;
  /** Where the variable that it is given to is handed on. */
  readonly reads?: readonly ts.Identifier[];
  /** Where it is only a part of its string. */
  readonly html?: HtmlLink;
}

const PATH = new RegExp(`^/[\\w${HOLE}:][^\\s"'<>*\\\\]*$`);
const CHOICES = [
  ts.SyntaxKind.QuestionQuestionToken,
  ts.SyntaxKind.BarBarToken,
  ts.SyntaxKind.AmpersandAmpersandToken,
];

/** The outermost expression that may have the value of `node`. */
function outermost(node: ts.Expression): ts.Expression {
  const passesOn = (child: ts.Node, parent: ts.Node): boolean =>
    (ts.isConditionalExpression(parent) && parent.condition !== child) ||
    (ts.isBinaryExpression(parent) && CHOICES.includes(parent.operatorToken.kind)) ||
    (ts.isExpression(parent) && unwrap(parent) !== parent);
  return ts.findAncestor(node, (child) => !passesOn(child, child.parent)) as ts.Expression;
}

function named(name: string | undefined): Place | undefined {
  return name && !namesNoLink(name) ? { key: name } : undefined;
}

function takesNoLinks(node: ts.Node): boolean {
  return ts.isCallOrNewExpression(node) && NO_LINK_CALLEE.test(lastName(node.expression) ?? "");
}

/** Whether a call builds a URL from an action, by the helper's name or by the arrow that picks the action. */
function isHelperCall(node: ts.Node): node is ts.CallExpression {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
  const { expression: owner, name } = node.expression;
  const [, second] = node.arguments;
  return (
    /^(action|absolute|redirect|link)$/.test(name.text) &&
    (HELPER_NAME.test(lastName(owner) ?? "") || (!!second && ts.isArrowFunction(second)))
  );
}

function inProperty(property: ts.ObjectLiteralElementLike): Place | undefined {
  const { parent: literal } = property;
  const holder = ts.findAncestor(
    literal.parent,
    (node) =>
      !ts.isArrayLiteralExpression(node) &&
      !ts.isObjectLiteralExpression(node) &&
      !ts.isPropertyAssignment(node),
  );
  // What a view is given holds links, though its name is none.
  const isViewModel =
    !!holder &&
    ts.isCallExpression(holder) &&
    /^(render|view)$/.test(lastName(holder.expression) ?? "");
  const isRoute = (literal as ts.ObjectLiteralExpression).properties.some(
    (other) =>
      ROUTE_KEY.test(nameOf(other) ?? "") ||
      (nameOf(other) === "method" && /^(path|url)$/.test(nameOf(property) ?? "")),
  );
  return isRoute || (holder && !isViewModel && takesNoLinks(holder))
    ? undefined
    : named(nameOf(property));
}

/** A callback's result stands where the callback does. */
function asResult(owner: ts.SignatureDeclaration | undefined): Place | undefined {
  if (!owner) return undefined;
  if (owner.name) return named(nameOf(owner));
  return ts.isExpression(owner) ? placeOf(owner) : undefined;
}

function placeOf(expression: ts.Expression): Place | undefined {
  const node = outermost(expression);
  const { parent } = node;
  if (ts.isCallOrNewExpression(parent)) {
    const name = lastName(parent.expression);
    const index = parent.arguments?.indexOf(node) ?? -1;
    // The route form's first argument is a route, not a link.
    return name && index >= 0 && !takesNoLinks(parent) && !isHelperCall(parent)
      ? { key: `${name}(${String(index)})`, call: { node: parent, index } }
      : undefined;
  }
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) {
    return ts.isPropertyAssignment(parent) && parent.name === (node as ts.Node)
      ? undefined
      : inProperty(parent);
  }
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
    return asResult(ts.findAncestor(parent, ts.isFunctionLike));
  }
  if (ts.isBinaryExpression(parent)) {
    const isAssigned =
      parent.operatorToken.kind === ts.SyntaxKind.EqualsToken && parent.right === node;
    return isAssigned ? named(lastName(parent.left)) : undefined;
  }
  const holder = ts.isJsxExpression(parent) ? parent.parent : parent;
  return ts.isVariableDeclaration(holder) ||
    ts.isPropertyDeclaration(holder) ||
    ts.isParameter(holder) ||
    ts.isJsxAttribute(holder)
    ? named(nameOf(holder))
    : undefined;
}

/** The name of the variable that a value is given to. */
function variableOf(node: ts.Expression): ts.Identifier | undefined {
  const { parent } = outermost(node);
  const name = isAssignment(parent)
    ? parent.left
    : ts.isVariableDeclaration(parent)
      ? parent.name
      : undefined;
  return name && ts.isIdentifier(name) ? name : undefined;
}

function isDeclaring(node: ts.Identifier): boolean {
  const { parent } = node;
  return (ts.isVariableDeclaration(parent) || ts.isParameter(parent)) && parent.name === node;
}

/** Whether a variable's text is made longer here, by more than a query. */
function isExtended(use: ts.Identifier): boolean {
  const { parent } = use;
  const isQuery = (text: string): boolean => /^[?&#]/.test(text);
  if (ts.isTemplateSpan(parent)) return !isQuery(parent.literal.text);
  if (ts.isPropertyAccessExpression(parent)) return /^(concat|replace)$/.test(parent.name.text);
  const isAppended =
    ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.PlusEqualsToken;
  if (!isAppended && !isAddition(parent)) return false;
  return parent.left !== use || !isQuery(textOf(splitString(parent.right)));
}

/** What is done with a variable. It is worked out once, however many values it is given. */
const useOf = cached((mentions: readonly ts.Identifier[]) => {
  const uses = mentions.filter((mention) => !isDeclaring(mention));
  return {
    isBase: uses.some(isExtended),
    isNoLink: uses.some((use) => takesNoLinks(outermost(use).parent)),
    reads: uses.filter(placeOf),
  };
});

/** Whether a variable or parameter only holds the start of paths. */
export function isBase(name: ts.Identifier): boolean {
  return useOf(mentionsOf(name)).isBase;
}

function asWhole(node: ts.Expression): Candidate | undefined {
  const { parent } = node;
  // Most paths are redirects, which are read as such.
  if (ts.isCallExpression(parent) && redirectTarget(parent) === node) return undefined;
  if (ts.isTaggedTemplateExpression(parent) || !PATH.test(textOf(splitString(node)))) {
    return undefined;
  }
  return placed(node);
}

function placed(node: ts.Expression): Candidate | undefined {
  const place = placeOf(node);
  const variable = variableOf(node);
  if (!variable) return place && { node, place };

  const { isBase: isStart, isNoLink, reads } = useOf(mentionsOf(variable));
  if (isStart || isNoLink) return undefined;
  // It belongs to the place that the variable is handed to.
  const handedTo = reads[0] ? placeOf(reads[0]) : place;
  return handedTo && { node, place: handedTo, reads };
}

function isWholeString(node: ts.Node): node is ts.Expression {
  const isString =
    ts.isStringLiteralLike(node) || ts.isTemplateExpression(node) || isAddition(node);
  return isString && (!isPartOfString(node) || ts.isTaggedTemplateExpression(node.parent));
}

const strings = fileSearch(/["'`]\/[\w$:]|=\\?["'](?:\/|\$\{|https?:|["'`]\s*\+)/g, isWholeString);

const helperCalls = fileSearch(/\.(action|absolute)\b/g, isHelperCall);

/** The URLs that a helper builds, by their places. They show what a place is for once its links are rewritten. */
export const builtUrlsIn = cached((file: ts.SourceFile): readonly Candidate[] =>
  (isTestFile(file) ? [] : helperCalls(file)).flatMap((node) => placed(node) ?? []),
);

export const candidatesIn = cached((file: ts.SourceFile): readonly Candidate[] =>
  (isTestFile(file) ? [] : strings(file)).flatMap<Candidate>(
    (node) =>
      asWhole(node) ??
      htmlLinks(node).map((html) => ({ node, html, place: { key: `<${html.attribute}>` } })),
  ),
);
