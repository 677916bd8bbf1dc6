// A client that only its name gives away. It is taken to be called as axios or fetch is.
import ts from "typescript";
import { concat } from "../../../interpreter/strings.js";
import {
  type Single,
  anyOf,
  orElse,
  placeOf,
  stringOf,
  text,
} from "../../../interpreter/values.js";
import { lastName, unwrap } from "../../../syntax/nodes.js";
import { isClientName, isLookalike, verbOfMethod } from "../../../text/name-hints.js";
import { HOLE } from "../../../text/pieces.js";
import { type ClientState, type Invocation, type Library, argumentAt } from "../client.js";
import { ANY_VERB, allOf, optionOf, usualForm } from "../options.js";

export const presumed: Library = {
  name: "presumed",
  label: "",
  clients: [],
  sending(call) {
    const { method, args, node } = call;
    const first = argumentAt(call, 0);
    if (!method && args.length > 1 && verbOfMethod(stringOf(first) ?? "")) {
      return { url: argumentAt(call, 1), verb: first };
    }
    const form = usualForm(call);
    if (!form) return undefined;
    const name = lastName(unwrap(node.expression)) ?? "";
    const defaultsToGet = /(fetch|axios)$/i.test(name);
    // Such a hook often gives a function that takes the rest of the path.
    const rest = text(
      { text: "/" },
      { text: HOLE, code: "rest", source: placeOf(node), maySpan: true },
    );
    return {
      url: methodOfHook(name) ? anyOf([form.url, concat([form.url, rest])]) : form.url,
      verb: defaultsToGet ? form.verb : orElse(form.verb, () => ANY_VERB),
      base: optionOf(call, form.options, "baseURL"),
      headers: [form.options, argumentAt(call, 2)].flatMap((options) =>
        allOf(call, options, "headers"),
      ),
    };
  },
};

function nameOfReceiver(node: ts.Expression): string {
  const inner = unwrap(node);
  return lastName(ts.isCallExpression(inner) ? inner.expression : inner) ?? "";
}

/** The verb's method in the name of a hook such as `usePost`. */
export function methodOfHook(name: string): string | undefined {
  return /^use(Get|Post|Put|Patch|Delete)$/.exec(name)?.[1];
}

/** The client that a call is made on, if its name says that it is one. */
export function presumedClient(
  { evaluator, node: call }: Invocation,
  callee: Single,
): ClientState | undefined {
  const expression = unwrap(call.expression);
  const name = lastName(expression) ?? "";
  const origin = callee.kind === "unknown" ? callee.origin : "";
  const receiver = ts.isPropertyAccessExpression(expression)
    ? nameOfReceiver(expression.expression)
    : "";
  const id = callee.kind === "unknown" ? callee.id : "node" in callee ? placeOf(callee.node) : "";
  if (!id || !ts.isCallExpression(call) || isLookalike(`${receiver} ${origin}`)) return undefined;
  // A path with a handler defines a route, as on a mock server.
  const hasHandler = call.arguments
    .slice(1)
    .some((argument) => evaluator.evaluate(argument, undefined).kind === "function");
  if (hasHandler) return undefined;

  const client = { library: presumed, defaults: [] };
  const owner =
    callee.kind === "unknown"
      ? id.slice(0, -name.length)
      : `${id.replace(/@[\d-]+$/, "")}@${receiver}`;
  if (receiver && verbOfMethod(name)) {
    return isClientName(`${receiver} ${origin}`)
      ? { ...client, id: owner, method: name }
      : undefined;
  }
  if (methodOfHook(name)) return { ...client, id: owner, method: methodOfHook(name) };
  return /(fetch|request|api|http|axios)$/i.test(name) && isClientName(name) && !isLookalike(name)
    ? { ...client, id }
    : undefined;
}
