// The tests that code makes of a value, where the value is known.
import ts from "typescript";
import { HOLE } from "../text/pieces.js";
import { type StaticValue, UNKNOWN, stringOf } from "./static-value.js";

/** Whether a value comes from outside the source, as `process.env.PREFIX` does. */
export function isUnseen({ kind }: StaticValue): boolean {
  return kind === "unknown" || kind === "library";
}

/** Whether a value is a string with a part that is not known. */
export function isPartial(value: StaticValue): boolean {
  return !!stringOf(value)?.includes(HOLE);
}

export function primitive(value: string | number | boolean | undefined): StaticValue {
  return value === undefined ? UNKNOWN : { kind: "primitive", value };
}

export function truthOf(value: StaticValue): boolean | undefined {
  if (isUnseen(value) || stringOf(value) === HOLE) return undefined;
  return value.kind !== "primitive" || !!value.value;
}

export function typeOf(value: StaticValue): string | undefined {
  if (isUnseen(value)) return undefined;
  if (value.kind === "primitive") return typeof value.value;
  return value.kind === "function" || value.kind === "class" ? "function" : "object";
}

const EQUALITIES: ReadonlyMap<ts.SyntaxKind, { isStrict: boolean; ifEqual: boolean }> = new Map([
  [ts.SyntaxKind.EqualsEqualsEqualsToken, { isStrict: true, ifEqual: true }],
  [ts.SyntaxKind.ExclamationEqualsEqualsToken, { isStrict: true, ifEqual: false }],
  [ts.SyntaxKind.EqualsEqualsToken, { isStrict: false, ifEqual: true }],
  [ts.SyntaxKind.ExclamationEqualsToken, { isStrict: false, ifEqual: false }],
]);

/** The result of `===` and its kin. Absent for another operator, or where it is not known. */
export function compare(
  operator: ts.SyntaxKind,
  left: StaticValue,
  right: StaticValue,
): boolean | undefined {
  const equality = EQUALITIES.get(operator);
  if (!equality || [left, right].some((side) => isUnseen(side) || isPartial(side))) {
    return undefined;
  }
  const { isStrict, ifEqual } = equality;
  if (left.kind !== "primitive" || right.kind !== "primitive") {
    return left.kind === right.kind ? undefined : !ifEqual;
  }
  return (isStrict ? left.value === right.value : left.value == right.value) === ifEqual;
}
