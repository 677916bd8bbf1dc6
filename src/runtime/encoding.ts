import { percentEncode } from "./percent-encode.js";
import { fail } from "./url-error.js";

/** How deep the values handed to `stringifyQuery` may nest. A cyclic value hits the limit too. */
const MAX_DEPTH = 32;

/** Whether a value is an object of named values, which a date, a map or a promise is not. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return (
    typeof value === "object" &&
    Object.prototype.toString.call(value) === "[object Object]" &&
    typeof (value as { then?: unknown }).then !== "function"
  );
}

export function failValue(label: string, key: string, fault: string): never {
  fail("INVALID_VALUE", label, `cannot take "${key}": ${fault}.`);
}

/** The text of an object that has its own, such as a database id. */
function ownText(value: unknown): string | undefined {
  if (typeof value !== "object" || !value || Array.isArray(value)) return undefined;
  const { toString, then } = value as { toString?: unknown; then?: unknown };
  if (typeof toString !== "function" || typeof then === "function") return undefined;
  const text: unknown = toString.call(value);
  // Going by the result also knows the default of another realm, such as Jest's.
  return typeof text === "string" && text !== Object.prototype.toString.call(value)
    ? text
    : undefined;
}

/** Whether an object stands for named values rather than for one text. */
export function hasNamedValues(value: unknown): value is Record<string, unknown> {
  return (
    isRecord(value) && (typeof value.toQueryParams === "function" || ownText(value) === undefined)
  );
}

/** The named values that an object stands for. */
export function flatten(label: string, key: string, object: unknown): [string, unknown][] {
  const own =
    isRecord(object) && typeof object.toQueryParams === "function"
      ? (object as { toQueryParams(): unknown }).toQueryParams()
      : object;
  return hasNamedValues(own)
    ? Object.entries(own)
    : failValue(label, key, "it must be an object of named values");
}

/** A single value as text. */
export function toText(label: string, key: string, value: unknown): string {
  if (typeof value === "string") return value;
  if (Number.isFinite(value) || typeof value === "boolean" || typeof value === "bigint") {
    return String(value);
  }
  // Going by the tag also finds dates of another realm, such as Jest's.
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  return (
    (kind === "Date" ? (value as { toJSON(): string | null }).toJSON() : ownText(value)) ??
    failValue(
      label,
      key,
      kind === "Object" || kind === "Array"
        ? "it is nested, which only a query with stringifyQuery can be"
        : `this ${kind} has no text form`,
    )
  );
}

/** A single value as it stands in a URL. */
export function encode(label: string, key: string, value: unknown): string {
  if (typeof value === "number" && (value | 0) === value) return String(value);
  return (
    percentEncode(typeof value === "string" ? value : toText(label, key, value)) ??
    failValue(label, key, "it is malformed Unicode")
  );
}

/** Encodes the characters that cannot stand in a URL, and leaves its syntax and escapes alone. */
export function encodeUnsafe(text: string): string {
  return text.replace(/[^!$-;=?-[\]_a-z~]+/gu, (unsafe) => encode(text, unsafe, unsafe));
}

/** A checked copy of a query value for `stringifyQuery`, without its absent parts. */
export function toNested(label: string, key: string, value: unknown, depth = 0): unknown {
  if (depth > MAX_DEPTH) failValue(label, key, "it is cyclic or nested too deeply");
  const copy = (item: unknown): unknown => toNested(label, key, item, depth + 1);
  if (Array.isArray(value)) return value.filter((item) => item != null).map(copy);
  if (hasNamedValues(value)) {
    return Object.fromEntries(
      flatten(label, key, value).flatMap(([name, item]) =>
        item == null ? [] : [[name, copy(item)]],
      ),
    );
  }
  const text = toText(label, key, value);
  return typeof value === "object" ? text : value;
}
