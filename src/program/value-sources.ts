// Where a value may come from, as far as the source shows. It goes by names, not by the order of statements.
import { isAssignmentKind } from "ts-api-utils";
import ts from "typescript";
import { assignmentsTo } from "../syntax/conditions.js";
import { decoratorsOf, lastName, nameOf, parametersOf, unwrap, valueOf } from "../syntax/nodes.js";
import { returnedExpressions } from "../syntax/returns.js";
import { declarationOf, symbolAt } from "./origin.js";
import { type Project, isLibraryFile } from "./project.js";
import { callOf, holderOf, referencesTo } from "./references.js";

/** One place on a value's way: an expression or a declaration. */
export interface Source {
  readonly node: ts.Node;
  /** The properties that are still to be read from it, outermost last. */
  readonly keys: readonly string[];
  /** The nearer place that it flows into. */
  readonly next: Source | undefined;
  /** Whether it is only a part of the value's text. */
  readonly isPart: boolean;
  /** The operator that replaces it further on, if it is absent or, for `||`, empty. */
  readonly fallback: "??" | "||" | undefined;
  /** Whether the source shows nothing before it. */
  readonly isFirst: boolean;
}

type Step = Pick<Source, "node"> & Partial<Pick<Source, "keys" | "isPart" | "fallback">>;

/** How many places are looked at for one value. */
const MAX_SOURCES = 200;

const KEEPS_TEXT = /^(toString|trim|to(Lower|Upper)Case)$/;

function assignedTo(project: Project, declaration: ts.NamedDeclaration): Step[] {
  return referencesTo(project, declaration).flatMap((use) => {
    const { parent } = use;
    if (ts.isBinaryExpression(parent) && parent.left === use) {
      const { kind } = parent.operatorToken;
      const isPart = kind === ts.SyntaxKind.PlusEqualsToken;
      return isAssignmentKind(kind) ? { node: parent.right, ...(isPart && { isPart }) } : [];
    }
    return [];
  });
}

function passedTo(
  project: Project,
  parameter: ts.ParameterDeclaration,
  keys: Source["keys"],
): Step[] {
  const owner = parameter.parent;
  const holder = holderOf(owner);
  if (!holder) {
    // The callback of `["a", "b"].map(...)`.
    const callee = ts.isCallExpression(owner.parent) ? owner.parent.expression : undefined;
    return callee && ts.isPropertyAccessExpression(callee) && owner.parameters[0] === parameter
      ? [{ node: callee.expression, keys: ["*", ...keys] }]
      : [];
  }
  const index = parametersOf(owner).indexOf(parameter);
  const fallback = parameter.initializer && { fallback: "??" as const };
  return decoratorsOf(parameter).length
    ? []
    : referencesTo(project, holder).flatMap((use) => {
        const node = callOf(use)?.arguments[index];
        return node ? { node, ...fallback } : [];
      });
}

function beforeDeclaration(project: Project, node: ts.Node, keys: Source["keys"]): Step[] {
  if (ts.isEnumMember(node) || ts.isObjectLiteralElement(node)) {
    const value = ts.isEnumMember(node) ? node.initializer : valueOf(node);
    return value ? [{ node: value }] : [];
  }
  if (
    !ts.isVariableDeclaration(node) &&
    !ts.isParameter(node) &&
    !ts.isBindingElement(node) &&
    !ts.isPropertyDeclaration(node)
  ) {
    return [];
  }
  const root = ts.isBindingElement(node) ? ts.walkUpBindingElementsAndPatterns(node) : node;
  const isFixed =
    ts.isPropertyDeclaration(root) || ts.getCombinedNodeFlags(root) & ts.NodeFlags.Const;
  const steps: Step[] = [
    ...(node.initializer ? [{ node: node.initializer }] : []),
    ...(isFixed ? [] : assignedTo(project, node)),
  ];
  if (ts.isParameter(node)) return [...steps, ...passedTo(project, node, keys)];
  if (ts.isBindingElement(node)) {
    const key = ts.isObjectBindingPattern(node.parent)
      ? nameOf({ name: node.propertyName ?? node.name })
      : undefined;
    const fallback = node.initializer && { fallback: "??" as const };
    return [...steps, { node: node.parent.parent, keys: [key ?? "*", ...keys], ...fallback }];
  }
  const loop = node.parent.parent;
  return ts.isForOfStatement(loop) ? [{ node: loop.expression, keys: ["*", ...keys] }] : steps;
}

function beforeCall(project: Project, node: ts.CallExpression): Step[] {
  const {
    expression: callee,
    arguments: [first],
  } = node;
  const name = lastName(callee);
  if (name === "String" && first) return [{ node: first }];
  if (ts.isPropertyAccessExpression(callee) && KEEPS_TEXT.test(name ?? "")) {
    return [{ node: callee.expression }];
  }
  const declaration = declarationOf(project, callee);
  const held = declaration && (declaration as ts.VariableDeclaration).initializer;
  const { body } = (held ?? declaration ?? {}) as Partial<ts.FunctionLikeDeclaration>;
  return body ? returnedExpressions(body).map((returned) => ({ node: returned })) : [];
}

