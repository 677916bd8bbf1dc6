// Which branches of a wrapper run, given the arguments of one call.
import ts from "typescript";
import { exits } from "../syntax/conditions.js";
import { unwrap } from "../syntax/nodes.js";
import { bindingOf } from "../syntax/scopes.js";
import { verbOfMethod } from "../text/name-hints.js";
import { HOLE, textOf } from "../text/pieces.js";
import type { Evaluator } from "./evaluator.js";
import { isTopLevel } from "./placeholders.js";
import { ABSENT, FALSE, type Frame, stringOf } from "./values.js";

const {
  EqualsEqualsToken,
  EqualsEqualsEqualsToken,
  ExclamationEqualsToken,
  ExclamationEqualsEqualsToken,
} = ts.SyntaxKind;

/** A condition without its `!`s, and whether it had an odd number of them. */
export function withoutNegation(node: ts.Expression): [ts.Expression, boolean] {
  let [inner, isNegated] = [unwrap(node), false];
  while (ts.isPrefixUnaryExpression(inner) && inner.operator === ts.SyntaxKind.ExclamationToken) {
    [inner, isNegated] = [unwrap(inner.operand), !isNegated];
  }
  return [inner, isNegated];
}

/** Only verbs are compared, since any other text may be state that changes. */
function areSameVerb(
  evaluator: Evaluator,
  a: ts.Expression,
  b: ts.Expression,
  frame: Frame,
): boolean | undefined {
  const verbOf = (node: ts.Expression): string | undefined =>
    verbOfMethod(stringOf(evaluator.evaluate(node, frame)) ?? "");
  const second = verbOf(b);
  const first = second && verbOf(a);
  return first ? first === second : undefined;
}

function holdsPlainly(
  evaluator: Evaluator,
  node: ts.Expression,
  frame: Frame,
): boolean | undefined {
  if (ts.isIdentifier(node)) {
    const value = evaluator.evaluate(node, frame);
    // A flag that is `false` at the top of a file is there to be switched.
    const declaration = bindingOf(node);
    const isOff = value === FALSE && !!declaration && !isTopLevel(declaration);
    return value === ABSENT || isOff ? false : undefined;
  }
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    const isEquals = kind === EqualsEqualsToken || kind === EqualsEqualsEqualsToken;
    if (!isEquals && kind !== ExclamationEqualsToken && kind !== ExclamationEqualsEqualsToken) {
      return undefined;
    }
    const isSame = areSameVerb(evaluator, node.left, node.right, frame);
    return isSame === undefined ? undefined : isSame === isEquals;
  }
  return undefined;
}

/** The result of `startsWith` or `endsWith`. */
function holdsOfText(
  evaluator: Evaluator,
  { expression, arguments: [first] }: ts.CallExpression,
  frame: Frame | undefined,
): boolean | undefined {
  if (!ts.isPropertyAccessExpression(expression)) return undefined;
  const isStart = expression.name.text === "startsWith";
  if (!isStart && expression.name.text !== "endsWith") return undefined;
  const subject = evaluator.evaluate(expression.expression, frame);
  const sought = stringOf(evaluator.evaluate(first, frame));
  if (subject.kind !== "text" || !sought) return undefined;
  const all = textOf(subject.pieces);
  const own = isStart ? all.slice(0, sought.length) : all.slice(-sought.length);
  return own.includes(HOLE) ? undefined : own === sought;
}

/** Whether a condition holds, where that can be told. */
export function holds(
  evaluator: Evaluator,
  node: ts.Expression,
  frame: Frame | undefined,
): boolean | undefined {
  const [inner, isNegated] = withoutNegation(node);
  const result = ts.isCallExpression(inner)
    ? holdsOfText(evaluator, inner, frame)
    : frame && holdsPlainly(evaluator, inner, frame);
  return result === undefined ? undefined : result !== isNegated;
}

function isSkipped(evaluator: Evaluator, node: ts.Node, frame: Frame): boolean {
  const { parent } = node;
  if (ts.isIfStatement(parent) && node !== parent.expression) {
    return holds(evaluator, parent.expression, frame) === (node !== parent.thenStatement);
  }
  if (ts.isConditionalExpression(parent) && node !== parent.condition) {
    return holds(evaluator, parent.condition, frame) === (node !== parent.whenTrue);
  }
  if (ts.isBlock(parent)) {
    return parent.statements.some(
      (earlier) =>
        earlier.end <= node.pos &&
        ts.isIfStatement(earlier) &&
        exits(earlier.thenStatement) &&
        holds(evaluator, earlier.expression, frame),
    );
  }
  if (!ts.isCaseBlock(parent)) return false;
  const { clauses } = parent;
  const matches = clauses.map(
    (clause) =>
      ts.isCaseClause(clause) &&
      areSameVerb(evaluator, parent.parent.expression, clause.expression, frame),
  );
  if (matches.includes(undefined)) return false;
  const first = matches.includes(true)
    ? matches.indexOf(true)
    : clauses.findIndex(ts.isDefaultClause);
  const own = clauses.findIndex((clause) => clause === node);
  return (
    first < 0 ||
    own < first ||
    clauses.slice(first, own).some(({ statements }) => exits(statements.at(-1)))
  );
}

/** Whether a node within the function that `frame` is a call of may run in that call. */
export function mayRun(evaluator: Evaluator, node: ts.Node, frame: Frame): boolean {
  return !ts.findAncestor(node, (inner) =>
    inner === frame.owner ? "quit" : isSkipped(evaluator, inner, frame),
  );
}
