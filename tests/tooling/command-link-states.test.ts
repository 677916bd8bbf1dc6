// Links that once passed for live, or for dead, until tests/properties/verdicts sent them.
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { ROOT } from "../support/paths.js";
import { DECORATORS, FEW_TYPES, type Files, TestProject, output } from "../support/project.js";

const CONTROLLER = `import { Controller, Get, Param, ParseIntPipe, Post, Put, Render, Res } from "@nestjs/common";
  @Controller("users") export class UsersController {
    @Get() @Render("page") list() {}
    @Get("search") search() {}
    @Post("import") upload() {}
    @Put(":id") replace() {}
    @Get(":id/posts") posts() {}
    @Get("named/:name") named() {}`;

const CALLS = `get("/users"); get("/users/search"); get("/users/7/posts");
  get("/users/8/posts"); get("/users/named/ann"); get("/teams");`;

/** A comment gives the state of its line's link, and may add some words of the reason. */
const APPS: Record<string, Files> = {
  "Express, with an override and a folder of its own": {
    "src/main.ts": `import { NestFactory } from "@nestjs/core";
      import { Module } from "@nestjs/common";
      import { ServeStaticModule } from "@nestjs/serve-static";
      import methodOverride from "method-override";
      import { UsersController } from "./users.js";
      @Module({ imports: [ServeStaticModule.forRoot({ rootPath: "public" })], controllers: [UsersController] })
      class AppModule {}
      const app = await NestFactory.create(AppModule);
      app.use(methodOverride((req) => req.body._method));
      await app.listen(3000);`,
    "src/users.ts": `${CONTROLLER}
      @Put("a/b") a(@Res() res) { res.redirect(307, "/users/import"); } // unchecked, another verb
      @Get("a/d") c() { return "<a href='/.well-known/security.txt'>"; } // unchecked
    }`,
    "public/index.html": "",
    "views/page.hbs": `<button hx-get="/users/{{id}}/posts"></button> // live
      <a href="/users/{{id}}"></a> // dead
      <a href="/users/{{id}}/comments"></a> // dead
      <a href="/users/{{tab}}"></a> // live
      <a href="/users/{{post.id}}"></a> // dead
      <a href="/{{id}}/search"></a> // unchecked, value
      <form method="post" action="/users/{{id}}"></form> // dead
      <form method="put" action="/users/{{id}}"></form> // unchecked, another verb`,
    "web/package.json": "{}",
    "web/api.js": `fetch("/backend/users"); // live
      fetch("/backend/users/search"); // live
      fetch("/backend/users/7/posts"); // live
      fetch("/backend/users/named/ann"); // live
      fetch("/backend/users/7/psots"); // dead
      fetch("/backend/users/import", { method: "POST", body }); // unchecked, another verb`,
  },
  "Express, with a prefix that is new and a controller that is gone": {
    "src/main.ts": `import { NestFactory } from "@nestjs/core";
      import { Module } from "@nestjs/common";
      import { TeamsController, UsersController } from "./users.js";
      @Module({ controllers: [UsersController, TeamsController] }) class AppModule {}
      const app = await NestFactory.create(AppModule);
      app.setGlobalPrefix("api");
      await app.listen(3000);`,
    "src/users.ts": `${CONTROLLER}
      @Get("a/b") a(@Res() res) { res.redirect("/users/search"); } // dead
      @Get("a/c") b(@Res() res) { res.redirect("/rest/v1/users/search"); } // dead
      @Get("a/d") c(@Res() res) { res.redirect("/pricing"); } // unchecked
    }
    @Controller("teams") export class TeamsController {
      @Get() list() {}
      @Post("import") upload() {}
      @Get(":id/members") members(@Res() res, id: number) { res.redirect(\`/api/teams/\${id}\`); } // dead
    }`,
    "site/package.json": "{}",
    "site/one.js": `const get = (path) => fetch(process.env.ONE + path);
      ${CALLS}
      get("/users/9/posts"); // live
      get("/api/teams"); // unchecked, without the base`,
    "site/two.js": `const get = (path) => fetch(process.env.TWO + path);
      ${CALLS}
      ${Array.from("abcdefgh", (end) => `get("/orders/${end}"); // dead`).join("\n")}`,
  },
  Fastify: {
    "src/main.ts": `import { NestFactory } from "@nestjs/core";
      import { Module } from "@nestjs/common";
      import { FastifyAdapter } from "@nestjs/platform-fastify";
      import { UsersController } from "./users.js";
      @Module({ controllers: [UsersController] }) class AppModule {}
      await (await NestFactory.create(AppModule, new FastifyAdapter())).listen(3000);`,
    "src/users.ts": `${CONTROLLER}
      @Get("a/b") a(@Res() res) { res.redirect("/users/search"); } // live
      @Get("a/g") f(@Res() res) { res.redirect("/users/Search"); } // dead
      @Get(":id") show(@Param("id", ParseIntPipe) id: number) {}
      @Post("a/e") d(@Res() res) { res.redirect("/users/import", 307); } // live
      @Get("a/c") b(@Res() res) { res.redirect("/users/search/"); } // dead
      @Get("a/d") c(@Res() res) { res.redirect("/Users/search"); } // dead
    }`,
  },
};

describe.each(Object.entries(APPS))("links on %s", (_, files) => {
  let rows: { file: string; line: number; state: string; reason?: string }[];

  beforeAll(async () => {
    const project = new TestProject(files, { compilerOptions: { ...DECORATORS, ...FEW_TYPES } });
    await output("git", ["init", "--quiet"], project.directory);
    const args = [join(ROOT, "dist/cli/main.cjs"), "links", "--json"];
    rows = JSON.parse(await output(process.execPath, args, project.directory)) as typeof rows;
  });

  const marked = Object.entries(files).flatMap(([file, text]) =>
    text.split("\n").flatMap((whole, index) => {
      const [source, comment = ""] = whole.trim().split(" // ");
      const [state, reason = ""] = comment.split(", ");
      return state ? { file, line: index + 1, source, state, reason } : [];
    }),
  );

  it.each(marked)("$source is $state", ({ file, line, state, reason }) => {
    const found = rows.filter((row) => row.file === file && row.line === line);
    expect(found.map((row) => row.state)).toEqual([state]);
    expect(found[0]?.reason ?? "").toContain(reason);
  });
});
