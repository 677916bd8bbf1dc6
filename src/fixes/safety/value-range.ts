// What the source suggests that a value can be, beyond what its type says.
import ts from "typescript";
import { cached } from "../../collections/cached.js";
import { isTestFile } from "../../disk/test-files.js";
import { literalAt, requestPart } from "../../links/holes.js";
import { declarationOf, symbolAt } from "../../program/origin.js";
import { projectSearch } from "../../program/project-search.js";
import type { Project } from "../../program/project.js";
import { kindsOf, literalText, membersOf } from "../../program/types.js";
import { type Source, sourcesOf, wayTo } from "../../program/value-sources.js";
import { testsMade, testsPassed } from "../../syntax/conditions.js";
import { decoratorsOf, isConst, isNothing, unwrap } from "../../syntax/nodes.js";
import { descendants } from "../../syntax/walk.js";
import { isRequestName } from "../../text/name-hints.js";

export interface ValueRange {
  /** The texts that it is known to take, among any others. */
  readonly texts: readonly string[];
  readonly mayBeUndefined: boolean;
  readonly mayBeNull: boolean;
  readonly mayBeNaN: boolean;
  /** Why it may be the empty string. */
  readonly emptiness: string | undefined;
}

/** Pipes and validators that let no absent or empty value through. */
const DEMANDS_VALUE =
  /\b(Parse(Int|Float|Bool|UUID|Enum|Date|ObjectId)Pipe|Is(NotEmpty|Int|Number|NumberString|Positive|UUID|MongoId|Email|Enum))\b/;
const ALLOWS_ABSENCE = /optional|ValidateIf/i;

const globalPipes = projectSearch(/useGlobalPipes|APP_PIPE/g, ts.isSourceFile);

function decoratorText(node: ts.Node | undefined): string {
  return node
    ? decoratorsOf(node)
        .map((decorator) => decorator.getText())
        .join()
    : "";
}

/** The declaration that gives the value itself a type at a place. */
function declarationAt(project: Project, { node, keys }: Source): ts.Node | undefined {
  if (keys.length) return undefined;
  if (ts.isPropertyAccessExpression(node)) return symbolAt(project, node.name)?.valueDeclaration;
  if (!ts.isBindingElement(node)) return ts.isExpression(node) ? undefined : node;
  const key = (node.propertyName ?? node.name).getText();
  return project.checker.getTypeAtLocation(node.parent).getProperty(key)?.valueDeclaration;
}

/** Whether a `ValidationPipe` applies to a handler's parameter. */
function runsValidators(project: Project, node: ts.Node): boolean {
  const own = ts.isParameter(node)
    ? [node, node.parent, node.parent.parent].map(decoratorText)
    : undefined;
  const global = globalPipes(project)
    .filter((file) => !isTestFile(file))
    .map(({ text }) => text);
  return !!own && [...own, ...global].some((text) => text.includes("ValidationPipe"));
}

/** Whether a request that leaves a value out, or empty, is refused before the handler runs. */
function isValidated(project: Project, source: Source): boolean {
  return wayTo(source).some((place) => {
    const declaration = declarationAt(project, place);
    const text = decoratorText(declaration);
    return (
      DEMANDS_VALUE.test(text) &&
      !ALLOWS_ABSENCE.test(text) &&
      (text.includes("Pipe") || runsValidators(project, source.node))
    );
  });
}

