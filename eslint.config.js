import { defineConfig, globalIgnores } from "eslint/config";
import tseslint from "typescript-eslint";

/** A folder may import only from the rows before its own. */
const LAYERS = [
  ["runtime", "collections"],
  ["text"],
  ["disk"],
  ["syntax"],
  ["program"],
  ["edits", "interpreter"],
  ["routes"],
  ["verdict"],
  ["catalog"],
  ["calls", "links"],
  ["fixes", "views", "requests"],
  ["ledger"],
  ["lint"],
  ["rules"],
  ["cli"],
];

/** What some folders may not import, beyond the rows after their own. */
const BANS = [
  {
    folders: LAYERS.flat().slice(0, LAYERS.flat().indexOf("lint")),
    regex: "^(eslint($|/)|@eslint/|@typescript-eslint/utils)",
    message: "Only src/lint and what is above it know ESLint.",
  },
  {
    folders: ["collections", "text", "routes", "verdict"],
    regex: "^(typescript|ts-api-utils)$|^(\\.\\./)+(disk|syntax|program|edits|interpreter)/",
    message: "A verdict rests on plain data, and on no compiler.",
  },
  {
    folders: ["interpreter"],
    regex: "^(\\.\\./)+program/",
    message: "The interpreter needs no checker.",
  },
  {
    folders: LAYERS.flat().filter((folder) => folder !== "disk"),
    regex: "^node:path$",
    message: "Use src/disk/paths.ts, whose paths are TypeScript's on Windows too.",
  },
];

const layering = LAYERS.flatMap((folders, level) =>
  folders.map((folder) => {
    const above = LAYERS.slice(level)
      .flat()
      .filter((other) => other !== folder);
    const direction = {
      regex: `^(\\.\\./)+(${above.join("|")})/`,
      message: "Imports run one way: see docs/architecture.md.",
    };
    const bans = BANS.filter((ban) => ban.folders.includes(folder));
    const patterns = [direction, ...bans.map(({ regex, message }) => ({ regex, message }))];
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
