// A test may call a path in order to see it fail.
import ts from "typescript";
import { lastName } from "../syntax/nodes.js";
import { descendants } from "../syntax/walk.js";

const MISSING = /\b40[45]\b|not.?found|not.?allowed|\bCannot (GET|POST|PUT|PATCH|DELETE)\b/i;
/** Any failure, whichever it is. */
const FAILED = /\.not\.\w+\(20\d\)|GreaterThanOrEqual\(400\)|\bok\b.*\b(false|toBeFalsy)\b/;
const REFUSED =
  /\b4\d\d\b|bad.?request|unprocessable|unauthori[sz]ed|forbidden|\brejects\b|toThrow/i;

function titleAround(node: ts.Node): string {
  const test = ts.findAncestor(
    node,
    (outer): outer is ts.CallExpression =>
      ts.isCallExpression(outer) && /^(it|test|specify)\b/.test(outer.expression.getText()),
  );
  return test?.arguments[0]?.getText() ?? "";
}

/** The call's statement and test title, and the later statements that look at its result. */
function assertionsOn(call: ts.Expression): string {
  const statement =
    ts.findAncestor(
      call,
      (node) =>
        ts.isBlock(node.parent) || ts.isSourceFile(node.parent) || ts.isArrowFunction(node.parent),
    ) ?? call;
  const holder = ts.findAncestor(call, (node) =>
    node === statement ? "quit" : ts.isVariableDeclaration(node) || ts.isBinaryExpression(node),
  );
  const target = holder && (ts.isVariableDeclaration(holder) ? holder.name : holder.getChildAt(0));
  const names = new Set(target ? descendants(target, ts.isIdentifier).map(lastName) : []);
  // A result that is kept in an outer variable, or thrown, is looked at outside the block.
  const guarded = ts.findAncestor(call, (node) =>
    ts.isFunctionLike(node) ? "quit" : ts.isTryStatement(node),
  );
  const scope = holder && ts.isBinaryExpression(holder) ? call.getSourceFile() : statement.parent;
  const later = names.size
    ? descendants(scope, ts.isExpressionStatement).filter(
        (other) =>
          other.pos >= statement.end &&
          /^(await )?(expect|assert|\w+\.should)/.test(other.getText()) &&
          descendants(other, ts.isIdentifier).some(({ text }) => names.has(text)),
      )
    : [];
  return [
    titleAround(call),
    ...[guarded ?? statement, ...later].map((node) => node.getText()),
  ].join("\n");
}

/** Whether a test expects a call to find no route, or with `isRefused`, to be turned away by one. */
export function expectsFailure(call: ts.Expression, path: ts.Node, isRefused: boolean): boolean {
  const assertions = assertionsOn(call);
  // The path may hold a number such as 404 only as an id.
  const text = assertions.replace(path.getText(), (own) => own.replace(/\d/g, ""));
  return MISSING.test(text) || FAILED.test(text) || (isRefused && REFUSED.test(text));
}
