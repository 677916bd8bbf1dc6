import ts from "typescript";
import { cached } from "../program/cached.js";
import { className } from "../program/classes.js";
import { decorationsOf, findDecoration } from "../program/decorators.js";
import { declarationOf } from "../program/origin.js";
import type { Project } from "../program/project.js";
import { lastName } from "../program/search.js";
import { alternatives, decoratorsOf, hasFlag, isConst, nameOf, unwrap } from "../program/syntax.js";
import { kindOf, kindsOf, literalText, membersOf } from "../program/types.js";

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

const MAX_DEPTH = 8;
const ENCODED =
  /encod|escap|stringify|SearchParams|queryString|originalUrl|\bqs\b|\.(url|search|pathname|href)\b|%[\da-f]{2}/i;
const IDENTIFIER_NAME = /(^_?|_)(id|uuid|slug)$|[a-z](Id|ID|Uuid|UUID|Slug)$/;
const PATH_NAME = /(path|url|uri|next|rest|redirect|return_?to|suffix|query|search)$/i;

function isPlainByType({ checker }: Project, node: ts.Expression): boolean {
  return membersOf(checker, checker.getTypeAtLocation(node)).every(
    (type) =>
      ["number", "boolean", "absent"].includes(kindOf(checker, type)) ||
      /^[\w.~-]+$/.test(literalText(checker, type) ?? ""),
  );
}

/** Whether the server hands a parameter its value decoded. */
function isDecodedParameter(project: Project, node: ts.ParameterDeclaration): boolean {
  if (decoratorsOf(node).length) {
    return !!findDecoration(decorationsOf(project, node), "Param", "Query", "Body");
  }
  const { parent: method } = node;
  const isPlainAction =
    ts.isMethodDeclaration(method) &&
    ts.isClassLike(method.parent) &&
    !decoratorsOf(method.parent).length &&
    !hasFlag(method, ts.ModifierFlags.NonPublicAccessibilityModifier);
  return (
    isPlainAction &&
    !!className(method.parent)?.endsWith("Controller") &&
    node.type?.kind === ts.SyntaxKind.StringKeyword
  );
}

/** Whether the file assigns something encoded to a name, or passes it to the function that declares the name. */
function isGivenEncoded(declaration: ts.Declaration, name: string): boolean {
  const callee = ts.isParameter(declaration)
    ? (nameOf(declaration.parent) ?? nameOf(declaration.parent.parent as ts.NamedDeclaration))
    : undefined;
  const scope = ts.findAncestor(declaration, ts.isFunctionLike) ?? declaration.getSourceFile();
  const quote = (text: string): string => text.replace(/[^\p{IDC}]/gu, ".");
  return (
    new RegExp(`\\b${quote(name)}\\s*(\\+|\\?\\?|\\|\\|)?=(?!=)[^;]*?encode`, "i").test(
      scope.getText(),
    ) ||
    (!!callee &&
      new RegExp(`\\b${quote(callee)}\\(\\s*[^;{]*?encode`, "i").test(
        declaration.getSourceFile().text,
      ))
  );
}

function ofVariable(project: Project, node: ts.Identifier, depth: number): Encoding {
  const declaration = declarationOf(project, node);
  if (!declaration) return "unknown";
  const root = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;

  const isFixed: boolean = isConst(root);
  if (!isFixed && isGivenEncoded(declaration, node.text)) {
    return "encoded";
  }
  if (ts.isParameter(root)) return isDecodedParameter(project, root) ? "raw" : "unknown";
  return ts.isVariableDeclaration(root) && root.initializer
    ? encodingOf(project, root.initializer, depth + 1)
    : "unknown";
}

function bySource(project: Project, node: ts.Expression, depth: number): Encoding {
  if (ts.isIdentifier(node)) return ofVariable(project, node, depth);
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    return /^(req|request)\.(params|query|body)$/.test(node.getText())
      ? "raw"
      : encodingOf(project, node.expression, depth + 1);
  }
  if (!ts.isCallExpression(node)) return ts.isStringLiteralLike(node) ? "raw" : "unknown";
  const {
    expression: callee,
    arguments: [first],
  } = node;
  if (lastName(callee) === "String" && first) return encodingOf(project, first, depth + 1);
  const isConversion =
    ts.isPropertyAccessExpression(callee) &&
    /^(toString|trim|to(Lower|Upper)Case)$/.test(callee.name.text);
  return isConversion ? encodingOf(project, callee.expression, depth + 1) : "unknown";
}

function encodingOf(project: Project, expression: ts.Expression, depth: number): Encoding {
  if (depth > MAX_DEPTH) return "unknown";
  const encodings = alternatives(expression).map((node): Encoding => {
    if (isPlainByType(project, node)) return "raw";
    if (ENCODED.test(node.getText())) return "encoded";
    const encoding = bySource(project, node, depth);
    return encoding === "unknown" && IDENTIFIER_NAME.test(lastName(node) ?? "") ? "raw" : encoding;
  });
  return (
    (["encoded", "unknown"] as const).find((encoding) => encodings.includes(encoding)) ?? "raw"
  );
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
    const encoding = encodingOf(project, value, 0);
    return {
      value,
      encoding,
      maySpan: encoding !== "raw" || PATH_NAME.test(lastName(unwrap(value)) ?? ""),
    };
  }),
);

export function readHole(project: Project, expression: ts.Expression): Hole {
  return holesOf(project)(expression);
}
