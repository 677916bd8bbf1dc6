// What a call or a `new` gives.
import ts from "typescript";
import { lastName, unwrap } from "../syntax/nodes.js";
import { returnsOf } from "../syntax/returns.js";
import { mayRun } from "./conditions.js";
import type { Evaluator } from "./evaluator.js";
import { importFrom } from "./modules.js";
import { callLibrary } from "./packages.js";
import { asText, callOnText, concat, onlyTidies, resolveUrl } from "./strings.js";
import {
  ABSENT,
  type Call,
  type Frame,
  type FunctionValue,
  type Lazy,
  type Single,
  type Value,
  anyOf,
  each,
  lazy,
  text,
  unknown,
  unknownAt,
} from "./values.js";

const TEXT_METHODS =
  /^(toString|trim|to(Upper|Lower)Case|concat|slice|substring|replace|join|bind)$/;

export function itemsOf(
  evaluator: Evaluator,
  nodes: readonly ts.Expression[],
  frame: Frame | undefined,
): Lazy[] {
  return nodes.flatMap((node) => {
    if (!ts.isSpreadElement(node)) return lazy(() => evaluator.evaluate(node, frame));
    const spread = evaluator.evaluate(node.expression, frame);
    // No client takes more than three arguments.
    return spread.kind === "list" ? spread.items : Array<Lazy>(3).fill(() => unknownAt(node));
  });
}

export function argumentsOf(evaluator: Evaluator, call: Call, frame: Frame | undefined): Lazy[] {
  return itemsOf(evaluator, call.arguments ?? [], frame);
}

export function enter({ node, frame }: FunctionValue, args: readonly Lazy[]): Frame {
  return { owner: node, args, parent: frame };
}

export function resultOf(
  evaluator: Evaluator,
  callee: FunctionValue,
  args: readonly Lazy[],
): Value {
  const frame = enter(callee, args);
  const results = returnsOf(callee.node)
    .filter((node) => mayRun(evaluator, node, frame))
    .map((node) => evaluator.evaluate(node, frame));
  return results.length ? anyOf(results) : unknownAt(callee.node);
}

function callOnValue(
  owner: Single,
  method: string,
  call: ts.CallExpression,
  args: readonly Lazy[],
): Value | undefined {
  if (owner.kind === "text") return callOnText(owner, method, call, args) ?? unknownAt(call);
  // A base with its slashes tidied is still that base.
  if (owner.kind === "unknown" && onlyTidies(method, call)) return owner;
  if (method === "bind") return args.length === 1 ? owner : unknownAt(call);
  if (owner.kind !== "list" || method !== "join") return undefined;
  const separator = asText(args[0]?.() ?? text({ text: "," }), "…");
  return concat(owner.items.flatMap((item) => [separator, asText(item(), "…")]).slice(1));
}

export function evaluateCall(
  evaluator: Evaluator,
  call: ts.CallExpression,
  frame: Frame | undefined,
): Value {
  const callee = unwrap(call.expression);
  const name = lastName(callee) ?? "";
  const [first] = call.arguments;
  if (first && (name === "require" || callee.kind === ts.SyntaxKind.ImportKeyword)) {
    return importFrom(evaluator, first, "*");
  }
  const known = evaluator.packages.resultOf(evaluator, call, frame);
  if (known) return known;

  const args = argumentsOf(evaluator, call, frame);
  const invoke = (): Value =>
    each(evaluator.evaluate(callee, frame), (target) => {
      if (target.kind === "function") return resultOf(evaluator, target, args);
      if (target.kind === "native") return target.call(call, args, evaluator);
      return target.kind === "unknown"
        ? callLibrary(evaluator, target, call, args)
        : unknownAt(call);
    });
  if (!ts.isPropertyAccessExpression(callee) || !TEXT_METHODS.test(name)) return invoke();
  return each(
    evaluator.evaluate(callee.expression, frame),
    (owner) => callOnValue(owner, name, call, args) ?? invoke(),
  );
}

export function evaluateNew(
  evaluator: Evaluator,
  node: ts.NewExpression,
  frame: Frame | undefined,
): Value {
  const args = argumentsOf(evaluator, node, frame);
  return each(evaluator.evaluate(node.expression, frame), (target) => {
    if (target.kind === "class") return { ...target, kind: "instance", args };
    if (target.kind === "native") return target.call(node, args, evaluator);
    if (target.kind !== "unknown") return unknown("");
    const [path = () => ABSENT, base] = args;
    if (/^(node:url|url)?:URL$/.test(target.id)) return base ? resolveUrl(path(), base()) : path();
    return unknownAt(node, `${target.origin} ${lastName(node.expression) ?? ""}`);
  });
}
