import ts from "typescript";
import { cached } from "../collections/cached.js";
import type { Settings, Sink } from "../settings.js";
import { endsWithName, namePattern } from "../syntax/callee.js";
import { isAddition, lastName, nameOf, valueOf } from "../syntax/nodes.js";
import { fileSearch } from "../syntax/search.js";
import { HEADER_OWNER, ORIGIN_LIKE, STATUS } from "../text/name-hints.js";
import { HOLE, textOf } from "../text/pieces.js";
import { mayBeConstant } from "./held-text.js";
import { splitString } from "./path-text.js";

/** An expression that is used as a URL, found by syntax alone. */
export interface SinkUse {
  readonly value: ts.Expression;
  /**
   * - `response`: sent as it is, by a call or a header
   * - `result`: a `url` property that is returned, which counts under `@Redirect()`
   * - `decorator`: the argument of what may be Nest's `@Redirect` or `@Header`
   * - `listed-decorator`: the argument of a decorator that settings list
   * - `link`: any string that starts with something like an origin
   * - `learnt`: any other string, in a place that the project shows to hold links
   */
  readonly kind: "response" | "result" | "decorator" | "listed-decorator" | "link" | "learnt";
  /** Whether the client may follow it with another verb than GET. */
  readonly isAnyVerb: boolean;
  /** A leading value whose name says nothing. The string is a link only if that holds an origin. */
  readonly lead?: ts.Expression;
  /** The call, where there is one. */
  readonly call?: ts.CallExpression;
  /** Whether most of the paths in its place, all over the project, match routes. */
  readonly isVoted?: boolean;
}

