// A seed or a migration creates an app only for its providers, and serves nothing.
import ts from "typescript";
import { callsOf } from "../../../program/callers.js";
import { evaluate } from "../../../program/evaluate.js";
import type { Project } from "../../../program/project.js";
import { holderOf } from "../../../program/references.js";
import { hasFlag, lastName } from "../../../syntax/nodes.js";
import { followApp, passesOn } from "./handovers.js";

const SERVES = /\b(listen\w*|getHttpAdapter|getHttpServer|inject|startAllMicroservices)\b/;

/** The names in `.init().then(...)`, after `node`. */
function chainAfter(node: ts.Node): string[] {
  const { parent } = node;
  const goesOn =
    (ts.isPropertyAccessExpression(parent) || ts.isCallExpression(parent)) &&
    parent.expression === node;
  return goesOn ? [lastName(parent) ?? "", ...chainAfter(parent)] : [];
}

/** Whether the app may be served from here, or goes where it is not followed. */
function mayServeAt(project: Project, holder: ts.Node): boolean {
  const { parent } = holder;
  if (ts.isPropertyAccessExpression(parent)) {
    const [callback] = ts.isCallExpression(parent.parent) ? parent.parent.arguments : [];
    const isPassedOn = parent.name.text === "then" && !(callback && ts.isFunctionLike(callback));
    return isPassedOn || SERVES.test(chainAfter(holder).join());
  }
  if (ts.isVariableDeclaration(parent)) return hasFlag(parent, ts.ModifierFlags.Export);
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
    const owner = ts.findAncestor(parent, ts.isFunctionLike);
    const named = owner && holderOf(owner);
    return !named || hasFlag(named, ts.ModifierFlags.Export) || !callsOf(project, owner).length;
  }
  if (ts.isBinaryExpression(parent)) {
    return parent.operatorToken.kind !== ts.SyntaxKind.EqualsToken || !ts.isIdentifier(parent.left);
  }
  if (ts.isCallOrNewExpression(parent)) {
    // A class may keep it in a field.
    const callee = evaluate(project, parent.expression);
    if (callee.kind === "class") return SERVES.test(callee.node.getText());
    return lastName(parent.expression) === "resolve";
  }
  return !(passesOn(parent) || ts.isExpressionStatement(parent) || ts.isIfStatement(parent));
}

/** Whether an app is built on a server that other code holds, as in `new ExpressAdapter(server)`. */
function sharesServer(project: Project, { arguments: [, second] }: ts.CallExpression): boolean {
  const isOptions = (node: ts.Expression): boolean => evaluate(project, node).kind === "object";
  if (!second || isOptions(second)) return false;
  return !ts.isNewExpression(second) || !(second.arguments ?? []).every(isOptions);
}

/** Whether all that is done with an app is in sight, and none of it serves a request. */
export function neverServes(project: Project, creation: ts.CallExpression): boolean {
  const { holders, handovers } = followApp(project, creation);
  return (
    !handovers.length &&
    !sharesServer(project, creation) &&
    !holders.some((holder) => mayServeAt(project, holder))
  );
}

export function isClosed(project: Project, creation: ts.CallExpression): boolean {
  return followApp(project, creation).holders.some(({ parent }) => lastName(parent) === "close");
}
