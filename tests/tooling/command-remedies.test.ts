// What the command tells a user to do must work when it is done.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { DECORATORS, FEW_TYPES, type Files, TestProject } from "../support/project.js";
import { check, safeUrl } from "./command.js";

const MAIN = `import { NestFactory } from "@nestjs/core";
  import { Controller, Delete, Get, Module, Render, Res } from "@nestjs/common";
  @Controller("shelves") class ShelvesController {
    @Get() @Render("page") list() {}
    @Get("top") top() {}
    @Get("recent/books") recent() {}
    @Delete(":id") drop() {}
    @Get("a/a") a(@Res() res) { res.redirect(\`\${site}/shelves/recent/books\`); }
    @Get("a/b") b() { return { next: "/shelves/recent/books" }; }
    @Get("a/c") c() { remember(1, "/shelves/recent/books"); }
  }
  @Module({ controllers: [ShelvesController] }) class AppModule {}
  await (await NestFactory.create(AppModule)).listen(3000);`;

function library(files: Files) {
  return new TestProject(
    { "package.json": "{}", "src/main.ts": MAIN, ...files },
    { compilerOptions: { ...DECORATORS, ...FEW_TYPES } },
  );
}

describe("an unchecked link", async () => {
  const { directory } = library({
    "views/page.hbs": `<a href="{{home}}/shelves/recent/books"></a>
      <script>go("/shelves/recent/books")</script>
      <div data-url="/shelves/top"></div>
      {{> nav link="/shelves/top"}}`,
    "views/nav.hbs": '<a href="{{link}}"></a>',
    "followed.json": JSON.stringify({
      origins: ["site", "home"],
      sinks: { calls: [{ callee: "remember", argument: 1 }] },
    }),
  });
  const rowsUnder = async (...flags: string[]) => {
    const { stdout } = await safeUrl(directory, "links", "--json", ...flags);
    const rows = JSON.parse(stdout) as { file: string; line: number }[];
    return new Map(rows.map((row) => [`${row.file}:${String(row.line)}`, row]));
  };
  const [before, after] = [await rowsUnder(), await rowsUnder("--settings", "followed.json")];
  const having = (text: string): unknown => expect.stringContaining(text);

  it.each([
    ["src/main.ts:10", "`remember`", '{ "callee": "remember", "argument": 1 }'],
    ["views/page.hbs:1", "`home`", '"origins"'],
  ])("at %s is live once its remedy is followed", (place, name, remedy) => {
    expect(before.get(place)).toMatchObject({
      state: "unchecked",
      reason: having(name),
      remedy: having(remedy),
    });
    expect(after.get(place)).toMatchObject({ state: "live" });
  });

  it.each([
    ["src/main.ts:9", "Build it with url.action. "],
    ["views/page.hbs:2", "Write it in an href"],
  ])("at %s is offered no setting that cannot name it", (place, remedy) => {
    expect(before.get(place)).toMatchObject({ state: "unchecked", remedy: having(remedy) });
  });

  it("names its leading value as the setting takes it", () => {
    expect(before.get("src/main.ts:8")).toMatchObject({ reason: having("with `site`,") });
    expect(after.get("src/main.ts:8")).toMatchObject({ remedy: having("safe-url migrate") });
  });

  it("is one whose short word a parameter would take with two letters swapped", () => {
    expect(before.get("views/page.hbs:4")).toMatchObject({
      state: "unchecked",
      reason: having("misspelt"),
    });
  });
});

it("points to the routes where a server is found but has none", async () => {
  const { directory } = library({
    "src/main.ts": MAIN.replace('@Controller("shelves") ', ""),
    "views/page.hbs": '<a href="/shelves"></a>',
  });
  expect((await check(directory)).summary).toContain('See what "safe-url routes" could not read');
});

it("names a view that it refuses, also once its report is suppressed", async () => {
  const project = library({
    "views/page.hbs": "<p>text</p>\n".repeat(400_000),
    "eslint-suppressions.json":
      '{ "gone.ts": { "safe-url/no-dead-url": { "count": 1 }, "semi": { "count": 2 } } }',
  });
  const { code, summary } = await check(project.directory, "--suppress-all");
  expect([code, summary]).toEqual([
    0,
    expect.stringContaining("Passed over views/page.hbs, as too long"),
  ]);
  const written = JSON.parse(
    readFileSync(project.path("eslint-suppressions.json"), "utf8"),
  ) as Record<string, unknown>;
  expect(written["gone.ts"]).toEqual({ semi: { count: 2 } });
});

it.each([
  ["web/page.ts", 'import "icons";', ""],
  [
    "src/other.ts",
    'import "icons"; import { Module } from "@nestjs/common"; @Module({}) export class Other {}',
    'Its base ".nuxt/tsconfig.json" is not found, and may say where "icons" leads. Generate that file',
  ],
])("blames a missing base tsconfig only for a server's import: %s", async (file, text, said) => {
  const tsconfig = {
    extends: "./.nuxt/tsconfig.json",
    compilerOptions: { ...DECORATORS, ...FEW_TYPES },
  };
  const { directory } = library({ [file]: text, "tsconfig.json": JSON.stringify(tsconfig) });
  const { stderr } = await safeUrl(directory, "routes");
  expect(stderr).toEqual(said && expect.stringContaining(said));
});

it.each([
  [{ "eslint-suppressions.json/a": "" }, "eslint-suppressions.json cannot be read: It is a folder"],
  [{ "eslint-suppressions.json": '{ "a.ts": { "semi": 1 } }' }, 'at "a.ts" > "semi".'],
])("says what is wrong with the suppressions in %j", async (files, message) => {
  const { code, stderr } = await safeUrl(library(files).directory, "check", "--suppress-all");
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});
