import { isTypeFlagSet } from "ts-api-utils";
import ts from "typescript";
import { cached } from "../collections/cached.js";
import type { Project } from "../program/project.js";
import {
  type ValueKind,
  itemTypes,
  kindOf,
  kindsOf,
  literalText,
  membersOf,
} from "../program/types.js";
import type { Action, Parameter } from "./model.js";
import { hasUnreadBase, isFromServer, keyOfProperty } from "./object-parameters.js";

/** A key that an action takes: a parameter, or a property of an object parameter. */
export interface Slot {
  readonly key: string;
  readonly type: ts.Type;
  readonly parameter: Parameter;
  readonly isProperty: boolean;
  /** The name of the property that it fills, where that is not the key. */
  readonly property?: string | undefined;
  readonly isOptional: boolean;
}

export interface Slots {
  readonly byKey: ReadonlyMap<string, Slot>;
  /** Whether it may take other keys too. */
  readonly isOpen: boolean;
  /** For each property that is filled from another key than its name, that key. */
  readonly renamed: ReadonlyMap<string, string>;
  /** Whether it is handed the request, or something else that it could read any key from. */
  readonly readsRequest: boolean;
}

const SCALARS: readonly ValueKind[] = ["string", "number", "boolean", "date", "array"];

/** Whether a parameter takes a value of its own, not an object of values or something outside the URL. */
export function takesScalar({ checker }: Project, parameter: Parameter): boolean {
  const kinds = kindsOf(checker, checker.getTypeAtLocation(parameter.node));
  return SCALARS.some((kind) => kinds.has(kind));
}

/** The type of a parameter as seen on the controller, where a generic base's is filled in. */
export function typeOfParameter(
  { checker }: Project,
  action: Action,
  parameter: Parameter,
): ts.Type {
  const { controller, node } = action;
  const method =
    node.parent === controller.node
      ? undefined
      : checker.getTypeAtLocation(controller.node).getProperty(action.method);
  const symbol =
    method &&
    checker.getTypeOfSymbol(method).getCallSignatures()[0]?.parameters[
      action.parameters.indexOf(parameter)
    ];
  return symbol ? checker.getTypeOfSymbol(symbol) : checker.getTypeAtLocation(parameter.node);
}

/** Whether a type admits keys other than its properties. */
function isLoose(checker: ts.TypeChecker, type: ts.Type): boolean {
  const kind = kindOf(checker, type);
  return (
    kind === "unknown" ||
    (kind === "object" &&
      (!!(type.getStringIndexType() ?? type.getProperty("toQueryParams")) ||
        hasUnreadBase(checker, type)))
  );
}

/** The slots of an object's properties. One is absent where its key cannot be read. */
function propertySlots(
  project: Project,
  parameter: Parameter,
  type: ts.Type,
): (Slot | undefined)[] {
  const { checker } = project;
  // Only a framework that binds the parameter makes an instance of its class.
  const isInstance = !!parameter.source && !!type.getSymbol()?.declarations?.some(ts.isClassLike);
  return (kindOf(checker, type) === "object" ? type.getProperties() : []).map((property) => {
    const key = isInstance ? keyOfProperty(project, property) : property.name;
    if (key === undefined) return undefined;
    return {
      key,
      type: checker.getTypeOfSymbol(property),
      parameter,
      isProperty: true,
      property: key === property.name ? undefined : property.name,
      isOptional: true,
    };
  });
}

function readSlots(project: Project, action: Action): Slots {
  const { checker } = project;
  const byKey = new Map<string, Slot>();
  let isOpen = action.hasUnknownKeys;
  let fromServer = 0;
  for (const parameter of action.parameters) {
    const { name, source, isOptional } = parameter;
    if (source === "injected") continue;
    const type = typeOfParameter(project, action, parameter);
    if (!source && name !== "id" && isFromServer(project, type.getNonNullableType())) {
      fromServer++;
      continue;
    }
    if (name !== undefined) {
      byKey.set(name, { key: name, type, parameter, isProperty: false, isOptional });
    }
    if (source && name !== undefined) continue;

    for (const member of membersOf(checker, type)) {
      // An `id` of any type is one value, and the route says what `@Param()` holds.
      isOpen ||= source !== "path" && name !== "id" && isLoose(checker, member);
      for (const slot of propertySlots(project, parameter, member)) {
        if (!slot) isOpen = true;
        else if (!byKey.has(slot.key)) byKey.set(slot.key, slot);
      }
    }
  }
  const renamed = [...byKey.values()].flatMap(({ key, property }) =>
    property === undefined || byKey.has(property) ? [] : [[property, key] as const],
  );
  return {
    byKey,
    // A handler that takes nothing but the request names its keys only in its body.
    isOpen: isOpen || (fromServer > 0 && fromServer === action.parameters.length),
    renamed: new Map(renamed),
    readsRequest: fromServer > 0 || action.parameters.some(({ source }) => source === "injected"),
  };
}

const slotsByProject = cached((project: Project) =>
  cached((action: Action) => readSlots(project, action)),
);

export function slotsOf(project: Project, action: Action): Slots {
  return slotsByProject(project)(action);
}

/** A type's members, with an array standing for its items: a lone value and a one-item array are sent alike. */
function scalarsOf(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  return membersOf(checker, type)
    .flatMap((member) =>
      kindOf(checker, member) === "array" ? itemTypes(checker, member) : member,
    )
    .filter(
      (member) =>
        kindOf(checker, member) !== "absent" && !isTypeFlagSet(member, ts.TypeFlags.Never),
    );
}

function couldRead(checker: ts.TypeChecker, value: ts.Type, target: ts.Type): boolean {
  const [from, to] = [kindOf(checker, value), kindOf(checker, target)];
  if (![from, to].every((kind) => kind !== "array" && SCALARS.includes(kind))) return true;
  const text = literalText(checker, value);
  const expected = literalText(checker, target);
  if (text === undefined) {
    return from !== "date" || to === "date" || (to === "string" && expected === undefined);
  }
  if (expected !== undefined) return text === expected || (to === "boolean" && /^[01]$/.test(text));
  if (to === "number") return text.trim() !== "" && Number.isFinite(Number(text));
  return to !== "date" || from === "number" || !Number.isNaN(Date.parse(text));
}

/** Whether no value of a type, once it is text in a URL, could be read as the slot's type. */
export function cannotBind({ checker }: Project, type: ts.Type, slot: Slot): boolean {
  const [values = [], targets = []] = [type, slot.type].map((side) => scalarsOf(checker, side));
  return (
    !slot.parameter.isConverted &&
    values.length > 0 &&
    targets.length > 0 &&
    !values.some((value) => targets.some((target) => couldRead(checker, value, target)))
  );
}
