// What a variable or parameter holds.
import ts from "typescript";
import { cached } from "../collections/cached.js";
import {
  codeOf,
  isAssignment,
  isConst,
  lastName,
  nameOf,
  parametersOf,
  unwrap,
} from "../syntax/nodes.js";
import { type Write, writesToProperty, writesToVariable } from "../syntax/scopes.js";
import { descendants } from "../syntax/walk.js";
import { HOLE } from "../text/pieces.js";
import type { Evaluator } from "./evaluator.js";
import { memberOf } from "./members.js";
import { instanceOf } from "./packages.js";
import { firstValue } from "./placeholders.js";
import { concat } from "./strings.js";
import {
  ABSENT,
  type Frame,
  type Value,
  anyOf,
  each,
  orElse,
  placeOf,
  text,
  unknownAt,
} from "./values.js";

export function frameOf(owner: ts.Node, innermost: Frame | undefined): Frame | undefined {
  let frame = innermost;
  while (frame && frame.owner !== owner) frame = frame.parent;
  return frame;
}

/** Fills in an unknown value from the type that its declaration names. */
export function typed(
  evaluator: Evaluator,
  value: Value,
  declaration: ts.Node & { readonly type?: ts.TypeNode | undefined },
): Value {
  const { type } = declaration;
  const named = type && ts.isUnionTypeNode(type) ? type.types[0] : type;
  if (!named || !ts.isTypeReferenceNode(named) || !ts.isIdentifier(named.typeName)) return value;
  const { typeName } = named;
  if (!evaluator.packages.mattersAsType(typeName.text)) return value;
  return each(value, (single) =>
    single.kind === "unknown"
      ? (instanceOf(
          evaluator,
          evaluator.evaluate(typeName, undefined),
          single.id || placeOf(declaration),
        ) ?? {
          ...single,
          origin: `${single.origin} ${typeName.text}`,
        })
      : single,
  );
}

/** What something that starts as `initial` may hold, given the writes to it, in whichever order they run. */
export function withWrites(
  evaluator: Evaluator,
  initial: Value,
  writes: readonly Write[],
  frame: Frame | undefined,
): Value {
  if (!writes.length) return initial;
  // The first value may never be used, so a fault in it alone is not laid to it.
  const first = each(initial, (value) =>
    value.kind === "text" && writes.some(({ isAppend }) => !isAppend)
      ? text(...value.pieces.map((piece) => ({ ...piece, mayBeUnused: true })))
      : value,
  );
  const values = initial === ABSENT ? [] : [first];
  let tail: ts.Expression | undefined;
  for (const { target, value, isAppend } of writes) {
    if (isAppend) {
      if (!/^["'`][?&#]/.test(value?.getText() ?? "")) tail = value;
    } else if (!value) values.push(unknownAt(target));
    else values.push(evaluator.rewritten(target, first, () => evaluator.evaluate(value, frame)));
  }
  const all = anyOf(values);
  if (!tail) return all;
  const rest = text({ text: HOLE, code: codeOf(tail), source: placeOf(tail), maySpan: true });
  return each(all, (value) => (value.kind === "text" ? concat([value, rest]) : value));
}

/** The same for a parameter or its property. One write that always runs tidies it, as in `path = base + path`. */
export function afterWrites(
  evaluator: Evaluator,
  parameter: ts.ParameterDeclaration,
  initial: Value,
  writes: readonly Write[],
  frame: Frame | undefined,
): Value {
  const [only, ...others] = writes;
  const statement = only && ts.findAncestor(only.target, ts.isStatement);
  const isAlwaysRewritten =
    only?.value &&
    !only.isAppend &&
    !others.length &&
    statement === only.target.parent.parent &&
    statement.parent.parent === parameter.parent;
  return isAlwaysRewritten
    ? evaluator.rewritten(only.target, initial, () => evaluator.evaluate(only.value, frame))
    : withWrites(evaluator, initial, writes, frame);
}

/** The names whose properties a function assigns to. */
const changedIn = cached(
  (node: ts.Node): ReadonlySet<string | undefined> =>
    new Set(
      descendants(node, isAssignment).map(({ left }) =>
        ts.isPropertyAccessExpression(left) ? lastName(unwrap(left.expression)) : "",
      ),
    ),
);

function heldBy(node: ts.ParameterDeclaration, value: Value, frame: Frame | undefined): Value {
  return each(value, (single) =>
    single.kind === "object" && changedIn(node.parent).has(nameOf(node))
      ? { ...single, holders: [...(single.holders ?? []), { kind: "parameter", node, frame }] }
      : single,
  );
}

function argumentFor(
  evaluator: Evaluator,
  node: ts.ParameterDeclaration,
  frame: Frame | undefined,
): Value {
  const args = frameOf(node.parent, frame)?.args;
  if (!args) return unknownAt(node);
  const index = parametersOf(node.parent).indexOf(node);
  if (node.dotDotDotToken) return { kind: "list", items: args.slice(index) };
  return orElse(args[index]?.() ?? ABSENT, () => evaluator.evaluate(node.initializer, frame));
}

function destructured(
  evaluator: Evaluator,
  node: ts.BindingElement,
  frame: Frame | undefined,
): Value {
  const pattern = node.parent;
  const whole = evaluator.declared(pattern.parent, frame);
  const isObject = ts.isObjectBindingPattern(pattern);
  if (node.dotDotDotToken) return isObject ? whole : unknownAt(node);
  const key = isObject
    ? nameOf({ name: node.propertyName ?? node.name })
    : String(pattern.elements.indexOf(node));
  if (key === undefined) return unknownAt(node);
  return orElse(memberOf(evaluator, whole, key), () => evaluator.evaluate(node.initializer, frame));
}

export type Variable = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;

/** Whether a list or a URL object is changed in place after it is made. */
function isMutated(node: Variable, name: string, value: Value): boolean {
  const file = node.getSourceFile();
  if (value.kind === "list") {
    return descendants(
      ts.findAncestor(node, ts.isBlock) ?? file,
      ts.isPropertyAccessExpression,
    ).some(
      (access) =>
        /^(push|unshift|splice)$/.test(access.name.text) && access.expression.getText() === name,
    );
  }
  return (
    value.kind === "text" &&
    writesToProperty(file, "pathname", (owner) => owner.getText() === name).length > 0
  );
}

export function variableValue(
  evaluator: Evaluator,
  node: Variable,
  frame: Frame | undefined,
): Value {
  let initial: Value;
  if (ts.isParameter(node)) initial = heldBy(node, argumentFor(evaluator, node, frame), frame);
  else if (ts.isBindingElement(node)) initial = destructured(evaluator, node, frame);
  else initial = firstValue(evaluator.evaluate(node.initializer, frame), node);

  const name = nameOf(node) ?? "";
  const writes = isConst(node) ? [] : writesToVariable(node);
  const value = ts.isParameter(node)
    ? afterWrites(evaluator, node, initial, writes, frame)
    : withWrites(evaluator, initial, writes, frame);
  const isUnset = ts.isVariableDeclaration(node) && !node.initializer && value === ABSENT;
  return typed(evaluator, isUnset || isMutated(node, name, value) ? unknownAt(node) : value, node);
}
