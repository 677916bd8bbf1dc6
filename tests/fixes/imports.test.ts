// What a fix imports must load wherever the file does, and a file's offsets need not be TypeScript's.
import tseslint from "typescript-eslint";
import { expect, it } from "vitest";
import vue from "vue-eslint-parser";
import plugin from "../../src/index.js";
import { DECORATORS, TestProject } from "../support/project.js";

const RES = "const res = { redirect: (to: string) => to };\n";
const controller = (name: string, imports = "") =>
  `import { Controller, Get } from "@nestjs/common";\n${imports}@Controller("${name.toLowerCase()}") export class ${name}Controller { @Get() list() { return ${imports ? "qs" : "1"}; } }\n`;

it("copies no alias that only types use, and loads no new package in a test", async () => {
  const project = new TestProject(
    {
      "src/url.ts":
        'import { createUrlHelper } from "safe-url-runtime/nest";\nexport const url = createUrlHelper();\n',
      "src/users.ts": controller("Users"),
      "src/orders.ts": controller("Orders", 'import qs from "qs";\n'),
      "src/model.ts": "export type Id = number;\n",
      "src/links/other.ts": `import type { Id } from "src/model";\n${RES}export const other = (id: Id) => [id, res.redirect("/users")];\n`,
      "src/links/same.ts": `import type { UsersController } from "src/users";\n${RES}export const same = (c?: UsersController) => [c, res.redirect("/users")];\n`,
      "src/links/tested.ts": `${RES}export const tested = () => res.redirect("/orders");\n`,
      "src/links/untested.ts": `${RES}export const untested = () => res.redirect("/orders");\n`,
      "test/tested.spec.ts": 'import "../src/links/tested";\n',
      "main.js": `console.log(JSON.stringify(["other", "same", "tested", "untested"].map((name) => require("./out/links/" + name)[name]())));`,
    },
    {
      type: "commonjs",
      compilerOptions: { ...DECORATORS, paths: { "src/*": ["./src/*"] } },
    },
  );
  expect(project.compile()).toEqual([]);
  const before = await project.run("main.js");
  expect(await project.lint({ fix: true })).toEqual({});
  expect(project.read("src/links/other.ts")).toContain(
    'import { UsersController } from "../users";',
  );
  expect(project.read("src/links/same.ts")).toContain('url.action<UsersController>("/users"');
  expect(project.read("src/links/tested.ts")).toContain('url.action<OrdersController>("/orders"');
  expect(project.read("src/links/untested.ts")).toContain("url.action(OrdersController");
  expect(project.compile()).toEqual([]);
  expect(await project.run("main.js")).toEqual(before);
});

it("edits only the script of a .vue file, and nothing where there are two", async () => {
  const template =
    '<template>\n  <a :href="to">A link with a label that is longer than the script is</a>\n</template>\n';
  const script = (call: string, imports = "") =>
    `<script setup lang="ts">\nimport { url } from "./url.js";\n${imports}const to = url.action(${call});\n</script>\n`;
  const two = `${template}<script lang="ts">\nexport default {};\n</script>\n${script('"list", "Users"')}`;
  const project = new TestProject({
    "src/url.ts":
      'import { createUrlHelper } from "safe-url-runtime";\nimport { UsersController } from "./users.js";\nexport const url = createUrlHelper({ controllers: () => [UsersController] });\n',
    "src/users.ts": "export class UsersController { list() { return 1; } }\n",
    "src/One.vue": template + script('"list", "Users"'),
    "src/Two.vue": two,
  });
  const parserOptions = {
    parser: tseslint.parser,
    projectService: true,
    tsconfigRootDir: project.directory,
    extraFileExtensions: [".vue"],
  };
  const left = await project.lint({
    fix: true,
    files: ["src/*.vue"],
    config: [
      {
        ...plugin.configs.recommended,
        files: ["**/*.vue"],
        languageOptions: { parser: vue, parserOptions },
      },
    ],
  });
  expect(project.read("src/One.vue")).toBe(
    template +
      script("UsersController, (c) => c.list()", 'import { UsersController } from "./users.js";\n'),
  );
  expect(project.read("src/Two.vue")).toBe(two);
  expect(left).toEqual({ "src/Two.vue": [expect.objectContaining({ line: 9, column: 23 })] });
});

it("leaves a link that an old compiler could not infer its way out of", async () => {
  const project = new TestProject(
    {
      "node_modules/typescript/package.json": '{ "name": "typescript", "version": "5.1.6" }',
      "src/url.ts":
        'import { createUrlHelper } from "safe-url-runtime/nest";\nexport const url = createUrlHelper();\n',
      "src/pages.ts": `import { Controller, Get } from "@nestjs/common";\n${RES}@Controller() export class PagesController {
        @Get("ping") ping() { return res.redirect("/pong"); }
        @Get("pong") pong() { return res.redirect("/ping"); }
        @Get("start") start() { return res.redirect("/ping"); }
        @Get("again") again(): string { return res.redirect("/again"); }
      }`,
    },
    { compilerOptions: DECORATORS },
  );
  const left = await project.lint({ fix: true });
  expect(
    left["src/pages.ts"]?.map(({ message }) => /^"(.*?)".*before 5\.5/.exec(message)?.[1]),
  ).toEqual(["/pong", "/ping"]);
});

it("ties no link to an action in an app whose prefix a package sets", async () => {
  const project = new TestProject(
    {
      "node_modules/setup/package.json": '{ "name": "setup", "main": "index.js" }',
      "node_modules/setup/index.js": 'exports.setup = (app) => app.setGlobalPrefix("api");',
      "src/url.ts":
        'import { createUrlHelper } from "safe-url-runtime/nest";\nexport const url = createUrlHelper();\n',
      "src/main.ts": `import { Module } from "@nestjs/common";
        import { NestFactory } from "@nestjs/core";
        import { setup } from "setup";
        ${controller("Users")}${RES}
        @Module({ controllers: [UsersController] }) class AppModule {}
        setup(await NestFactory.create(AppModule));
        export const page = () => res.redirect("/users");`,
    },
    { compilerOptions: DECORATORS },
  );
  const left = await project.lint({ fix: true });
  expect(left["src/main.ts"]?.map(({ message }) => message)).toEqual([
    expect.stringContaining("a package sets the app up"),
  ]);
});
