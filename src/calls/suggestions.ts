// Suggestions that mend a helper call's values and options.
import ts from "typescript";
import { addProperties, appendItems } from "../edits/list-edits.js";
import { type Rewrite, insert } from "../edits/rewrite.js";
import { hasComment, isIdentifier, propertyKey } from "../edits/style.js";
import { nameOf } from "../syntax/nodes.js";
import { descendants } from "../syntax/walk.js";
import { isSkipped } from "./argument-faults.js";
import type { ResolvedCall } from "./call.js";
import { optionsOf } from "./value-faults.js";

/** Gives a `redirect` call the `status` option. */
export function addStatus(call: ResolvedCall, status: ts.Expression): Rewrite | undefined {
  const { node, rest, targets } = call;
  const options = optionsOf(call);
  const property = `status: ${status.getText()}`;
  const last = node.arguments.at(-1);
  if (options) {
    return ts.isObjectLiteralExpression(options)
      ? { node, edits: [addProperties(options, [property])] }
      : undefined;
  }
  const [target] = targets;
  if (!last || !target) return undefined;
  const values = target.arguments || rest.length ? [] : ["{}"];
  return { node, edits: [appendItems(last, [...values, `{ ${property} }`])] };
}

/** Turns `(c) => c.show(42)` into `(c) => c.show, { id: 42 }`. */
export function toNamedValues({ node, action, arrow, targets }: ResolvedCall): Rewrite | undefined {
  const [target] = targets;
  if (!ts.isArrowFunction(action) || !target?.arguments || hasComment(action)) return undefined;
  const { body, parameters } = action;
  const [controller, skip] = parameters;
  if (!controller || !ts.isCallExpression(body)) return undefined;

  const properties: string[] = [];
  const own = parameters.map(nameOf);
  for (const [index, value] of target.arguments.entries()) {
    const parameter = target.action.parameters[index];
    if (isSkipped(value, arrow?.skip) || parameter?.source === "injected") continue;
    const usesArrow = descendants(value, ts.isIdentifier).some(({ text }) => own.includes(text));
    if (!parameter || usesArrow || ts.isSpreadElement(value)) return undefined;
    const [key, text] = [parameter.name, value.getText()];
    if (key === undefined) properties.push(`...${text}`);
    else if (key === text && isIdentifier(key)) properties.push(key);
    else properties.push(`${propertyKey(node.getSourceFile(), key)}: ${text}`);
  }
  const values = properties.length ? `{ ${properties.join(", ")} }` : "{}";
  const isLast = node.arguments.at(-1) === action;
  return {
    node,
    edits: [
      { start: controller.end, end: skip?.end ?? controller.end, text: "" },
      { start: body.expression.end, end: body.end, text: "" },
      insert(body.end, isLast && !properties.length ? "" : `, ${values}`),
    ],
  };
}
