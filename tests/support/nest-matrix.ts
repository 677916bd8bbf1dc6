import { inject } from "vitest";

declare module "vitest" {
  interface ProvidedContext {
    nestMatrix: [major: string, home: string][];
  }
}

/** The Nest versions that a `*.matrix.test.ts` runs on. `vitest.config.ts` lists them for each suite. */
export const NEST_MATRIX = inject("nestMatrix");
