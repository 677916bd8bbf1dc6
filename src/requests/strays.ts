// Strings that look like paths, and that no reader of requests understood.
import ts from "typescript";
import { cached } from "../collections/cached.js";
import type { TracedPiece } from "../interpreter/values.js";
import { splitString } from "../links/path-text.js";
import { isPartOfString } from "../links/sinks.js";
import { isModuleStatement } from "../program/imports.js";
import {
  codeOf,
  isAddition,
  isAssignment,
  lastName,
  nameOf,
  unwrap,
  valueOf,
} from "../syntax/nodes.js";
import { bindingOf } from "../syntax/scopes.js";
import { borrowedTreeOf, isBundle } from "../syntax/script-trees.js";
import { fileSearch } from "../syntax/search.js";
import { descendants } from "../syntax/walk.js";
import { isLookalike, verbOfMethod } from "../text/name-hints.js";
import { HOLE, textOf } from "../text/pieces.js";
import type { Reading } from "./request.js";

export interface Stray {
  readonly node: ts.Expression;
  readonly pieces: readonly TracedPiece[];
  /** Where its literals start, by which a reader in another file shows that it understood it. */
  readonly starts: readonly number[];
  /** Whether it names one of the front end's pages, as what is navigated to or listed in a menu does. */
  readonly isPage: boolean;
  /** The function or property that takes it, if that could be a client's. */
  readonly place?:
    { readonly key: string; readonly node: ts.Node; readonly verb: string | undefined } | undefined;
}

