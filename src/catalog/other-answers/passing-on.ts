// Whether middleware hands requests on, or may answer them itself.
import ts from "typescript";
import { evaluate } from "../../program/evaluate.js";
import { symbolAt } from "../../program/origin.js";
import type { Project } from "../../program/project.js";
import { lastName, nameOf } from "../../syntax/nodes.js";
import { usesOf, writesToProperty } from "../../syntax/scopes.js";
import { descendants } from "../../syntax/walk.js";

/** Packages' middleware that hands each request on. */
const PASSES_ON =
  /^(json|raw|text|urlencoded|cors|helmet|session|rateLimit|basicAuth|compression|morgan|cookieParser|csurf|initialize)$/;

/** The calls whose result a property is given, as in `this.session = session()`. */
function callsAssignedTo(project: Project, node: ts.Expression): ts.CallExpression[] {
  if (!ts.isPropertyAccessExpression(node)) return [];
  const declaration = symbolAt(project, node.name)?.valueDeclaration;
  if (!declaration || !ts.isPropertyDeclaration(declaration)) return [];
  const writes = writesToProperty(declaration.getSourceFile(), node.name.text, () => true);
  return [declaration.initializer, ...writes.map(({ value }) => value)].filter(
    (value): value is ts.CallExpression => !!value && ts.isCallExpression(value),
  );
}

/** Whether a call is like `handler(req, res)`, which is left to answer. */
function handsOver({ arguments: given }: ts.CallExpression): boolean {
  return /^req(uest)?,res(ponse)?$/.test(given.map((one) => one.getText()).join());
}

/** Whether middleware is seen to hand requests on: a well-known package's, or the user's with a call of `next`. */
export function handsOn(project: Project, middleware: ts.Expression): boolean {
  const isKnown = ({ expression }: ts.CallExpression): boolean =>
    PASSES_ON.test(lastName(expression) ?? "");
  const isMade = ts.isCallExpression(middleware);
  const value = evaluate(project, isMade ? middleware.expression : middleware);
  if (value.kind !== "class" && value.kind !== "function") {
    return isMade ? isKnown(middleware) : callsAssignedTo(project, middleware).some(isKnown);
  }
  const calls = descendants(value.node, ts.isCallExpression);
  return (
    !calls.some(handsOver) &&
    calls.some(({ expression, arguments: given }) =>
      // `next()`, or `json()(req, res, next)`.
      ts.isCallExpression(expression)
        ? isKnown(expression)
        : lastName(expression) === "next" && !given.length,
    )
  );
}

/** What a check does with a response: it refuses the request, or adds to the answer. */
const CHECKS =
  /^\w+\.(status\((4\d\d|HttpStatus\.(UNAUTHORIZED|FORBIDDEN|BAD_REQUEST))\)|locals|set|header|setHeader|cookie|on)(?!\w)/;

/** Whether the user's middleware serves nothing itself, so that its path is dead once its controller has moved. */
export function onlyChecks(project: Project, middleware: ts.Expression): boolean {
  const value = evaluate(project, middleware);
  const use =
    value.kind === "class"
      ? value.node.members.filter(ts.isMethodDeclaration).find((member) => nameOf(member) === "use")
      : value.kind === "function" && value.node;
  const response = use ? use.parameters[1] : undefined;
  return (
    !!response &&
    handsOn(project, middleware) &&
    usesOf(response).every((mention) =>
      CHECKS.test(mention.getSourceFile().text.slice(mention.getStart(), mention.end + 50)),
    )
  );
}
