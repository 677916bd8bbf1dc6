import { rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeEach, describe, expect, it } from "vitest";
import { ROOT } from "../support/paths.js";
import { FEW_TYPES, type Files, TestProject } from "../support/project.js";
import { openEditor } from "./editor.js";
import { FIXED_VIEW, configFile, smallSite } from "./small-site.js";

const nest = (path: string, route: string) =>
  `import { Controller, Get } from "@nestjs/common";\n@Controller("${path}") export class ${path}Controller { @Get("${route}") get() {} }`;

const FILES: Files = {
  ...smallSite(),
  "src/old.ts": "",
  "src/redirect.ts": "",
  "src/shop.ts": nest("shop", "cart"),
  "eslint.config.js": configFile(pathToFileURL(join(ROOT, "dist/index.mjs")).href),
};
const VIEW = FILES["src/view.ts"] ?? "";
const USERS = FILES["src/users.ts"] ?? "";

let project: TestProject;
let editor: Awaited<ReturnType<typeof openEditor>>;

beforeEach(async () => {
  project = new TestProject(FILES, { compilerOptions: FEW_TYPES });
  editor = await openEditor(project);
});

it("puts the squiggle on the faulty token, also after wide characters", async () => {
  expect(
    await editor.type(
      "src/view.ts",
      'import { url } from "./url.js";\n/* 🎉 */ url.action("Show", "UsersController", { identity: 1 });',
    ),
  ).toEqual([
    ["safe-url/no-string-action", '"Show"'],
    ["safe-url/controller-suffix", '"UsersController"'],
    ["safe-url/valid-route-values", "identity"],
  ]);
});

it("offers fixes and suggestions as quick fixes", async () => {
  await editor.type("src/view.ts", VIEW);
  expect(await editor.actions("src/view.ts", "quickfix")).toHaveProperty(
    ["Fix this safe-url/no-string-action problem"],
    FIXED_VIEW,
  );
  await editor.type("src/view.ts", VIEW.replace("Show", "shwo"));
  expect(await editor.actions("src/view.ts", "quickfix")).toHaveProperty(
    ['Use "show". (safe-url/no-unknown-action)'],
    VIEW.replace("Show", "show"),
  );
});

it("fixes all on save, in as many passes as it takes", async () => {
  await editor.type("src/view.ts", VIEW.replace('"Users", { id', '"UsersController", { ID'));
  expect(Object.values(await editor.actions("src/view.ts", "source.fixAll.eslint"))).toEqual([
    FIXED_VIEW,
  ]);
});

it("never crashes or fixes while a call is being typed", async () => {
  const call = 'url.action("Show", "Users", { id: 1 })';
  for (let length = 0; length < call.length - 1; length++) {
    // Editors close what is opened, so most steps are valid syntax.
    const typed = call.slice(0, length);
    const closed =
      typed +
      (typed.split('"').length % 2 ? "" : '"') +
      (/\{[^}]*$/.test(typed) ? " }" : "") +
      (typed.includes("(") ? ")" : "");
    if (closed.replace(/\s/g, "") === call.replace(/\s/g, "")) continue;
    const text = `import { url } from "./url.js";\n${closed}`;
    await editor.type("src/view.ts", text);
    for (const fixed of Object.values(
      await editor.actions("src/view.ts", "source.fixAll.eslint"),
    )) {
      expect(fixed).toBe(text);
    }
  }
  expect(await editor.type("src/view.ts", VIEW)).toHaveLength(1);
});

it("neither judges by nor fixes towards a half-typed controller", async () => {
  await editor.type("src/users.ts", USERS.replace("show(id: number)", "show(id: number, "));
  expect(await editor.type("src/view.ts", VIEW)).toEqual([["safe-url/no-string-action", '"Show"']]);
  expect(await editor.actions("src/view.ts", "quickfix")).toEqual({});
});

describe("a fresh verdict", () => {
  const homeGrown = 'declare const url: any;\nexport const link = url.action("list", "Posts");';
  const unknown = async () =>
    (await editor.type("src/old.ts", homeGrown))
      .filter(([rule]) => rule === "safe-url/no-unknown-action")
      .map(([, token]) => token);
  const redirect = async (path: string) =>
    (
      await editor.type(
        "src/redirect.ts",
        `export const go = (res: any) => res.redirect("${path}");`,
      )
    ).map(([rule]) => rule);

  it("follows a rename in an unsaved controller", async () => {
    expect(await editor.type("src/view.ts", FIXED_VIEW)).toEqual([]);
    await editor.type("src/users.ts", USERS.replace("show", "view"));
    expect(await editor.type("src/view.ts", FIXED_VIEW)).toEqual([
      ["safe-url/no-unknown-action", "show"],
    ]);
    await editor.type("src/users.ts", USERS);
    expect(await editor.type("src/view.ts", FIXED_VIEW)).toEqual([]);
  });

  it("follows a controller that is added, edited and deleted on disk", async () => {
    expect(await unknown()).toEqual(['"Posts"']);
    project.write({ "src/posts.ts": "export class PostsController { list() {} }" });
    expect(await unknown()).toEqual([]);
    project.write({ "src/posts.ts": "export class PostsController { all() {} }" });
    expect(await unknown()).toEqual(['"list"']);
    await editor.type("src/posts.ts");
    expect(await unknown()).toEqual(['"list"']);
    rmSync(project.path("src/posts.ts"));
    expect(await unknown()).toEqual(['"Posts"']);
  });

  it("follows a route that changes, in the editor or on disk", async () => {
    expect(await redirect("/shop/cart")).toEqual(["safe-url/no-hardcoded-url"]);
    project.write({ "src/shop.ts": nest("shop", "basket") });
    expect(await redirect("/shop/cart")).toEqual(["safe-url/no-dead-url"]);
    await editor.type("src/shop.ts", nest("shop", "bag"));
    expect(await redirect("/shop/bag")).toEqual(["safe-url/no-hardcoded-url"]);
    expect(await redirect("/shop/basket")).toEqual(["safe-url/no-dead-url"]);
  });
});
