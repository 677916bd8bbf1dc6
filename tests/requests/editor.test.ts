import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { ROOT } from "../support/paths.js";
import { TestProject } from "../support/project.js";
import { openEditor } from "../tooling/editor.js";
import { CONTROLLERS, server } from "./shop.js";

const RULE = "safe-url/no-dead-request";
const API = 'import axios from "axios"; export const api = axios.create({ baseURL: "/api" });';
const PAGE = 'import { api } from "./api";\n/* 🎉 */ api.get(`/orders/${id}/invoice`);';

const FILES = {
  ...server(),
  "web/package.json": "{}",
  "web/api.ts": API,
  "web/page.ts": PAGE,
  "eslint.config.js": `import tseslint from "typescript-eslint";
    import safeUrl from "${pathToFileURL(join(ROOT, "dist/index.mjs")).href}";
    export default [
      { files: ["**/*.ts"], languageOptions: { parser: tseslint.parser } },
      { ...safeUrl.configs.requests, settings: { "safe-url": { servers: ["server/tsconfig.json"] } } },
    ];`,
};

it("squiggles an open file once its route is renamed, and offers the new name", async () => {
  const project = new TestProject(FILES);
  const editor = await openEditor(project);
  expect(await editor.type("web/page.ts")).toEqual([]);
  project.write({
    "server/src/controllers.ts": CONTROLLERS.replace(":id/invoice", ":id/invoices"),
  });
  expect(await editor.type("web/page.ts")).toEqual([[RULE, "`/orders/${id}/invoice`"]]);

  const mended = PAGE.replace("invoice", "invoices");
  expect(Object.values(await editor.actions("web/page.ts", "quickfix"))).toEqual([mended]);
  expect(await editor.type("web/page.ts", mended)).toEqual([]);
});

it("follows a change to the client in another file", async () => {
  const project = new TestProject(FILES);
  const editor = await openEditor(project);
  const page = PAGE.replace("invoice", "nope");
  expect(await editor.type("web/page.ts", page)).toHaveLength(1);
  project.write({ "web/api.ts": API.replace("/api", "https://other.example/api") });
  expect(await editor.type("web/page.ts", page)).toEqual([]);
});
