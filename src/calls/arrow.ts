import ts from "typescript";
import { hasFlag, nameOf, unwrap } from "../syntax/nodes.js";
import { returnedExpressions } from "../syntax/returns.js";
import { descendants } from "../syntax/walk.js";

/** An action that an arrow picks. */
export interface ArrowPick {
  readonly name: ts.MemberName | ts.StringLiteralLike;
  /** Absent for a reference such as `(c) => c.show`. */
  readonly arguments?: readonly ts.Expression[] | undefined;
}

export interface Arrow {
  /** One for each branch that can be read. */
  readonly picks: readonly ArrowPick[];
  /** Whether the runtime is sure to refuse it. */
  readonly isInvalid: boolean;
  /** The name of the parameter that skips an argument. */
  readonly skip: string | undefined;
}

function pickFrom(node: ts.Expression, controller: string): ArrowPick | undefined {
  const access = ts.isCallExpression(node) ? unwrap(node.expression) : node;
  if (!ts.isPropertyAccessExpression(access) && !ts.isElementAccessExpression(access)) {
    return undefined;
  }
  const owner = unwrap(access.expression);
  if (!ts.isIdentifier(owner) || owner.text !== controller) return undefined;
  const name = ts.isPropertyAccessExpression(access) ? access.name : access.argumentExpression;
  const isReadable = ts.isPropertyAccessExpression(access) || ts.isStringLiteralLike(name);
  return isReadable
    ? {
        name: name as ArrowPick["name"],
        arguments: ts.isCallExpression(node) ? node.arguments : undefined,
      }
    : undefined;
}

/** Whether an expression that is no plain pick could still give one when it runs. */
function mayPick(node: ts.Expression, controller: string): boolean {
  if (ts.isIdentifier(node)) return node.text !== controller;
  if (ts.isElementAccessExpression(node)) return true;
  return (
    ts.isCallExpression(node) &&
    (!ts.isPropertyAccessExpression(node.expression) ||
      node.arguments.some((argument) => argument.getText() === controller))
  );
}

/** What an inline function passed as the action picks. Nothing for any other expression. */
export function readArrow(expression: ts.Expression): Arrow | undefined {
  const node = unwrap(expression);
  if (!ts.isArrowFunction(node) && !ts.isFunctionExpression(node)) return undefined;
  const [first, second] = node.parameters;
  const skip = second && nameOf(second);
  const controller = first && nameOf(first);
  if (controller === undefined) return { picks: [], isInvalid: !first, skip };

  const returned = returnedExpressions(node.body);
  const picks = returned.flatMap((result) => pickFrom(result, controller) ?? []);
  const isShadowed = descendants(node.body, ts.isParameter).some(
    (parameter) => nameOf(parameter) === controller,
  );
  const calls = descendants(node.body, ts.isCallExpression).filter((call) =>
    pickFrom(call, controller),
  );
  const hasStrayCall =
    !isShadowed &&
    picks.length === returned.length &&
    calls.length > picks.filter((pick) => pick.arguments).length;
  const isInvalid =
    hasFlag(node, ts.ModifierFlags.Async) ||
    !returned.length ||
    hasStrayCall ||
    !descendants(node.body, ts.isIdentifier).some(({ text }) => text === controller) ||
    returned.some((result) => !pickFrom(result, controller) && !mayPick(result, controller));
  return { picks: isInvalid ? [] : picks, isInvalid, skip };
}
