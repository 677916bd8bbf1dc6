import type { ESLint, Linter } from "eslint";
import { type ViewConfigs, createViewConfigs } from "./view-configs.js";

const TYPESCRIPT_FILES = ["**/*.ts", "**/*.tsx", "**/*.mts", "**/*.cts"];

/** The rules that read a server's own code. */
const CODE_RULES = [
  "controller-suffix",
  "no-dead-url",
  "no-hardcoded-url",
  "no-shadowed-route",
  "no-string-action",
  "no-unknown-action",
  "valid-route-values",
  "valid-routing",
];

/** A config for `.eslintrc`. ESLint 10 has no type for one. */
export type LegacyConfig = {
  readonly plugins: string[];
  readonly overrides: { readonly files: string[]; readonly rules: Linter.RulesRecord }[];
};

// As an interface it would have no index signature, and the plugin would be no `ESLint.Plugin`.
export type Configs = Pick<ViewConfigs, keyof ViewConfigs> & {
  readonly recommended: Linter.Config;
  readonly strict: Linter.Config;
  readonly requests: Linter.Config;
  readonly "legacy-recommended": LegacyConfig;
};

export function createConfigs(plugin: ESLint.Plugin): Configs {
  const all = Object.fromEntries(CODE_RULES.map((name) => [`safe-url/${name}`, "error" as const]));
  const config = (name: string, rules: Linter.RulesRecord): Linter.Config => ({
    name: `safe-url/${name}`,
    files: TYPESCRIPT_FILES,
    plugins: { "safe-url": plugin },
    rules: { ...all, ...rules },
  });
  return {
    recommended: config("recommended", {}),
    strict: config("strict", {
      "safe-url/no-dead-url": ["error", { reportUnserved: true }],
      "safe-url/valid-routing": ["error", { requireNames: true }],
    }),
    // With no `files`, it applies to whatever the project has a parser for.
    requests: {
      name: "safe-url/requests",
      plugins: { "safe-url": plugin },
      rules: { "safe-url/no-dead-request": "error" },
    },
    ...createViewConfigs(plugin),
    "legacy-recommended": {
      plugins: ["safe-url"],
      overrides: [{ files: TYPESCRIPT_FILES, rules: all }],
    },
  };
}
