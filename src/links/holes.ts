import ts from "typescript";
import { cached } from "../collections/cached.js";
import { className } from "../program/classes.js";
import { decorationsOf, findDecoration } from "../program/decorators.js";
import type { Project } from "../program/project.js";
import { kindOf, kindsOf, literalText, membersOf } from "../program/types.js";
import { type Source, sourcesOf, wayTo } from "../program/value-sources.js";
import { decoratorsOf, hasFlag, lastName, nameOf, unwrap } from "../syntax/nodes.js";
import { isRequestName, looksEncoded, looksRaw, maySpanByName } from "../text/name-hints.js";

/** A value that is put into a path or query by hand. */
export interface Hole {
  /** The value itself, without any `encodeURIComponent` around it. */
  readonly value: ts.Expression;
  /**
   * - `wrapped`: it is encoded right there
   * - `raw`: it is known not to be encoded
   * - `encoded`: there are signs that it is
   */
  readonly encoding: "wrapped" | "raw" | "encoded" | "unknown";
  /** Whether it may hold several segments, or none. */
  readonly maySpan: boolean;
}

type Encoding = Exclude<Hole["encoding"], "wrapped">;

function isPlainByType({ checker }: Project, node: ts.Node): boolean {
  return membersOf(checker, checker.getTypeAtLocation(node)).every(
    (type) =>
      ["number", "boolean", "absent"].includes(kindOf(checker, type)) ||
      /^[\w.~-]+$/.test(literalText(checker, type) ?? ""),
  );
}

function isPlainActionText(node: ts.ParameterDeclaration): boolean {
  const { parent: method } = node;
  return (
    ts.isMethodDeclaration(method) &&
    ts.isClassLike(method.parent) &&
    !decoratorsOf(method.parent).length &&
    !hasFlag(method, ts.ModifierFlags.NonPublicAccessibilityModifier) &&
    !!className(method.parent)?.endsWith("Controller") &&
    node.type?.kind === ts.SyntaxKind.StringKeyword
  );
}

/** The part of a request that a value is read from at this place. The server hands those over decoded. */
export function requestPart(
  project: Project,
  { node, keys: [key] }: Source,
): "params" | "query" | "body" | undefined {
  if (ts.isIdentifier(node) && isRequestName(node.text)) {
    return key === "params" || key === "query" || key === "body" ? key : undefined;
  }
  if (!ts.isParameter(node)) return undefined;
  if (!decoratorsOf(node).length) return isPlainActionText(node) ? "params" : undefined;
  const name = findDecoration(decorationsOf(project, node), "Param", "Query", "Body")?.nestName;
  if (name === "Param") return "params";
  return name === "Query" ? "query" : name ? "body" : undefined;
}

/** The name that the value itself has at a place. */
function nameAt({ node, keys }: Source): string {
  return keys.at(-1) ?? lastName(node) ?? nameOf(node as ts.NamedDeclaration) ?? "";
}

/** The text of a literal that is the value or a part of it. */
export function literalAt({ node, keys }: Source): string | undefined {
  const isText =
    ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node) || ts.isNumericLiteral(node);
  return isText && !keys.length ? node.text : undefined;
}

function showsEncoding(source: Source): boolean {
  const { node, keys, isFirst } = source;
  if (keys.some((key) => key !== "*")) return looksEncoded(`.${nameAt(source)}`);
  if (ts.isCallExpression(node) && !isFirst) return looksEncoded(node.expression.getText());
  return looksEncoded(isFirst && !ts.isParameter(node) ? node.getText() : nameAt(source));
}

/** How a value is encoded when it comes from `first`. What the code shows outranks a name. */
function encodingFrom(project: Project, first: Source): Encoding {
  const way = wayTo(first);
  for (const source of way) {
    if (requestPart(project, source)) return "raw";
    if (showsEncoding(source)) return "encoded";
  }
  const isRaw =
    literalAt(first) !== undefined ||
    way.some((source) => looksRaw(nameAt(source))) ||
    way.some(
      ({ node, keys }) => !keys.length && ts.isExpression(node) && isPlainByType(project, node),
    );
  return isRaw ? "raw" : "unknown";
}

function showsSlash(source: Source): boolean {
  const { node, keys } = source;
  const isJoined =
    !keys.length && ts.isCallExpression(node) && /\bjoin\(\s*["'`]\/|^path\./.test(node.getText());
  return isJoined || /[/?#]/.test(literalAt(source) ?? "");
}

/** The argument of `name(x)`. */
function argumentOf(expression: ts.Expression, name: string): ts.Expression | undefined {
  const node = unwrap(expression);
  const [argument] =
    ts.isCallExpression(node) && ts.isIdentifier(node.expression) && node.expression.text === name
      ? node.arguments
      : [];
  return argument && !ts.isSpreadElement(argument) ? argument : undefined;
}

/** A number without the `String(...)` that a template needs around it. */
function withoutConversion({ checker }: Project, expression: ts.Expression): ts.Expression {
  const inner = argumentOf(expression, "String");
  const kinds = inner ? [...kindsOf(checker, checker.getTypeAtLocation(inner))] : [];
  return inner && kinds.every((kind) => kind === "number" || kind === "boolean")
    ? inner
    : expression;
}

const holesOf = cached((project: Project) =>
  cached((expression: ts.Expression): Hole => {
    const encoded = argumentOf(expression, "encodeURIComponent");
    const value = withoutConversion(project, encoded ?? expression);
    if (encoded) return { value, encoding: "wrapped", maySpan: false };
    if (isPlainByType(project, value)) return { value, encoding: "raw", maySpan: false };

    const sources = sourcesOf(project, value);
    const encodings = sources
      .filter(({ isFirst }) => isFirst)
      .map((first) => encodingFrom(project, first));
    const encoding =
      (["encoded", "unknown", "raw"] as const).find((known) => encodings.includes(known)) ??
      "unknown";
    return {
      value,
      encoding,
      maySpan:
        encoding !== "raw" ||
        maySpanByName(lastName(unwrap(value)) ?? "") ||
        sources.some(showsSlash),
    };
  }),
);

export function readHole(project: Project, expression: ts.Expression): Hole {
  return holesOf(project)(expression);
}
