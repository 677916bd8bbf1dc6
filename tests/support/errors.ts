import { UrlError } from "../../src/runtime/index.js";

/** The `UrlError` that a function must throw. */
export function urlErrorOf(build: () => unknown): UrlError {
  let result: unknown;
  try {
    result = build();
  } catch (error) {
    if (error instanceof UrlError) return error;
    throw error;
  }
  throw new Error(`Expected a UrlError, but got ${JSON.stringify(result)}.`);
}