function beforeLiteral(node: ts.Node, [key, ...keys]: Source["keys"]): Step[] {
  if (key === undefined) return [];
  if (ts.isArrayLiteralExpression(node)) return node.elements.map((item) => ({ node: item, keys }));
  const properties = ts.isObjectLiteralExpression(node) ? node.properties : [];
  return properties.flatMap((property): Step | [] => {
    if (ts.isSpreadAssignment(property)) return { node: property.expression };
    return key === "*" || nameOf(property) === key ? { node: property, keys } : [];
  });
}

function beforeOperator({ left, right, operatorToken: { kind } }: ts.BinaryExpression): Step[] {
  if (kind === ts.SyntaxKind.QuestionQuestionToken) {
    return [{ node: left, fallback: "??" }, { node: right }];
  }
  if (kind === ts.SyntaxKind.BarBarToken) return [{ node: left, fallback: "||" }, { node: right }];
  return kind === ts.SyntaxKind.AmpersandAmpersandToken ? [{ node: left }, { node: right }] : [];
}

function beforeProperty(
  project: Project,
  node: ts.PropertyAccessExpression,
  keys: Source["keys"],
): Step[] {
  const found = symbolAt(project, node.name)?.valueDeclaration;
  const declaration = found && !isLibraryFile(found.getSourceFile()) ? found : undefined;
  const assigned = assignmentsTo(node).map(({ right }) => ({ node: right }));
  if (
    declaration &&
    (ts.isEnumMember(declaration) || node.expression.kind === ts.SyntaxKind.ThisKeyword)
  ) {
    return [{ node: declaration }, ...assigned];
  }
  const initial =
    declaration && ts.isPropertyDeclaration(declaration) ? declaration.initializer : undefined;
  return [
    { node: node.expression, keys: [node.name.text, ...keys] },
    ...(initial ? [{ node: initial }] : []),
    ...assigned,
  ];
}

function stepsBefore(project: Project, node: ts.Node, keys: Source["keys"]): Step[] {
  if (!ts.isExpression(node)) return beforeDeclaration(project, node, keys);
  if (unwrap(node) !== node) return [{ node: unwrap(node) }];
  if (ts.isAwaitExpression(node)) return [{ node: node.expression }];
  if (ts.isConditionalExpression(node)) return [{ node: node.whenTrue }, { node: node.whenFalse }];
  if (ts.isTemplateExpression(node)) {
    const texts = [node.head, ...node.templateSpans.map(({ literal }) => literal)];
    const parts = [
      ...node.templateSpans.map(({ expression }) => expression),
      ...texts.filter(({ text }) => text),
    ];
    return parts.map((part) => ({ node: part, ...(parts.length > 1 && { isPart: true }) }));
  }
  if (ts.isBinaryExpression(node)) {
    const parts = [node.left, node.right].map((part) => ({ node: part, isPart: true }));
    return node.operatorToken.kind === ts.SyntaxKind.PlusToken ? parts : beforeOperator(node);
  }
  if (ts.isCallExpression(node)) return beforeCall(project, node);
  if (ts.isIdentifier(node)) {
    const declaration = declarationOf(project, node);
    return declaration ? [{ node: declaration }] : [];
  }
  if (ts.isElementAccessExpression(node)) {
    const { expression, argumentExpression: key } = node;
    return [{ node: expression, keys: [ts.isStringLiteralLike(key) ? key.text : "*", ...keys] }];
  }
  if (!ts.isPropertyAccessExpression(node)) return beforeLiteral(node, keys);

  return beforeProperty(project, node, keys);
}

/** Every place that a value passes, itself first. Only with `crossesCalls` does it leave its function. */
export function sourcesOf(
  project: Project,
  expression: ts.Expression,
  crossesCalls = true,
): Source[] {
  const sources: Source[] = [];
  const seen = new Map<ts.Node, Set<string>>();
  const pending: Omit<Source, "isFirst">[] = [
    { node: expression, keys: [], next: undefined, isPart: false, fallback: undefined },
  ];
  for (const place of pending) {
    const { node, keys, isPart, fallback } = place;
    const state = [keys.join("."), isPart, fallback].join();
    if (seen.get(node)?.has(state)) continue;
    seen.set(node, (seen.get(node) ?? new Set<string>()).add(state));
    const isBorder = ts.isParameter(node) || ts.isCallExpression(node);
    const isLast = sources.length >= MAX_SOURCES || (isBorder && !crossesCalls);
    const steps = isLast ? [] : stepsBefore(project, node, keys);
    // Without a caller in sight, a parameter's default and what is assigned to it are not all that it can be.
    const isFirst = steps.every(
      (step) =>
        ts.isParameter(node) && !!ts.findAncestor(step.node, (outer) => outer === node.parent),
    );
    const source = { ...place, isFirst };
    sources.push(source);
    for (const step of steps) {
      pending.push({
        keys,
        isPart,
        ...step,
        fallback: fallback === "||" ? fallback : (step.fallback ?? fallback),
        next: source,
      });
    }
  }
  return sources;
}

/** The places from a value back to one of its sources. */
export function wayTo(source: Source): Source[] {
  return source.next ? [...wayTo(source.next), source] : [source];
}
