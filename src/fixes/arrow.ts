// Writes the arrow of a typed call.
import { isTypeFlagSet } from "ts-api-utils";
import ts from "typescript";
import type { Action, Parameter } from "../catalog/model.js";
import { type Slot, slotsOf, typeOfParameter } from "../catalog/slots.js";
import { canMoveIntoArrow } from "../edits/arrow-safety.js";
import { freeName, visibleDeclaration } from "../edits/names-in-file.js";
import { objectLiteral, propertyAccess } from "../edits/style.js";
import type { Project } from "../program/project.js";
import { kindsOf, membersOf } from "../program/types.js";
import { isPure, nameOf } from "../syntax/nodes.js";
import { occurrences } from "../syntax/scopes.js";

/** A value for a typed call. */
export interface WrittenValue {
  readonly key: string;
  readonly text: string;
  readonly type: ts.Type;
  /** The user's expressions within `text`. */
  readonly nodes: readonly ts.Expression[];
  /** Where in the URL it must end up, if that is known. */
  readonly source?: "path" | "query" | undefined;
}

function parameterName(
  project: Project,
  site: ts.Node,
  preferred: readonly string[],
  values: readonly WrittenValue[],
): string {
  const isUsed = (name: string): boolean =>
    values.some(({ nodes }) =>
      nodes.some((node) =>
        node
          .getText()
          .split(/[^$\p{IDC}]+/u)
          .includes(name),
      ),
    );
  // A global that the file does not use, such as lodash's `_`, may be shadowed.
  const isOwn = (name: string): boolean =>
    occurrences(site.getSourceFile(), name).length > 0 &&
    visibleDeclaration(project, site, name)?.getSourceFile() === site.getSourceFile();
  return freeName(preferred, (name) => isOwn(name) || isUsed(name));
}

/** `(c) => c.show`, for the form with named values. */
export function referenceArrow(project: Project, site: ts.Node, action: Action): string {
  const name = parameterName(project, site, ["c", "ctrl"], []);
  return `(${name}) => ${name}${propertyAccess(site.getSourceFile(), action.method)}`;
}

/** Whether tsc and `no-unsafe-argument` accept a value for a slot, and the runtime sends it as it would by name. */
function fits(
  { checker }: Project,
  value: WrittenValue,
  { parameter, type, isProperty, property }: Slot,
): boolean {
  const kinds = kindsOf(checker, value.type);
  const isScalar = !kinds.has("unknown") && !kinds.has("object") && !kinds.has("unwritable");
  const isSentThere = !parameter.source || !value.source || parameter.source === value.source;
  // A bare number for an enum compiles, but fails `no-unsafe-enum-assignment`.
  const isEnum = (side: ts.Type): boolean =>
    membersOf(checker, side).some((member) => isTypeFlagSet(member, ts.TypeFlags.EnumLike));
  return (
    isScalar &&
    (!isEnum(type) || isEnum(value.type)) &&
    isSentThere &&
    !parameter.isRest &&
    !parameter.isConverted &&
    property === undefined &&
    (isProperty || parameter.isNameSafe) &&
    checker.isTypeAssignableTo(value.type, type)
  );
}

/** Whether an object of just these values is a whole argument for an object parameter. */
function fillsObject(
  project: Project,
  action: Action,
  parameter: Parameter,
  values: readonly WrittenValue[],
): boolean {
  const type = typeOfParameter(project, action, parameter).getNonNullableType();
  // A literal for a class fails `no-unsafe-class-instance-assignment`.
  return (
    !type.isUnion() &&
    !type.isClass() &&
    type
      .getProperties()
      .every(
        ({ flags, name }) =>
          flags & ts.SymbolFlags.Optional || values.some(({ key }) => key === name),
      )
  );
}

function isSimpleSignature({ node, method }: Action): boolean {
  return (
    !node.typeParameters &&
    (node.parent as ts.ClassLikeDeclaration).members.filter((member) => nameOf(member) === method)
      .length === 1
  );
}

/** Whether moving values about could change what they are. */
export function hasOrderedEffects(nodes: readonly ts.Expression[]): boolean {
  const variable = nodes.filter((node) => !ts.isLiteralExpression(node));
  return variable.length > 1 && !variable.every(isPure);
}

/** `(c) => c.show(42)`, if passing the values as arguments is the same as passing them by name. */
export function callArrow(
  project: Project,
  site: ts.Node,
  action: Action,
  values: readonly WrittenValue[],
): string | undefined {
  const { byKey } = slotsOf(project, action);
  const groups = action.parameters.map((): WrittenValue[] => []);
  let objects = 0;
  for (const value of values) {
    const slot = byKey.get(value.key);
    if (
      !slot ||
      !fits(project, value, slot) ||
      !value.nodes.every((node) => canMoveIntoArrow(project, node))
    ) {
      return undefined;
    }
    groups[action.parameters.indexOf(slot.parameter)]?.push(value);
  }
  const isReordered = groups.flat().some((value, index) => value !== values[index]);
  if (
    !isSimpleSignature(action) ||
    (isReordered && hasOrderedEffects(values.flatMap(({ nodes }) => nodes)))
  ) {
    return undefined;
  }

  const file = site.getSourceFile();
  const skip = parameterName(project, site, ["_", "skip"], values);
  const count =
    action.parameters.findLastIndex(
      ({ isOptional }, index) => !isOptional || !!groups[index]?.length,
    ) + 1;
  const texts: string[] = [];
  for (const [index, parameter] of action.parameters.slice(0, count).entries()) {
    const group = groups[index] ?? [];
    const [first] = group;
    // By name, an object's keys come last in the query, so as an argument it must too.
    if (first && objects) return undefined;
    if (first && byKey.get(first.key)?.isProperty) {
      if (!fillsObject(project, action, parameter, group)) return undefined;
      if (parameter.source !== "path") objects++;
      texts.push(objectLiteral(file, group));
    } else if (group.length > 1) {
      return undefined;
    } else {
      texts.push(
        first?.text ??
          (parameter.isOptional && parameter.source !== "injected" ? "undefined" : skip),
      );
    }
  }

  // A row of placeholders is harder to read than names.
  if (texts.filter((text) => text === skip).length > 1) return undefined;
  const name = parameterName(project, site, ["c", "ctrl"], values);
  return `(${texts.includes(skip) ? `${name}, ${skip}` : name}) => ${name}${propertyAccess(file, action.method)}(${texts.join(", ")})`;
}
