// The properties of objects, classes and their instances.
import ts from "typescript";
import { contains, hasFlag, nameOf, valueOf } from "../syntax/nodes.js";
import { bindingOf, writesToProperty } from "../syntax/scopes.js";
import { isPathName } from "../text/name-hints.js";
import type { Evaluator } from "./evaluator.js";
import { argumentsOf, resultOf } from "./invocation.js";
import { exportOf } from "./modules.js";
import { unknownMember } from "./packages.js";
import { isFilledLater, isTopLevel, sharedValue } from "./placeholders.js";
import {
  ABSENT,
  type ClassValue,
  type Frame,
  type Instance,
  type ObjectValue,
  type Value,
  anyOf,
  each,
  orElse,
  placeOf,
  stringOf,
  unknown,
  unknownAt,
} from "./values.js";
import { afterWrites, typed, withWrites } from "./variables.js";

const MAX_BASES = 10;

function methodValue(evaluator: Evaluator, node: ts.Node, frame: Frame): Value | undefined {
  if (ts.isMethodDeclaration(node)) return { kind: "function", node, frame };
  return ts.isGetAccessor(node)
    ? resultOf(evaluator, { kind: "function", node, frame }, [])
    : undefined;
}

/** Whether an object is a variable's value or a part of that, and not an argument on the way. */
function isHeldBy(variable: ts.Node | undefined, node: ts.Node): boolean {
  return (
    ts.findAncestor(node, (outer) => outer === variable || ts.isCallExpression(outer)) === variable
  );
}

function objectMember(evaluator: Evaluator, object: ObjectValue, name: string): Value {
  const { node } = object;
  const frame = { owner: node, self: object, parent: object.frame };
  const keyOf = (property: ts.ObjectLiteralElement): string | undefined =>
    property.name && ts.isComputedPropertyName(property.name)
      ? stringOf(evaluator.evaluate(property.name.expression, object.frame))
      : nameOf(property);
  const before = (end: number): Value => {
    const index = node.properties.findLastIndex(
      (property, at) => at < end && (ts.isSpreadAssignment(property) || keyOf(property) === name),
    );
    const property = node.properties[index];
    if (!property) return ABSENT;
    if (!ts.isSpreadAssignment(property)) {
      return (
        methodValue(evaluator, property, frame) ?? evaluator.evaluate(valueOf(property), frame)
      );
    }
    return each(
      memberOf(evaluator, evaluator.evaluate(property.expression, frame), name),
      (own) => {
        if (own.kind === "absent") return before(index);
        // What an unknown object may not have, an earlier property gives.
        return own.kind === "unknown" ? anyOf([own, orElse(before(index), () => own)]) : own;
      },
    );
  };
  const variable = ts.findAncestor(node, ts.isVariableDeclaration);
  const writes = writesToProperty(
    node.getSourceFile(),
    name,
    (owner) => !!variable && ts.isIdentifier(owner) && bindingOf(owner) === variable,
  );
  const written = withWrites(evaluator, before(Infinity), writes, object.frame);
  const filled = (): Value => unknown(`${placeOf(node)}.${name}`);
  const own = isFilledLater(node)
    ? anyOf([orElse(written, filled), ...(written === ABSENT ? [] : [filled()])])
    : written;
  const isSetting = !!variable && isTopLevel(node) && isPathName(name);
  const property = isSetting ? node.properties.find((item) => nameOf(item) === name) : undefined;
  return (object.holders ?? []).reduce(
    (value, holder) => {
      const later = writesToProperty(
        holder.node.getSourceFile(),
        name,
        (owner) => ts.isIdentifier(owner) && bindingOf(owner) === holder.node,
      );
      return afterWrites(evaluator, holder.node, value, later, holder.frame);
    },
    property && isHeldBy(variable, node) ? sharedValue(own, property) : own,
  );
}

function baseOf(evaluator: Evaluator, { node, frame }: ClassValue | Instance): Value {
  const clause = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  return evaluator.evaluate(clause?.types[0]?.expression, frame);
}

function constructorOf(node: ts.ClassLikeDeclaration): ts.ConstructorDeclaration | undefined {
  return node.members.findLast(ts.isConstructorDeclaration);
}

/** The frame of one class's own code, on an instance of it or of a subclass. */
function frameIn(part: Instance, self: Instance): Frame {
  const inClass = { owner: part.node, self, parent: part.frame };
  const owner = constructorOf(part.node);
  return owner ? { owner, args: part.args, parent: inClass } : inClass;
}

