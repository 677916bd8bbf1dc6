import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { ROOT } from "../support/paths.js";
import { DECORATORS, TestProject } from "../support/project.js";
import { openEditor } from "../tooling/editor.js";
import { SHOP } from "./shop.js";

const FILES = {
  ...SHOP,
  "eslint.config.js": `import safeUrl from ${JSON.stringify(pathToFileURL(join(ROOT, "dist/index.mjs")).href)};
export default [safeUrl.configs.recommended, safeUrl.configs.views];`,
  "loaded.cjs": `const { Linter } = require("eslint");
const safeUrl = require(${JSON.stringify(join(ROOT, "dist/index.cjs"))});
const loaded = () => ["htmlparser2", "pug-lexer"].filter((name) => Object.keys(require.cache).some((file) => file.includes(name)));
const lint = (file, text) => [new Linter().verify(text, [safeUrl.configs.views], file).length, ...loaded()];
console.log(JSON.stringify([loaded(), lint("pages/a.hbs", '<a href="/a">'), lint("pages/a.pug", 'a(href="/a")')]));`,
};
const createProject = () => new TestProject(FILES, { compilerOptions: DECORATORS });

const VIEW = "pages/users/list.hbs";
const LINK = '<p>🎉</p>\n<a href="/users/{{user.id}}/profile">';
const SQUIGGLE = [["safe-url/no-dead-url", "/users/{{user.id}}/profile"]];

it("puts a squiggle in a template, and follows its controller", async () => {
  const project = createProject();
  const editor = await openEditor(project);
  const controller = project.read("src/users.controller.ts");
  expect(await editor.type(VIEW, LINK)).toEqual([]);
  project.write({ "src/users.controller.ts": controller.replace("/profile", "/profiles") });
  expect(await editor.type(VIEW, LINK)).toEqual(SQUIGGLE);
  expect(Object.values(await editor.actions(VIEW, "quickfix"))).toEqual([
    LINK.replace("profile", "profiles"),
  ]);
  project.write({ "src/users.controller.ts": controller });
  expect(await editor.type(VIEW, LINK)).toEqual([]);
});

it("is silent while a link is being typed", async () => {
  const editor = await openEditor(createProject());
  for (let length = 0; length < LINK.length; length++) {
    expect(await editor.type(VIEW, Array.from(LINK).slice(0, length).join(""))).toEqual([]);
  }
});

it("loads each tokeniser when a view needs it, also as CommonJS", async () => {
  expect(await createProject().run("loaded.cjs")).toEqual([
    [],
    [1, "htmlparser2"],
    [1, "htmlparser2", "pug-lexer"],
  ]);
});
