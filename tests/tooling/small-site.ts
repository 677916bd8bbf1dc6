import type { Files } from "../support/project.js";

/** A site whose view has one string call that can be fixed. `runtime` is the specifier that it imports. */
export function smallSite(runtime = "safe-url-runtime"): Files {
  return {
    "src/users.ts":
      "export class UsersController {\n  show(id: number) {\n    return id;\n  }\n}\n",
    "src/url.ts": `import { createUrlHelper } from "${runtime}";
import { UsersController } from "./users.js";
export const url = createUrlHelper({ controllers: () => [UsersController] });\n`,
    "src/view.ts":
      'import { url } from "./url.js";\nconsole.log(JSON.stringify(url.action("Show", "Users", { id: 1 })));\n',
  };
}

export const FIXED_VIEW = `import { url } from "./url.js";
import { UsersController } from "./users.js";
console.log(JSON.stringify(url.action(UsersController, (c) => c.show(1))));\n`;

/** An ESLint config for the built plugin. `PARSER_OPTIONS` in the environment replaces its parser options. */
export function configFile(plugin: string) {
  return `import safeUrl from ${JSON.stringify(plugin)};
import parser from "@typescript-eslint/parser";
import { defineConfig } from "eslint/config";
const parserOptions = { tsconfigRootDir: import.meta.dirname, ...JSON.parse(process.env.PARSER_OPTIONS ?? '{ "projectService": true }') };
export default defineConfig({ ignores: ["**/out/"] }, { extends: [safeUrl.configs.recommended], languageOptions: { parser, parserOptions } });\n`;
}