/** The part of an instance that its base class makes, with the arguments of `super`. */
function basePart(evaluator: Evaluator, part: Instance, self: Instance): Value {
  const base = baseOf(evaluator, part);
  if (base.kind !== "class") return base;
  const call = constructorOf(part.node)
    ?.body?.statements.flatMap((node) => (ts.isExpressionStatement(node) ? node.expression : []))
    .filter(ts.isCallExpression)
    .find(({ expression }) => expression.kind === ts.SyntaxKind.SuperKeyword);
  const args = call ? argumentsOf(evaluator, call, frameIn(part, self)) : part.args;
  return { ...base, kind: "instance", args };
}

function ownMember(
  evaluator: Evaluator,
  part: Instance,
  self: Instance,
  name: string,
): Value | undefined {
  const { node } = part;
  const frame = frameIn(part, self);
  const member = node.members.findLast(
    (candidate) =>
      nameOf(candidate) === name &&
      !ts.isSetAccessor(candidate) &&
      !hasFlag(candidate, ts.ModifierFlags.Static),
  );
  if (member && !ts.isPropertyDeclaration(member)) return methodValue(evaluator, member, frame);

  const parameter = constructorOf(node)?.parameters.find(
    (candidate) =>
      nameOf(candidate) === name && ts.isParameterPropertyDeclaration(candidate, candidate.parent),
  );
  const writes = writesToProperty(
    node.getSourceFile(),
    name,
    (owner) => owner.kind === ts.SyntaxKind.ThisKeyword && contains(node, owner),
  );
  const declaration = member ?? parameter;
  if (!declaration && !writes.length) return undefined;
  const initial = parameter
    ? evaluator.declared(parameter, frame)
    : evaluator.evaluate(member?.initializer, frame);
  const value = withWrites(evaluator, initial, writes, frame);
  const isGiven = !!parameter && !!part.args;
  // A text in an abstract class is there for a subclass to replace.
  const isPlaceholder =
    self.maybeSubclass &&
    value.kind === "text" &&
    hasFlag(self.node, ts.ModifierFlags.Abstract) &&
    !(member && hasFlag(member, ts.ModifierFlags.Private));
  if (!declaration) return sharedValue(value, writes[0]?.target ?? node);
  return typed(
    evaluator,
    isPlaceholder || value === ABSENT
      ? unknownAt(declaration)
      : isGiven
        ? value
        : sharedValue(value, declaration),
    declaration,
  );
}

/** A member of an instance; with `from`, one that the bases of that class give. */
export function instanceMember(
  evaluator: Evaluator,
  self: Instance,
  name: string,
  from?: ts.Node,
): Value {
  let part: Value = self;
  let isSkipping = !!from;
  for (let count = 0; part.kind === "instance" && count < MAX_BASES; count++) {
    const value = isSkipping ? undefined : ownMember(evaluator, part, self, name);
    if (value) return value;
    isSkipping &&= part.node !== from;
    part = basePart(evaluator, part, self);
  }
  return unknown(`${placeOf(self.node)}.${name}`);
}

function staticMember(evaluator: Evaluator, owner: ClassValue, name: string): Value {
  const { node } = owner;
  const member = node.members.findLast(
    (candidate) => nameOf(candidate) === name && hasFlag(candidate, ts.ModifierFlags.Static),
  );
  const missing = unknown(`${placeOf(node)}.${name}`);
  if (!member) return missing;
  const frame = { owner: node, self: owner, parent: owner.frame };
  if (!ts.isPropertyDeclaration(member)) return methodValue(evaluator, member, frame) ?? missing;
  const writes = writesToProperty(node.getSourceFile(), name, (target) =>
    ts.isIdentifier(target) ? bindingOf(target) === node : contains(node, target),
  );
  const value = withWrites(evaluator, evaluator.evaluate(member.initializer, frame), writes, frame);
  return typed(evaluator, value === ABSENT ? missing : sharedValue(value, member), member);
}

export function memberOf(evaluator: Evaluator, value: Value, name: string): Value {
  return each(value, (owner) => {
    switch (owner.kind) {
      case "object":
        return evaluator.bounded(() => objectMember(evaluator, owner, name));
      case "instance":
        return instanceMember(evaluator, owner, name);
      case "class":
        return staticMember(evaluator, owner, name);
      case "module":
        return exportOf(evaluator, owner.fileName, name);
      case "enum": {
        const initializer = owner.node.members.find((item) => nameOf(item) === name)?.initializer;
        return initializer ? evaluator.evaluate(initializer, undefined) : unknownAt(owner.node);
      }
      case "list":
        return /^\d+$/.test(name) ? (owner.items[Number(name)]?.() ?? ABSENT) : unknown("");
      case "native":
        return owner.member(name);
      case "text":
        return name === "href" ? owner : unknown("");
      case "function":
        return unknown(`${placeOf(owner.node)}.${name}`);
      case "unknown":
        return unknownMember(evaluator, owner, name);
      case "absent":
        return owner;
    }
  });
}
