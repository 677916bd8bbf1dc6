// Whether an interceptor, a hook or a plugin changes where a request goes.
import ts from "typescript";
import type { Evaluator } from "../../interpreter/evaluator.js";
import { argumentsOf, enter } from "../../interpreter/invocation.js";
import { type Frame, type FunctionValue, type Value, optionsOf } from "../../interpreter/values.js";
import { isAssignment, lastName, nameOf, unwrap } from "../../syntax/nodes.js";
import { descendants, walk } from "../../syntax/walk.js";
import { isClientName } from "../../text/name-hints.js";
import { Client, type Library } from "./client.js";

const ADDRESS = /^(url|baseURL|baseUrl|prefixUrl|prefix|request|pathname|href)$/;
const MAX_HELPERS = 3;

/** Whether an object is handed on as the request: returned, or merged into it. */
function isHandedOn(object: ts.Node): boolean {
  const { parent } = object;
  if (ts.isCallExpression(parent)) {
    return /^(clone|assign|resolve|merge\w*)$/.test(lastName(parent.expression) ?? "");
  }
  return !ts.isPropertyAssignment(parent);
}

/** Whether a node gives a request another address. */
export function setsAddress(node: ts.Node): boolean {
  if (isAssignment(node)) {
    const target = unwrap(node.left);
    const key = ts.isElementAccessExpression(target)
      ? nameOf({ name: target.argumentExpression })
      : lastName(target);
    return ADDRESS.test(key ?? "");
  }
  if (ts.isNewExpression(node)) return /^(Http)?Request$/.test(lastName(node.expression) ?? "");
  return (
    ts.isObjectLiteralExpression(node) &&
    isHandedOn(node) &&
    node.properties.some((property) => ADDRESS.test(nameOf(property) ?? ""))
  );
}

function bodyRewrites(
  evaluator: Evaluator,
  { node, frame }: FunctionValue,
  depth: number,
): boolean {
  const parameters = new Set(node.parameters.map(nameOf));
  const isRequest = (argument: ts.Node): boolean =>
    ts.isIdentifier(argument) && parameters.has(argument.text);
  let isFound = false;
  walk(node, (inner) => {
    isFound ||= setsAddress(inner);
    if (
      !isFound &&
      depth < MAX_HELPERS &&
      ts.isCallExpression(inner) &&
      inner.arguments.some(isRequest)
    ) {
      isFound = optionsOf(evaluator.evaluate(inner.expression, frame)).some(
        ({ value }) => value.kind === "function" && bodyRewrites(evaluator, value, depth + 1),
      );
    }
    return !isFound;
  });
  return isFound;
}

/** Whether a hook, or one of a list of them, may change a request's URL. One that cannot be read may. */
export function mayRewrite(evaluator: Evaluator, hook: Value, isListed = false): boolean {
  return optionsOf(hook).some(({ value }) => {
    if (value.kind === "list") {
      return !isListed && value.items.some((item) => mayRewrite(evaluator, item(), true));
    }
    return value.kind === "function" ? bodyRewrites(evaluator, value, 0) : value.kind === "unknown";
  });
}

/**
 * The ids of a library's clients that a file gives a rewriting hook, by calls whose callee matches
 * `installer`, also within a function that it hands a client to.
 */
export function hookedIn(
  evaluator: Evaluator,
  file: ts.SourceFile,
  library: Library,
  installer: RegExp,
): string[] {
  const clientsIn = (node: ts.Expression, frame: Frame | undefined): string[] =>
    optionsOf(evaluator.evaluate(node, frame)).flatMap(({ value }) =>
      value instanceof Client && value.state.library.name === library.name ? value.state.id : [],
    );
  const search = (root: ts.Node, frame: Frame | undefined): string[] =>
    descendants(root, ts.isCallExpression).flatMap((call) => {
      const [first] = call.arguments;
      if (!first) return [];
      if (installer.test(namesOfCallee(call))) {
        const ids = clientsIn(call.expression, frame);
        if (!ids.length) return [];
        const hook = evaluator.evaluate(first, frame);
        // A known plugin, such as a prefix, is followed only through the client that `use` gives.
        const isLost = hook.kind === "native" && ts.isExpressionStatement(call.parent);
        return isLost || mayRewrite(evaluator, hook) ? ids : [];
      }
      const isHandedClient =
        !frame &&
        call.arguments.some(
          (argument) => isClientName(lastName(argument) ?? "") && clientsIn(argument, frame).length,
        );
      if (!isHandedClient) return [];
      return optionsOf(evaluator.evaluate(call.expression, frame)).flatMap(({ value }) =>
        value.kind === "function"
          ? search(value.node, enter(value, argumentsOf(evaluator, call, frame)))
          : [],
      );
    });
  return search(file, undefined);
}

/** The names that a callee ends with, as `interceptors.request.use`. */
function namesOfCallee({ expression }: ts.CallExpression): string {
  const names: string[] = [];
  let node = unwrap(expression);
  for (; ts.isPropertyAccessExpression(node); node = unwrap(node.expression)) {
    names.unshift(node.name.text);
  }
  return [ts.isIdentifier(node) ? node.text : "", ...names].join(".");
}
