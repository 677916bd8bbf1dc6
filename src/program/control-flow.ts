// Which code of a function runs, given the truth of its conditions.
import ts from "typescript";

/** A condition's truth, if that is known. */
export type Decide = (condition: ts.Expression) => boolean | undefined;

function mayReturn(node: ts.Node): boolean {
  if (ts.isFunctionLike(node) || ts.isExpression(node)) return false;
  return ts.isReturnStatement(node) || !!node.forEachChild(mayReturn);
}

/** Whether a statement returns from its function. One that throws leaves no app to read. */
function returns(node: ts.Statement | undefined, decide: Decide): boolean | undefined {
  if (!node || !mayReturn(node)) return false;
  if (ts.isReturnStatement(node)) return true;
  if (ts.isBlock(node)) return oneReturns(node.statements, decide);
  if (!ts.isIfStatement(node)) return undefined;
  const isTrue = decide(node.expression);
  if (isTrue === undefined) return undefined;
  return returns(isTrue ? node.thenStatement : node.elseStatement, decide);
}

function oneReturns(statements: readonly ts.Statement[], decide: Decide): boolean | undefined {
  for (const statement of statements) {
    const found = returns(statement, decide);
    if (found !== false) return found;
  }
  return false;
}

/** Whether `node` runs once its parent does. */
function isEntered(node: ts.Node, decide: Decide): boolean | undefined {
  const { parent } = node;
  const is = (truth: boolean | undefined, wanted: boolean): boolean | undefined =>
    truth === undefined ? undefined : truth === wanted;
  if (ts.isBlock(parent)) {
    const before = parent.statements.filter(({ end }) => end <= node.pos);
    return is(oneReturns(before, decide), false);
  }
  if (ts.isIfStatement(parent) && node !== parent.expression) {
    return is(decide(parent.expression), node === parent.thenStatement);
  }
  if (ts.isConditionalExpression(parent) && node !== parent.condition) {
    return is(decide(parent.condition), node === parent.whenTrue);
  }
  if (ts.isBinaryExpression(parent) && node === parent.right) {
    const { kind } = parent.operatorToken;
    if (kind === ts.SyntaxKind.QuestionQuestionToken) return undefined;
    const isAnd = kind === ts.SyntaxKind.AmpersandAmpersandToken;
    return isAnd || kind === ts.SyntaxKind.BarBarToken ? is(decide(parent.left), isAnd) : true;
  }
  const isUnfollowed =
    ts.isSwitchStatement(parent) ||
    ts.isCatchClause(parent) ||
    ts.isIterationStatement(parent, false);
  return isUnfollowed ? undefined : true;
}

/** Whether `node` runs when `root`, which holds it, does. Absent if that cannot be told. */
export function isReached(node: ts.Node, root: ts.Node, decide: Decide): boolean | undefined {
  const way: ts.Node[] = [];
  for (let step = node; step !== root; step = step.parent) way.unshift(step);
  // From the outside in, so that no condition is asked which would not be run.
  for (const step of way) {
    const entered = isEntered(step, decide);
    if (!entered) return entered;
  }
  return true;
}
