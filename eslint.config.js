import { defineConfig, globalIgnores } from "eslint/config";
import tseslint from "typescript-eslint";

/** A folder may import only from the rows before its own. */
const LAYERS = [
  ["runtime"],
  ["program"],
  ["edits"],
  ["catalog"],
  ["calls", "links"],
  ["fixes", "views", "requests"],
  ["lint"],
  ["rules"],
  ["cli"],
];

const ESLINT_PACKAGES = {
  regex: "^(eslint($|/)|@eslint/|@typescript-eslint/utils)",
  message: "Only src/lint and what is above it know ESLint.",
};

const layering = LAYERS.slice(0, -1).flatMap((folders, level) =>
  folders.map((folder) => {
    const above = LAYERS.slice(level)
      .flat()
      .filter((other) => other !== folder);
    const pattern = {
      regex: `^(\\.\\./)+(${above.join("|")})/`,
      message: "Imports run one way: see docs/architecture.md.",
    };
    const patterns = above.includes("lint") ? [pattern, ESLINT_PACKAGES] : [pattern];
    return {
      files: [folder === "rules" ? "rules/**" : `src/${folder}/**`],
      rules: { "no-restricted-imports": ["error", { patterns }] },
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
