// What a view really renders and sends. Each row is a view's text, and what is underlined in it.
import { mkdirSync, symlinkSync } from "node:fs";
import { ESLint } from "eslint";
import { defineConfig } from "eslint/config";
import { describe, expect, it } from "vitest";
import plugin from "../../src/index.js";
import { DECORATORS, type Files, TestProject } from "../support/project.js";

type Row = [text: string, ...underlined: string[]];

function appWith(setUp: string, files: Files = {}, port = "3000") {
  const project = new TestProject(
    {
      "src/main.ts": `import { NestFactory } from "@nestjs/core";
        import methodOverride from "method-override";
        import { AppModule } from "./app.module.js";
        const app = await NestFactory.create(AppModule);
        app.setBaseViewsDir("views");
        app.useStaticAssets("public");
        ${setUp}
        await app.listen(${port});`,
      "src/app.module.ts": `import { Controller, Delete, Get, Module, Post, Put, Render } from "@nestjs/common";
        @Controller("tasks") export class TasksController {
          @Get() @Render("list") list() {}
          @Get("open") open() {}
          @Get(":id/notes") notes() {}
          @Get(":id/page") @Render("page") page() {}
          @Post(":id/copy") copy() {}
          @Put(":id/done") done() {}
          @Delete(":id/tag") untag() {}
        }
        @Module({ controllers: [TasksController] }) export class AppModule {}`,
      "public/css/site.css": "",
      "views/list.hbs": "",
      ...files,
    },
    { compilerOptions: DECORATORS },
  );
  const overrideConfig = defineConfig(plugin.configs.views);
  const linter = new ESLint({ cwd: project.directory, overrideConfigFile: true, overrideConfig });
  const messages = async (filePath: string, text = project.read(filePath)) =>
    (await linter.lintText(text, { filePath }))[0]?.messages ?? [];
  const underlined = async (file: string, text = project.read(file)) =>
    (await messages(file, text)).map(({ line, column, endColumn = 0 }) =>
      text.split("\n")[line - 1]?.slice(column - 1, endColumn - 1),
    );
  const rows = (file: string, table: Row[]) => {
    it.each(table)(`${file}: %s`, async (text, ...expected) => {
      expect(await underlined(`views/${file}`, text)).toEqual(expected);
    });
  };
  return { project, messages, underlined, rows };
}

const plain = appWith("");
const scripted = appWith("", { "views/layout.hbs": '<script src="/js/app.js"></script>' });
const DEAD = '<a href="/gone">';

describe("text that is not rendered", () => {
  plain.rows("a.ejs", [
    [`<% /* %>${DEAD}<% */ %><a href="/lost">`, "/lost"],
    [`<% if (a) { /* } <%= b %>${DEAD} */ %><a href="/lost"><% } %>`, "/lost"],
    [`<% glob("/*") %>${DEAD}<% /* a */ %>`, "/gone"],
    [`<% const isOld = body === '${DEAD}' || body.includes('${DEAD}') %>`],
    [`<%= '${DEAD}' %><%- '<a href="/lost">' %>`, "/lost"],
    [`<%- body.replace('${DEAD}', '<a href="/lost">') %>`, "/lost"],
    [`<% if (a) { html = '${DEAD}' } else { %><% } %>`, "/gone"],
  ]);
  plain.rows("a.njk", [
    [`{% if body | startswith('${DEAD}') %}{% endif %}{% set old = body == '${DEAD}' %}`],
    [`{{ '${DEAD}' }}{{ '<a href="/lost">' | safe }}`, "/lost"],
  ]);
  plain.rows("a.pug", [
    [`code= '${DEAD}'\np!= '<a href="/lost">'`, "/lost"],
    ['a(href!="/tasks&#47;open")\na(href!="/tasks&#47;opne")', '"/tasks&#47;opne"'],
  ]);
  plain.rows("a.hbs", [[`\\\\{{! ${DEAD} }}`], [`\\{{! ${DEAD} }}`, "/gone"]]);
  plain.rows("A.HBS", [[DEAD, "/gone"]]);
});

describe("a form's method", () => {
  const PUT = '<form action="/tasks/1/done" method="put"></form>';
  plain.rows("a.hbs", [
    [PUT, "/tasks/1/done"],
    ['<form action="/gone" method="dialog"></form>'],
    ['<form action="/tasks/1/done" method="post" hx-boost="true" hx-method="put"></form>'],
    ['<a href="/tasks/1/tag" hx-boost="true" hx-method="put">', "/tasks/1/tag"],
    ['<p hx-action="/tasks/1/tag" hx-method="delete"><p hx-action="/tasks/2/tag">', "/tasks/2/tag"],
    ['<form hx-action="/tasks/1/copy" method="post"></form>'],
  ]);
  scripted.rows("a.hbs", [[PUT + DEAD, "/gone"]]);
});

