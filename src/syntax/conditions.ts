// What the conditions in a function say about one of its values.
import ts from "typescript";
import { cached } from "../collections/cached.js";
import { contains, isAssignment, isNothing, unwrap } from "./nodes.js";
import { descendants } from "./walk.js";

/** A condition about a value: that it is truthy, or that it is not `other`. */
export interface Test {
  /** Absent for truthiness, and `null` for a comparison with `null` or `undefined`. */
  readonly other?: string | null;
}

const { SyntaxKind: Kind } = ts;
const EQUALS = [Kind.EqualsEqualsToken, Kind.EqualsEqualsEqualsToken];
const DIFFERS = [Kind.ExclamationEqualsToken, Kind.ExclamationEqualsEqualsToken];

function spelling(node: ts.Expression): string {
  return unwrap(node)
    .getText()
    .replace(/[?!](?=\.)/g, "");
}

/** The tests of `value` that are passed once `condition` has come out as `outcome`. */
function passedBy(condition: ts.Expression, outcome: boolean, value: string): Test[] {
  const node = unwrap(condition);
  if (ts.isPrefixUnaryExpression(node) && node.operator === Kind.ExclamationToken) {
    return passedBy(node.operand, !outcome, value);
  }
  if (!ts.isBinaryExpression(node)) return outcome && spelling(node) === value ? [{}] : [];
  const {
    left,
    right,
    operatorToken: { kind },
  } = node;
  if (kind === (outcome ? Kind.AmpersandAmpersandToken : Kind.BarBarToken)) {
    return [left, right].flatMap((side) => passedBy(side, outcome, value));
  }
  const [other] = [left, right].filter((side) => spelling(side) !== value);
  const isCompared = other && [left, right].some((side) => spelling(side) === value);
  if (!isCompared || !(outcome ? DIFFERS : EQUALS).includes(kind)) return [];
  if (isNothing(other)) return [{ other: null }];
  return ts.isStringLiteralLike(other) ? [{ other: other.text }] : [];
}

export function exits(statement: ts.Statement | undefined): boolean {
  if (!statement) return false;
  if (ts.isBlock(statement)) return exits(statement.statements.at(-1));
  return (
    ts.isReturnStatement(statement) ||
    ts.isThrowStatement(statement) ||
    ts.isBreakOrContinueStatement(statement)
  );
}

/** The conditions that decide whether `child` of `node` runs, each with the outcome that it needs. */
function guardsOf(node: ts.Node, child: ts.Node): [ts.Expression, boolean][] {
  if (ts.isIfStatement(node) && child !== node.expression) {
    return [[node.expression, child === node.thenStatement]];
  }
  if (ts.isConditionalExpression(node) && child !== node.condition) {
    return [[node.condition, child === node.whenTrue]];
  }
  if (ts.isBinaryExpression(node) && child === node.right) {
    return node.operatorToken.kind === Kind.AmpersandAmpersandToken ? [[node.left, true]] : [];
  }
  const earlier = ts.isBlock(node) ? node.statements.filter(({ end }) => end <= child.pos) : [];
  return earlier
    .filter(ts.isIfStatement)
    .filter(({ thenStatement }) => exits(thenStatement))
    .map(({ expression }) => [expression, false]);
}

/** The outermost function around a node, else its file. */
function scopeOf(inner: ts.Node): ts.Node {
  let scope: ts.Node = inner.getSourceFile();
  for (let node = inner; !ts.isSourceFile(node); node = node.parent) {
    if (ts.isFunctionLike(node)) scope = node;
  }
  return scope;
}

const assignmentsIn = cached((scope: ts.Node) => descendants(scope, isAssignment));

/** The assignments to what is spelt like `value` in the function around it. */
export function assignmentsTo(value: ts.Expression): ts.BinaryExpression[] {
  return assignmentsIn(scopeOf(value)).filter(({ left }) => spelling(left) === spelling(value));
}

/** The tests that a value is sure to have passed where it stands. */
export function testsPassed(value: ts.Expression): Test[] {
  const text = spelling(value);
  const tests: Test[] = [];
  for (let child: ts.Node = value; !ts.isSourceFile(child); child = child.parent) {
    for (const [condition, outcome] of guardsOf(child.parent, child)) {
      const isOutdated = assignmentsTo(value).some(
        ({ pos, end }) => pos >= condition.end && end <= value.pos,
      );
      if (!isOutdated) tests.push(...passedBy(condition, outcome, text));
    }
  }
  return tests;
}

function conditionOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isIfStatement(node)) return node.expression;
  if (ts.isConditionalExpression(node)) return node.condition;
  if (ts.isPrefixUnaryExpression(node)) return node;
  if (!ts.isBinaryExpression(node)) return undefined;
  const { kind } = node.operatorToken;
  if ([...EQUALS, ...DIFFERS].includes(kind)) return node;
  return [Kind.AmpersandAmpersandToken, Kind.BarBarToken].includes(kind) ? node.left : undefined;
}

/** The tests that the function around a value makes of it anywhere. Each suggests that it can fail. */
export function testsMade(value: ts.Expression): Test[] {
  const text = spelling(value);
  const scope = scopeOf(value);
  if (!/[?!&|]|==|\bif\b/.test(scope.getText())) return [];
  return descendants(scope, (node): node is ts.Node => !!conditionOf(node)).flatMap((node) => {
    const condition = conditionOf(node);
    return condition && !contains(condition, value)
      ? [true, false].flatMap((outcome) => passedBy(condition, outcome, text))
      : [];
  });
}
