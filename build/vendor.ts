import { createRequire } from "node:module";
import type { Rolldown } from "tsdown";

/** What only views need, by the name of the file that each is built into. */
const LIBRARIES = {
  "plugin-kit": "@eslint/plugin-kit",
  htmlparser2: "htmlparser2",
  "pug-lexer": "pug-lexer",
};

const { resolve } = createRequire(import.meta.url);

export const vendorEntries = Object.fromEntries(
  Object.entries(LIBRARIES).map(([file, name]) => [file, resolve(name)]),
);

/** Points our `require` calls for those libraries at their files in `folder`, so they still load on first use. */
export function requireFromVendor(folder: string): Rolldown.Plugin {
  return {
    name: "require-from-vendor",
    transform: {
      filter: { id: { exclude: /node_modules/ }, code: "createRequire" },
      handler: (code) =>
        Object.entries(LIBRARIES).reduce(
          (text, [file, name]) =>
            text.replaceAll(`require("${name}")`, `require("${folder}/${file}.cjs")`),
          code,
        ),
    },
  };
}
