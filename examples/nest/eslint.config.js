import safeUrl from "eslint-plugin-safe-url";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

export default defineConfig(
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.base, safeUrl.configs.recommended],
    languageOptions: { parserOptions: { projectService: true } },
  },
  safeUrl.configs.views,
);
