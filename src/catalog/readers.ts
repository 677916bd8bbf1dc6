import type { Framework } from "./model.js";
import { nest } from "./nest/reader.js";
import { plain } from "./plain/reader.js";
import type { Conventions, Reader, Signs } from "./reader.js";

/** The readers of controllers. The first that takes a class reads it. */
export const FRAMEWORKS = { nest, plain };

/** The one list of readers. */
export const READERS: readonly Reader[] = [...Object.values(FRAMEWORKS)];

/** A pattern for text that has the sign of any reader. */
export function anySign(name: keyof Signs): RegExp {
  return new RegExp(READERS.flatMap(({ signs }) => signs[name]?.source ?? []).join("|"));
}

/** The kind of app that a framework's reader gives. */
export type AppOf<Name extends Framework> = ReturnType<
  (typeof FRAMEWORKS)[Name]["readTables"]
>[number];

export function conventionsOf(framework: Framework): Conventions {
  return FRAMEWORKS[framework].conventions;
}