const LOCATION_HEADER = /^(location|hx-redirect)$/i;
const HEADER_SETTER = /^(setHeader|setHeaders|header|headers|set|append|appendHeader|writeHead)$/;
const STARTS_WITH_VALUE = new RegExp(`^(https?://)?${HOLE}`);
const BEFORE_WORD = new RegExp(`^(https?://)?${HOLE}/[a-z]`, "i");
const HINT = /["'`}]\/|redirect|location|:\/\/|\burl\b/;

function setsHeaders(call: ts.Node): call is ts.CallExpression {
  if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return false;
  const { name, expression } = call.expression;
  return (
    HEADER_SETTER.test(name.text) &&
    (!/^(set|append)$/.test(name.text) || HEADER_OWNER.test(expression.getText()))
  );
}

function keepsVerb(node: ts.Node): boolean {
  return /\b30[78]\b|(TEMPORARY|PERMANENT)_REDIRECT/.test(node.getText());
}

function isStatus(node: ts.Expression): boolean {
  return (
    ts.isNumericLiteral(node) ||
    STATUS.test(ts.isPropertyAccessExpression(node) || ts.isIdentifier(node) ? node.getText() : "")
  );
}

function listedArgument(
  call: ts.CallExpression,
  sinks: readonly Sink[] = [],
): ts.Expression | undefined {
  const sink = sinks.find(({ callee }) => endsWithName(call.expression, callee));
  return sink && call.arguments[sink.argument ?? 0];
}

function headerValue({ arguments: [name, value] }: ts.CallExpression): ts.Expression | undefined {
  return name && ts.isStringLiteralLike(name) && LOCATION_HEADER.test(name.text)
    ? value
    : undefined;
}

export function redirectTarget(call: ts.CallExpression): ts.Expression | undefined {
  const [first, second, ...others] = call.arguments;
  if (!first || others.length || !/^(redirect|location)$/.test(lastName(call.expression) ?? "")) {
    return undefined;
  }
  if (!second) return first;
  // The status comes first or last, depending on the server and its version.
  if (isStatus(first)) return second;
  return isStatus(second) ? first : undefined;
}

function inCall(settings: Settings, call: ts.CallExpression): SinkUse | undefined {
  const use = (value: ts.Expression | undefined, kind: SinkUse["kind"]): SinkUse | undefined =>
    value && { value, kind, call, isAnyVerb: keepsVerb(call) };
  if (!ts.isDecorator(call.parent)) {
    return use(
      listedArgument(call, settings.sinks?.calls) ??
        redirectTarget(call) ??
        (setsHeaders(call) ? headerValue(call) : undefined),
      "response",
    );
  }
  const isRedirect = /redirect/i.test(lastName(call.expression) ?? "");
  return (
    use(listedArgument(call, settings.sinks?.decorators), "listed-decorator") ??
    use(isRedirect ? call.arguments[0] : headerValue(call), "decorator")
  );
}

function inProperty(property: ts.ObjectLiteralElementLike): SinkUse | undefined {
  const value = valueOf(property);
  const key = nameOf(property) ?? "";
  const { parent: literal } = property;
  if (!value) return undefined;
  if (key === "url") {
    const holder = ts.findAncestor(
      literal.parent,
      (node) =>
        !ts.isExpression(node) ||
        ts.isCallLikeExpression(node) ||
        ts.isFunctionLike(node) ||
        ts.isArrayLiteralExpression(node),
    );
    const method =
      holder && ts.isReturnStatement(holder)
        ? ts.findAncestor(holder, ts.isFunctionLike)
        : undefined;
    const isDecorated =
      method &&
      ts.isMethodDeclaration(method) &&
      /redirect/i.test(method.getSourceFile().text.slice(method.pos, method.name.pos));
    return isDecorated ? { value, kind: "result", isAnyVerb: keepsVerb(method) } : undefined;
  }
  const isHeaders =
    setsHeaders(literal.parent) ||
    (ts.isPropertyAssignment(literal.parent) && nameOf(literal.parent) === "headers");
  return LOCATION_HEADER.test(key) && isHeaders
    ? { value, kind: "response", isAnyVerb: keepsVerb(literal.parent) }
    : undefined;
}

export function isPartOfString({ parent }: ts.Node): boolean {
  return (
    isAddition(parent) ||
    ts.isTemplateSpan(parent) ||
    ts.isTaggedTemplateExpression(parent) ||
    (ts.isParenthesizedExpression(parent) && isPartOfString(parent))
  );
}

function asLink({ origins = [] }: Settings, node: ts.Node): SinkUse | undefined {
  const isBuilt = ts.isTemplateExpression(node) || isAddition(node);
  if (
    !(isBuilt || (origins.length && ts.isStringLiteralLike(node))) ||
    isPartOfString(node) ||
    ts.isLiteralTypeNode(node.parent)
  ) {
    return undefined;
  }
  const value = node as ts.Expression;
  const pieces = splitString(value);
  const text = textOf(pieces);
  const source = pieces
    .slice(0, 4)
    .map((piece) => piece.expression?.getText() ?? "")
    .join();
  const startsWithValue = STARTS_WITH_VALUE.test(text) && text.includes("/");
  const isLink =
    origins.some(
      (origin) => text.startsWith(origin) || (startsWithValue && source.includes(origin)),
    ) ||
    (startsWithValue && ORIGIN_LIKE.test(source));
  if (isLink) return { value, kind: "link", isAnyVerb: true };
  const lead = BEFORE_WORD.test(text)
    ? pieces.find((piece) => piece.expression)?.expression
    : undefined;
  return lead && mayBeConstant(lead) ? { value, kind: "link", isAnyVerb: true, lead } : undefined;
}

function useAt(settings: Settings, node: ts.Node): SinkUse | undefined {
  if (ts.isCallExpression(node)) return inCall(settings, node);
  return ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node)
    ? inProperty(node)
    : asLink(settings, node);
}

const searchFor = cached((settings: Settings) => {
  const listed = [...(settings.sinks?.calls ?? []), ...(settings.sinks?.decorators ?? [])].map(
    ({ callee }) => callee,
  );
  const hint = new RegExp(
    HINT.source + (listed.length ? `|${namePattern(listed).source}` : ""),
    "gi",
  );
  const search = fileSearch(hint, (node): node is ts.Node => !!useAt(settings, node));
  return cached((file: ts.SourceFile) =>
    search(file).flatMap((node) => useAt(settings, node) ?? []),
  );
});

/** The expressions in a file that may be used as URLs, outermost first. */
export function sinkUses(settings: Settings, file: ts.SourceFile): readonly SinkUse[] {
  return searchFor(settings)(file);
}
