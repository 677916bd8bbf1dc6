// Tells whether options that a function gives have changed. Functions in them count as equal.

/** A deep copy, which later changes to the original leave alone. */
export function snapshot<Data>(data: Data): Data {
  if (typeof data !== "object" || !data) return data;
  if (Array.isArray(data)) return data.map(snapshot) as Data;
  return Object.fromEntries(
    Object.entries(data).map(([key, value]) => [key, snapshot(value)]),
  ) as Data;
}

export function isUnchanged(before: unknown, now: unknown): boolean {
  if (before === now) return true;
  if (typeof before !== "object" || typeof now !== "object" || !before || !now) {
    return typeof before === "function" && typeof now === "function";
  }
  if (Array.isArray(before) && Array.isArray(now)) {
    return (
      before.length === now.length && before.every((item, index) => isUnchanged(item, now[index]))
    );
  }
  const keys = Object.keys(now);
  return (
    keys.length === Object.keys(before).length &&
    keys.every(
      (key) => key in before && isUnchanged(Reflect.get(before, key), Reflect.get(now, key)),
    )
  );
}
