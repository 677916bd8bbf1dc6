// Reads a call's options, and the forms of call that most libraries share.
import ts from "typescript";
import type { Evaluator } from "../../interpreter/evaluator.js";
import { Fields } from "../../interpreter/fields.js";
import { argumentsOf } from "../../interpreter/invocation.js";
import { memberOf } from "../../interpreter/members.js";
import {
  ABSENT,
  type Lazy,
  type ObjectValue,
  type Value,
  each,
  optionsOf,
  orElse,
  text,
  unknown,
} from "../../interpreter/values.js";
import { nameOf, valueOf } from "../../syntax/nodes.js";
import { bindingOf, writesToProperty } from "../../syntax/scopes.js";
import { verbOfMethod } from "../../text/name-hints.js";
import { HOLE } from "../../text/pieces.js";
import { type ClientCall, type Invocation, argumentAt } from "./client.js";

export const URL_KEYS = ["url", "path", "endpoint"];

export const ANY_VERB = unknown("");

/** The first of `keys` that any of `objects` has. */
export function fieldIn(
  evaluator: Evaluator,
  objects: readonly Value[],
  keys: readonly string[],
): Value {
  return objects
    .flatMap((object) => keys.map((key) => () => memberOf(evaluator, object, key)))
    .reduce<Value>(orElse, ABSENT);
}

function isAssigned({ node, holders = [] }: ObjectValue, key: string): boolean {
  const variable = ts.findAncestor(node, ts.isVariableDeclaration);
  return [variable, ...holders.map((holder) => holder.node)].some(
    (declaration) =>
      declaration &&
      writesToProperty(
        declaration.getSourceFile(),
        key,
        (owner) => ts.isIdentifier(owner) && bindingOf(owner) === declaration,
      ).length,
  );
}

/** An option where it is seen to be given. Options that cannot be read are taken to hold headers and the like, as nearly all do. */
export function givenIn(evaluator: Evaluator, options: Value, key: string): Value {
  return each(options, (object) => {
    const value = memberOf(evaluator, object, key);
    const properties = object.kind === "object" ? object.node.properties : [];
    const property = properties.findLast((candidate) => nameOf(candidate) === key);
    // Unlike `undefined`, `null` overrides a default.
    if (property && valueOf(property)?.kind === ts.SyntaxKind.NullKeyword) return text();
    const isWritten = !!property || (object.kind === "object" && isAssigned(object, key));
    return each(value, (own) => (own.kind === "unknown" && !isWritten ? ABSENT : own));
  });
}

/** An option of a call, or else of its client. */
export function optionOf({ evaluator, defaults }: ClientCall, options: Value, key: string): Value {
  return orElse(givenIn(evaluator, options, key), () => fieldIn(evaluator, defaults, [key]));
}

/** What a call and its client each give for an option that adds up, such as `headers` or `hooks.beforeRequest`. */
export function allOf(
  { evaluator, defaults }: ClientCall,
  options: Value,
  ...keys: string[]
): Value[] {
  return [options, ...defaults].map((object) =>
    keys.reduce((owner, key) => givenIn(evaluator, owner, key), object),
  );
}

/** Whether a value describes a request, and is not its URL alone. */
export function isConfig(value: Value): boolean {
  return value.kind === "object" || value instanceof Fields;
}

/** The verb that a method such as `post` stands for. `client[method]` may be any. */
export function verbNamed(method: string | undefined): Value | undefined {
  if (method === HOLE) return ANY_VERB;
  const verb = verbOfMethod(method ?? "");
  return verb === undefined ? undefined : text({ text: verb });
}

export interface Form {
  readonly url: Value;
  readonly verb: Value;
  readonly options: Value;
}

/** `client(url, options)` or `client(config)`. */
export function plainForm(call: ClientCall, verbKeys = ["method"]): Form {
  const { evaluator, defaults } = call;
  const first = argumentAt(call, 0);
  const hasConfig = optionsOf(first).some(({ value }) => isConfig(value));
  const options = hasConfig
    ? each(first, (own) => (isConfig(own) ? own : argumentAt(call, 1)))
    : argumentAt(call, 1);
  const given = hasConfig ? [argumentAt(call, 1), options] : [options];
  return {
    url: each(first, (own) => (isConfig(own) ? fieldIn(evaluator, [own], URL_KEYS) : own)),
    verb: fieldIn(evaluator, [...given, ...defaults], verbKeys),
    options,
  };
}

/** The same, or `client.post(url, options)`. With `takesBody`, the body comes before the options. */
export function usualForm(call: ClientCall, { takesBody = false } = {}): Form | undefined {
  const { method } = call;
  if (method === undefined) return plainForm(call);
  const verb = verbNamed(method);
  if (!verb) return undefined;
  const index = takesBody && /^p/i.test(method) ? 2 : 1;
  const { url } = plainForm({ ...call, args: call.args.slice(0, 1), defaults: [] });
  return { url, verb, options: method === HOLE ? ABSENT : argumentAt(call, index) };
}

export interface ChainedCall {
  readonly name: string;
  readonly args: readonly Lazy[];
}

/** The methods that are called in a chain on a call's result, as `set` in `get(url).set(name, value)`. */
export function chainAfter({ evaluator, node, frame }: Invocation): ChainedCall[] {
  const chain: ChainedCall[] = [];
  let access = node.parent;
  while (
    ts.isPropertyAccessExpression(access) &&
    ts.isCallExpression(access.parent) &&
    access.parent.expression === access
  ) {
    chain.push({ name: access.name.text, args: argumentsOf(evaluator, access.parent, frame) });
    access = access.parent.parent;
  }
  return chain;
}
