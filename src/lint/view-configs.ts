import type { ESLint, Linter } from "eslint";
import { VIEW_EXTENSIONS } from "../views/engines.js";

const VIEW_RULES = ["controller-suffix", "no-dead-url", "no-unknown-action", "valid-route-values"];

/** ESLint matches patterns by case, so each letter is given in both. */
const VIEW_FILES = VIEW_EXTENSIONS.map(
  (extension) =>
    `**/*.${extension.replace(/./g, (letter) => `[${letter}${letter.toUpperCase()}]`)}`,
);

export interface ViewConfigs {
  readonly views: Linter.Config;
  /** For views that another language or parser reads, such as html-eslint's. */
  readonly "views-rules": Linter.Config;
}

export function createViewConfigs(plugin: ESLint.Plugin): ViewConfigs {
  const shared = {
    plugins: { "safe-url": plugin },
    rules: Object.fromEntries(VIEW_RULES.map((name) => [`safe-url/${name}`, "error" as const])),
  };
  return {
    views: {
      ...shared,
      name: "safe-url/views",
      files: [...VIEW_FILES],
      language: "safe-url/view",
    },
    "views-rules": {
      ...shared,
      name: "safe-url/views-rules",
      // A pattern that ends in a star makes ESLint read no more files, so those that no other config parses stay out.
      files: ["**/*"],
      ignores: ["**/*.*", ...VIEW_FILES.map((pattern) => `!${pattern}`)],
    },
  };
}