const HINT =
  /(?<!\b(?:from|import|require|mock)[ (]*)(?:["'`}]\/[\w$:{]|["'`][a-z][\w-]*\/[\w$:{])/g;
const PATH = new RegExp(
  `^(?:${HOLE}*|https?://[^/]+|[a-z][\\w-]*)/[\\w${HOLE}:{][^\\s"'<>*\\\\]*$`,
);

const NAVIGATES =
  /^(navigat\w*|go\w*|redirect\w*|push(State)?|replace(State)?|prefetch|visit|open|assign|revalidatePath|use(Route)?Match|matchPath|create(File|Lazy\w*)?Route|toHaveURL|waitForURL|to|href|as|routerLink|link|pathname|(redirect|return|back|next|from)(To|Url|Path)?)$/i;
/** An object with one of these describes a page or a menu's entry. */
const SHOWS =
  /^(component|Component|element|children|load(Children|Component)|lazy|redirect(To)?|title|label|text|icon|meta|name)$/;
/** These declare a route, or compare, cut or load a string. */
const TAKES_NO_LINK =
  /^(use|route|all|for(Routes|Root\w*)|exclude|setGlobalPrefix|setup|render|view|join|resolve|require|split|includes|(starts|ends)With|(last)?[iI]ndexOf|match|test|(clear|set)?[cC]ookie|describe|it|t|log|to[A-Z]\w*)$/;

function isWholeString(node: ts.Node): node is ts.Expression {
  const isString =
    ts.isStringLiteralLike(node) || ts.isTemplateExpression(node) || isAddition(node);
  return (
    isString &&
    !isPartOfString(node) &&
    !ts.isLiteralTypeNode(node.parent) &&
    !isModuleStatement(node.parent)
  );
}

/** What is given a value: its parent, beyond any choice or list that it is in. */
function takerOf(node: ts.Node): ts.Node {
  const passesOn = (outer: ts.Node): boolean =>
    ts.isConditionalExpression(outer) ||
    ts.isArrayLiteralExpression(outer) ||
    ts.isJsxExpression(outer) ||
    (ts.isExpression(outer) && unwrap(outer) !== outer) ||
    (ts.isBinaryExpression(outer) && /^(\|\||\?\?|&&)$/.test(outer.operatorToken.getText()));
  return ts.findAncestor(node.parent, (outer) => !passesOn(outer)) ?? node.parent;
}

function nameOfTaker(taker: ts.Node): string {
  if (ts.isCallOrNewExpression(taker)) return lastName(taker.expression) ?? "";
  return (isAssignment(taker) ? lastName(taker.left) : nameOf(taker as ts.NamedDeclaration)) ?? "";
}

function isPage(taker: ts.Node): boolean {
  const keys = ts.isPropertyAssignment(taker)
    ? taker.parent.properties.map((other) => nameOf(other) ?? "")
    : [];
  const isRouteElement = ts.isJsxAttribute(taker) && nameOf(taker) === "path";
  const isCompared =
    ts.isCaseClause(taker) || (ts.isBinaryExpression(taker) && !isAssignment(taker));
  const isShown = keys.some((key) => SHOWS.test(key)) && !keys.includes("method");
  return isRouteElement || isCompared || isShown || NAVIGATES.test(nameOfTaker(taker));
}

/** Whether a call is of a cache, a router or a mock server, by its receiver's name and where that comes from. */
function sendsNothing({
  expression,
  arguments: given = [] as never,
}: ts.CallExpression | ts.NewExpression): boolean {
  const [root] = descendants(expression, ts.isIdentifier);
  const declaration = root && bindingOf(root);
  const source =
    ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier ??
    (declaration as ts.VariableDeclaration | undefined)?.initializer;
  return (
    isLookalike(`${expression.getText()} ${source?.getText().slice(0, 40) ?? ""}`) ||
    [...given].some(ts.isFunctionLike)
  );
}

function placeOfStray(taker: ts.Node): Stray["place"] {
  const name = nameOfTaker(taker);
  if (ts.isCallOrNewExpression(taker)) {
    const owner = ts.isPropertyAccessExpression(taker.expression)
      ? lastName(taker.expression.expression)
      : undefined;
    const verb = verbOfMethod(name);
    // `api.get` and `api.post` are one client.
    return name && !sendsNothing(taker)
      ? { key: `${verb && owner ? owner : name}()`, node: taker, verb }
      : undefined;
  }
  if (!ts.isPropertyAssignment(taker) && !ts.isJsxAttribute(taker)) return undefined;
  const method = ts.isPropertyAssignment(taker)
    ? taker.parent.properties.find((other) => nameOf(other) === "method")
    : undefined;
  const value = method && valueOf(method);
  const verb = value && ts.isStringLiteralLike(value) ? verbOfMethod(value.text) : undefined;
  return name ? { key: name, node: taker, verb } : undefined;
}

function literalsOf(node: ts.Node): ts.Node[] {
  return descendants(
    node,
    (inner): inner is ts.Node => ts.isStringLiteralLike(inner) || ts.isTemplateLiteralToken(inner),
  );
}

const wholeStrings = fileSearch(HINT, isWholeString);

/** The literals that a file's requests are made of, in whichever file they are written. */
export function literalsIn({ requests }: Reading): ts.Node[] {
  const pieces = requests.flatMap(({ attempts }) =>
    attempts.flatMap(({ url, base = [] }) => [...base, ...url]),
  );
  return pieces.flatMap(({ literal }) => literal ?? []);
}

export const straysIn = cached((reading: Reading): readonly Stray[] => {
  const { fileName, grounds } = reading;
  const text = grounds.get(fileName) ?? "";
  if (text.search(HINT) < 0 || isBundle(text)) return [];
  const understood = new Set(literalsIn(reading));
  return wholeStrings(borrowedTreeOf(fileName, text)).flatMap((node) => {
    const taker = takerOf(node);
    const literals = literalsOf(node);
    const isRead = literals.some((literal) => understood.has(literal));
    // As in `forRoutes({ path: "users" })`.
    const user = nameOfTaker(taker) === "path" ? takerOf(taker.parent) : taker;
    const isNoLink = ts.isCallExpression(user) && TAKES_NO_LINK.test(nameOfTaker(user));
    if (isRead || isNoLink || ts.findAncestor(node, ts.isDecorator)) return [];
    const pieces = splitString(node).map(({ text, expression }): TracedPiece => {
      const code = expression && codeOf(expression);
      return code ? { text, code, source: code } : { text };
    });
    if (!PATH.test(textOf(pieces).replace(/[?#][^]*/, ""))) return [];
    const isShown = isPage(taker);
    const starts = literals.map((literal) => literal.pos);
    return {
      node,
      pieces,
      starts,
      isPage: isShown,
      place: isShown ? undefined : placeOfStray(taker),
    };
  });
});
