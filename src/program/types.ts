import { isTypeFlagSet, unionConstituents } from "ts-api-utils";
import ts from "typescript";

/** A union with more members than this counts as unknown. */
const MAX_UNION_SIZE = 256;

/** What a type is, as far as a URL goes. */
export type ValueKind =
  | "string"
  | "number"
  | "boolean"
  | "date"
  | "array"
  | "object"
  | "absent"
  | "unwritable"
  | "unknown";

/** The members of a union, with type parameters standing for their constraints. */
export function membersOf(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  const members = unionConstituents(checker.getBaseConstraintOfType(type) ?? type);
  return members.length > MAX_UNION_SIZE ? [checker.getAnyType()] : members;
}

export function kindOf(checker: ts.TypeChecker, type: ts.Type): ValueKind {
  // A branded primitive is an intersection.
  const has = (flags: ts.TypeFlags): boolean =>
    (type.isIntersection() ? type.types : [type]).some((part) => isTypeFlagSet(part, flags));
  if (has(ts.TypeFlags.StringLike)) return "string";
  if (has(ts.TypeFlags.NumberLike | ts.TypeFlags.BigIntLike)) return "number";
  if (has(ts.TypeFlags.BooleanLike)) return "boolean";
  if (has(ts.TypeFlags.Null | ts.TypeFlags.VoidLike)) return "absent";
  if (has(ts.TypeFlags.ESSymbolLike)) return "unwritable";
  if (!has(ts.TypeFlags.Object)) return "unknown";
  if (type.getSymbol()?.name === "Date") return "date";
  if (checker.isArrayType(type) || checker.isTupleType(type)) return "array";
  if (type.getCallSignatures().length || type.getProperty("then")) return "unwritable";
  // `{}` admits primitives too.
  return type.getProperties().length || type.getStringIndexType() ? "object" : "unknown";
}

export function kindsOf(checker: ts.TypeChecker, type: ts.Type): Set<ValueKind> {
  return new Set(membersOf(checker, type).map((member) => kindOf(checker, member)));
}

/** A literal type's value as it would stand in a URL. */
export function literalText(checker: ts.TypeChecker, type: ts.Type): string | undefined {
  if (type.isStringLiteral() || type.isNumberLiteral()) return String(type.value);
  return isTypeFlagSet(type, ts.TypeFlags.BooleanLiteral) ? checker.typeToString(type) : undefined;
}

/** The item types of an array or tuple. */
export function itemTypes(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  const item = checker.getIndexTypeOfType(type, ts.IndexKind.Number);
  return item ? membersOf(checker, item) : [];
}

/**
 * The type of a value in an object literal. For `{ id }`, tsc would resolve the
 * whole call around it; a declared type that cannot be narrowed spares that.
 */
export function typeOfValue(checker: ts.TypeChecker, node: ts.Node): ts.Type {
  const symbol = ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : undefined;
  const declared = symbol && checker.getTypeOfSymbol(symbol);
  const isFinal =
    declared &&
    !declared.isUnion() &&
    isTypeFlagSet(declared, ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike);
  return isFinal ? declared : checker.getTypeAtLocation(node);
}