/** Whether a request decides that a value is there: in its query, body or headers, or an optional part of its path. */
function isUpToRequest(project: Project, source: Source): boolean {
  const { node, keys } = source;
  const isHeader = ts.isParameter(node)
    ? /@(Headers?|(Signed)?Cookies?)\(/.test(decoratorText(node))
    : ts.isIdentifier(node) &&
      isRequestName(node.text) &&
      /^(headers?|get|cookies|signedCookies)$/.test(keys[0] ?? "");
  const part = isHeader ? "headers" : requestPart(project, source);
  const handler = ts.findAncestor(source.node, ts.isMethodDeclaration);
  const isFree =
    part === "params" ? /@\w+\(["'`][^"'`\s]*[?{*]/.test(decoratorText(handler)) : !!part;
  return isFree && !isValidated(project, source);
}

/** The absent values that are written or declared at a place. Without `strictNullChecks`, no type has them. */
function absenceAt(project: Project, source: Source): string {
  const { node, keys } = source;
  if (!keys.length && ts.isExpression(node) && isNothing(node)) return node.getText();
  // An item may be missing, whatever its type says.
  const mayBeMissing =
    ts.isOptionalChain(node) ||
    ts.isElementAccessExpression(node) ||
    ts.isArrayBindingPattern(node.parent);
  if (!keys.length && mayBeMissing) return "undefined";
  if (!keys.length && ts.isExpression(node) && unwrap(node) !== node) {
    // An assertion is no proof.
    const { checker } = project;
    const inner = checker.getTypeAtLocation(unwrap(node));
    return kindsOf(checker, inner).has("absent") ? checker.typeToString(inner) : "";
  }
  // A decorator hands over whatever it finds, and a session holds what an earlier request left there.
  const isHandedOver =
    ts.isParameter(node) &&
    decoratorsOf(node).length > 0 &&
    !keys.length &&
    !requestPart(project, source);
  if (
    isHandedOver ||
    keys.includes("session") ||
    /@Session\(/.test(ts.isParameter(node) ? decoratorText(node) : "")
  ) {
    return "undefined";
  }
  const { questionToken, type } = (declarationAt(project, source) ??
    {}) as Partial<ts.ParameterDeclaration>;
  return `${questionToken ? "undefined" : ""} ${type && ts.isUnionTypeNode(type) ? type.getText() : ""}`;
}

const ARITHMETIC = /^[-+*/%]+$/;

/** Whether a number is worked out at a place, from something other than literals. */
function isComputed({ checker }: Project, { node, keys }: Source): boolean {
  if (keys.length) return false;
  const isOpen = (operands: readonly ts.Node[]): boolean => !operands.every(ts.isNumericLiteral);
  if (ts.isCallExpression(node)) {
    const callee = node.expression.getText();
    return (
      /\.(getTime|valueOf|get(Full|UTC)?\w*(Year|Month|Date|Day|Hours))$/.test(callee) ||
      (/^(Number|Math\.\w+|(Number\.)?parse(Int|Float)|Date\.parse)$/.test(callee) &&
        isOpen(node.arguments))
    );
  }
  if (ts.isPrefixUnaryExpression(node)) {
    return node.operator !== ts.SyntaxKind.ExclamationToken && isOpen([node.operand]);
  }
  if (!ts.isBinaryExpression(node)) return ts.isIdentifier(node) && node.text === "NaN";
  return (
    ARITHMETIC.test(node.operatorToken.getText()) &&
    isOpen([node.left, node.right]) &&
    kindsOf(checker, checker.getTypeAtLocation(node)).has("number")
  );
}

const passedAt = cached(({ node, keys }: Source) =>
  !keys.length && (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node))
    ? testsPassed(node)
    : [],
);

/** Whether a falsy value from this place is kept from the link: any, or only an absent one. */
function isStopped(source: Source, falsy: "any" | "absent"): boolean {
  if (source.isPart || source.fallback === "||" || (source.fallback && falsy === "absent")) {
    return true;
  }
  return wayTo(source).some((place) =>
    passedAt(place).some(
      ({ other }) => other === undefined || other === (falsy === "any" ? "" : null),
    ),
  );
}

/** The words that are written in a node, and in the constants and enums that it names. */
function wordsIn(project: Project, root: ts.Node): string[] {
  const named = descendants(root, ts.isIdentifier).flatMap((name) => {
    const declaration = declarationOf(project, name);
    return declaration && (isConst(declaration) || ts.isEnumDeclaration(declaration))
      ? declaration
      : [];
  });
  return [root, ...named]
    .flatMap((node) => descendants(node, ts.isStringLiteralLike))
    .map(({ text }) => text)
    .filter((text) => /^[\w-]+$/.test(text));
}

function textsAt(project: Project, source: Source): string[] {
  const { node, keys, isPart, isFirst } = source;
  if (isPart || keys.some((key) => key !== "*")) return [];
  const literal = literalAt(source);
  if (literal !== undefined) return [literal];
  // What cannot be followed, such as a lookup in a map or a pipe's default, may give any word that it mentions.
  const unread = ts.isParameter(node)
    ? decoratorsOf(node).flatMap((decorator) => descendants(decorator, ts.isNewExpression))
    : [node].filter(() => isFirst && ts.isCallExpression(node));
  return unread.flatMap((root) => wordsIn(project, root));
}

function readRange(project: Project, value: ts.Expression): ValueRange {
  const { checker } = project;
  const type = checker.getTypeAtLocation(value);
  const members = membersOf(checker, type);
  const kinds = kindsOf(checker, type);
  const isText = [...kinds].some((kind) => !["number", "boolean", "absent"].includes(kind));
  const sources = sourcesOf(project, value, isText);
  const [own] = sources;
  const open = (falsy: "any" | "absent"): Source[] =>
    sources.filter((source) => !isStopped(source, falsy));
  const [mayBeFalsy, mayBeAbsent] = [open("any"), open("absent")];

  const tests = mayBeFalsy.flatMap(({ node, keys }) =>
    !keys.length && (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node))
      ? testsMade(node)
      : [],
  );
  const isTested = tests.some(({ other }) => other === undefined);
  const isFromRequest = mayBeFalsy.some((source) => isUpToRequest(project, source));
  const absences = [
    ...mayBeAbsent.map((source) => absenceAt(project, source)),
    ...(kinds.has("absent") ? [checker.typeToString(type)] : []),
  ].join();

  const isRuledOut = (source: Source | undefined, text: string): boolean =>
    !!source &&
    ((!text && isStopped(source, "any")) ||
      wayTo(source).some((place) => passedAt(place).some(({ other }) => other === text)));
  const texts = [
    ...members.flatMap((member) => literalText(checker, member) ?? []),
    ...sources.flatMap((source) =>
      (isText ? textsAt(project, source) : []).filter((text) => !isRuledOut(source, text)),
    ),
    ...[...tests, ...testsMade(value)]
      .flatMap(({ other }) => other ?? [])
      .filter((text) => !isRuledOut(own, text)),
  ];
  const isEmptyText = isText && (isTested || texts.includes(""));
  return {
    texts: [...new Set(texts)],
    mayBeUndefined:
      isTested ||
      absences.includes("undefined") ||
      (mayBeAbsent.length > 0 && (isFromRequest || tests.some(({ other }) => other === null))),
    mayBeNull: absences.includes("null"),
    mayBeNaN: mayBeFalsy.some((source) => isComputed(project, source)),
    emptiness: isFromRequest
      ? "comes from the request, which may leave it out or empty"
      : isEmptyText
        ? "may be empty here"
        : undefined,
  };
}

const rangesIn = cached((project: Project) =>
  cached((value: ts.Expression) => readRange(project, value)),
);

export function rangeOf(project: Project, value: ts.Expression): ValueRange {
  return rangesIn(project)(value);
}
