import type { FrameworkReader } from "./framework-reader.js";
import { nest } from "./nest/framework.js";
import { plain } from "./plain/framework.js";

/** The one list of frameworks. The first that takes a class reads it. */
export const FRAMEWORKS = { nest, plain };

export const READERS: readonly FrameworkReader[] = Object.values(FRAMEWORKS);

/** A pattern for text that has the sign of any framework. */
export function anySign(signOf: (reader: FrameworkReader) => RegExp, flags?: string): RegExp {
  return new RegExp(READERS.map((reader) => signOf(reader).source).join("|"), flags);
}

export type Framework = keyof typeof FRAMEWORKS;

/** The kind of app that a framework's reader gives. */
export type AppOf<Name extends Framework> = ReturnType<
  (typeof FRAMEWORKS)[Name]["readApps"]
>[number];