describe("method override", () => {
  const TAG = "/tasks/1/tag";
  const byQuery = `<form method="post" action="${TAG}?verb=DELETE"></form>`;
  const byField = (verb: string) =>
    `<form method="post" action="${TAG}"><input type="hidden" name="verb" value="${verb}"></form>`;
  const byHeader = (verb: string) =>
    `<script>fetch("${TAG}", { method: "POST", headers: { "X-Verb": "${verb}" } })</script>`;
  plain.rows("a.hbs", [
    [byQuery, `${TAG}?verb=DELETE`],
    [byField("DELETE"), TAG],
  ]);
  appWith('app.use(methodOverride("verb")); app.use(methodOverride("X-Verb"));').rows("a.hbs", [
    [byQuery],
    [byField("DELETE"), TAG],
    [byHeader("DELETE")],
    [byHeader("PUT"), `"${TAG}"`],
  ]);
  appWith("app.use(methodOverride((req) => req.body.verb));").rows("a.hbs", [
    [byField("DELETE") + byField("PUT"), TAG],
    [byField("{{verb}}")],
    [byField("DELETE").replace('method="post" action', "hx-post")],
    [
      `<script>$.post("${TAG}", { verb: "DELETE" }); $.post("/tasks/2/tag", { a })</script>`,
      '"/tasks/2/tag"',
    ],
  ]);
});

describe("a relative link", () => {
  plain.rows("page.hbs", [
    ['<link href="css/site.css"><link href="../../css/site.css">', "css/site.css"],
    ['<a href="notes"><a href="./notes"><a href="../open"><a href="ntes">', "ntes"],
    ['<base href="/"><link href="css/site.css">'],
    ['<p hx-push-url="true"><script type="module">import "lit"</script>'],
  ]);
  plain.rows("list.hbs", [['<a href="open"><a href="tasks/open"><a href="opne/a/b">', "opne/a/b"]]);
  plain.rows("partial.hbs", [[`<link href="css/site.css">${DEAD}`, "/gone"]]);
  scripted.rows("page.hbs", [['<a href="ntes">'], ['<body><a href="ntes">', "ntes"]]);

  it("is said to lack its slash if it would work with one", async () => {
    const [found] = await plain.messages("views/page.hbs", '<link href="css/site.css">');
    expect(found?.message).toMatch(/^"css\/site.css" has no leading slash/);
  });
});

describe("a placeholder", () => {
  plain.rows("a.pug", [
    ['a(href="/tasks/#{id}/notes")\na(href=`/tasks/${id}/notes`)', '"/tasks/#{id}/notes"'],
  ]);
  plain.rows("a.jade", [['a(href="/tasks/#{id}/notes")']]);
  plain.rows("a.hbs", [
    ['<a href="/tasks/:id/notes"><p data-url="/tasks/:id/notes">', "/tasks/:id/notes"],
    ['<template><a href="/tasks/${id}/notes"></template>'],
  ]);
  scripted.rows("a.hbs", [
    ['<a href="/tasks/{id}/notes">'],
    ["<script>fetch('/tasks/${id}/notes')</script>", "'/tasks/${id}/notes'"],
  ]);
});

describe("what stands before a path", () => {
  const under = (start: string) =>
    ["", "/open", "/1/notes", "/1/note"].map((path) => `<a href="${start}/tasks${path}">`).join("");
  plain.rows("a.hbs", [
    [
      '<a href="http://localhost:3000/gone"><a href="http://localhost:4200/gone">',
      "http://localhost:3000/gone",
    ],
  ]);

  it("may be the global prefix", async () => {
    const app = appWith('app.setGlobalPrefix("desk");', { "views/a.hbs": under("{{base}}") });
    expect(await app.underlined("views/a.hbs")).toEqual(["{{base}}/tasks/1/note"]);
  });

  it("may be a port that only its links show to be the server's", async () => {
    const text = `${under("http://localhost:3001")}<a href="http://localhost:3002/gone">`;
    const app = appWith("", { "views/a.hbs": text }, "process.env.PORT");
    expect(await app.underlined("views/a.hbs")).toEqual(["http://localhost:3001/tasks/1/note"]);
  });
});

it("claims a linked folder of views by either path", async () => {
  const app = appWith('app.setBaseViewsDir("linked");', {
    "theme/a.hbs": DEAD,
    "other/a.hbs": DEAD,
  });
  mkdirSync(app.project.path("alias"));
  symlinkSync(app.project.path("theme"), app.project.path("linked"), "junction");
  symlinkSync(app.project.path("views"), app.project.path("alias/pages"), "junction");
  const files = ["linked/a.hbs", "theme/a.hbs", "alias/pages/a.hbs", "other/a.hbs"];
  const found = await Promise.all(files.map((file) => app.underlined(file, DEAD)));
  expect(found).toEqual([["/gone"], ["/gone"], ["/gone"], []]);
});
