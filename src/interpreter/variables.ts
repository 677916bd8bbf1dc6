// What a variable or parameter holds.
import ts from "typescript";
import { codeOf, isConst, nameOf, parametersOf } from "../syntax/nodes.js";
import { type Write, writesToProperty, writesToVariable } from "../syntax/scopes.js";
import { descendants } from "../syntax/walk.js";
import { HOLE } from "../text/pieces.js";
import type { Evaluator } from "./evaluator.js";
import { memberOf } from "./members.js";
import { instanceOf } from "./packages.js";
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
  if (ts.isParameter(node)) initial = argumentFor(evaluator, node, frame);
  else if (ts.isBindingElement(node)) initial = destructured(evaluator, node, frame);
  else initial = evaluator.evaluate(node.initializer, frame);

  const name = nameOf(node) ?? "";
  const writes = isConst(node) ? [] : writesToVariable(node);
  // A parameter that is written to is being tidied, as in `path = base + path`.
  const [only, ...others] = ts.isParameter(node) ? writes : [];
  const isAlwaysRewritten =
    only?.value &&
    !only.isAppend &&
    !others.length &&
    only.target.parent.parent.parent.parent === node.parent;
  const value = isAlwaysRewritten
    ? evaluator.rewritten(only.target, initial, () => evaluator.evaluate(only.value, frame))
    : withWrites(evaluator, initial, writes, frame);
  const isUnset = ts.isVariableDeclaration(node) && !node.initializer && value === ABSENT;
  return typed(evaluator, isUnset || isMutated(node, name, value) ? unknownAt(node) : value, node);
}
