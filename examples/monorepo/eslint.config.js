import safeUrl from "eslint-plugin-safe-url";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

export default defineConfig({
  files: ["server/**/*.ts", "web/**/*.js"],
  extends: [tseslint.configs.base, safeUrl.configs.requests],
  settings: { "safe-url": { servers: ["server/tsconfig.json"] } },
});
