import { defineConfig, globalIgnores } from "eslint/config";
import tseslint from "typescript-eslint";

/** Each folder of src may import only those before it. */
const LAYERS = [["runtime"], ["program"], ["calls", "catalog"], ["resolve"], ["fixes"]];

const layering = LAYERS.flatMap((folders, level) =>
  folders.map((folder) => {
    const above = [...LAYERS.slice(level).flat(), "rules"].filter((other) => other !== folder);
    const pattern = {
      regex: `^(\\.\\./)+(${above.join("|")})/`,
      message: "Imports run one way: see docs/architecture.md.",
    };
    return {
      files: [`src/${folder}/**`],
      rules: { "no-restricted-imports": ["error", { patterns: [pattern] }] },
    };
  }),
);

export default defineConfig(
  globalIgnores(["**/dist/", "**/.scratch/"]),
  tseslint.configs.strictTypeChecked,
  {
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
    },
  },
  layering,
  {
    rules: {
      curly: ["error", "multi-line"],
      // A Nest module is an empty class with a decorator.
      "@typescript-eslint/no-extraneous-class": ["error", { allowWithDecorator: true }],
    },
  },
);
