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

/** The named values that an object stands for. */
export function flatten(label: string, key: string, object: unknown): [string, unknown][] {
  const own =
    isRecord(object) && typeof object.toQueryParams === "function"
      ? (object as { toQueryParams(): unknown }).toQueryParams()
      : object;
  // A class with its own text form, such as a database id, is one value.
  const text =
    (Object.getPrototypeOf(own ?? 0) as object | null)?.toString.call(own) ?? "[object Object]";
  return isRecord(own) && text === "[object Object]"
    ? Object.entries(own)
    : failValue(label, key, "it must be text, a number or an object of named values");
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
    (kind === "Date" && (value as Date).toJSON()) ||
    failValue(
      label,
      key,
      kind === "Object" || kind === "Array"
        ? "it is nested, which only a query with stringifyQuery can be"
        : `this ${kind} has no text form`,
    )
  );
}

/** Whether text is only letters, digits and hyphens. A loop beats a regular expression on short text. */
function isPlain(text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const letter = code | 32;
    if (!((letter > 96 && letter < 123) || (code > 47 && code < 58) || code === 45)) return false;
  }
  return true;
}

/** A single value as it stands in a URL. */
export function encode(label: string, key: string, value: unknown): string {
  if (Number.isSafeInteger(value)) return String(value);
  const text = toText(label, key, value);
  if (isPlain(text)) return text;
  try {
    return encodeURIComponent(text);
  } catch {
    failValue(label, key, "it is malformed Unicode");
  }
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
  if (isRecord(value)) {
    return Object.fromEntries(
      flatten(label, key, value).flatMap(([name, item]) =>
        item == null ? [] : [[name, copy(item)]],
      ),
    );
  }
  const text = toText(label, key, value);
  return typeof value === "object" ? text : value;
}
