import type { ESLint, Linter } from "eslint";

const TYPESCRIPT_FILES = ["**/*.ts", "**/*.tsx", "**/*.mts", "**/*.cts"];

export function createConfigs(
  plugin: ESLint.Plugin,
): Record<"recommended" | "strict", Linter.Config> {
  const all = Object.fromEntries(
    Object.keys(plugin.rules ?? {}).map((name) => [`safe-url/${name}`, "error" as const]),
  );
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
  };
}
