/** Wraps a function without arguments so that it runs only once, when it is first called. */
export function once<Value extends object>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}
