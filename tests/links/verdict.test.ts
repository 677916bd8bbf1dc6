import { beforeAll, describe, expect, it } from "vitest";
import { serversAt } from "../../src/catalog/servers/loading.js";
import type { Link } from "../../src/routes/link.js";
import type { Settings } from "../../src/settings.js";
import { HOLE, showPieces } from "../../src/text/pieces.js";
import { describeDeath } from "../../src/verdict/description.js";
import type { Standard } from "../../src/verdict/inquiry.js";
import { suggestedPath } from "../../src/verdict/suggestion.js";
import { isLive, judgeLink } from "../../src/verdict/verdict.js";
import { DECORATORS, type Files, TestProject } from "../support/project.js";

/** `POST /users/${id}`, where `${...rest}` may span segments. */
function linkTo(request: string): Link {
  const [verb, path = ""] = request.split(" ");
  const pieces = path
    .split(/\$\{(.*?)\}/)
    .map((text, index) =>
      index % 2 ? { text: HOLE, code: text, maySpan: text.startsWith("...") } : { text },
    );
  return { file: "page.html", range: [0, 0], verb: verb === "ANY" ? undefined : verb, pieces };
}

function site(files: Files, settings: Settings = {}) {
  const project = new TestProject(files, { compilerOptions: DECORATORS });
  const tables = serversAt(project.path("tsconfig.json"), settings).flatMap(({ tables }) => tables);
  const verdictOn = (request: string, standard?: Standard) =>
    judgeLink(linkTo(request), tables, standard);
  const outcome = (request: string, standard?: Standard) => {
    const verdict = verdictOn(request, standard);
    return verdict.state === "dead" ? verdict.kind : verdict.state;
  };
  return { project, tables, verdictOn, outcome };
}

const CONTROLLERS = `
  import { Controller, Delete, Get, Param, ParseEnumPipe, ParseIntPipe, Post, Render } from "@nestjs/common";
  enum Size { Small = "small", Large = "large" }
  @Controller("users") export class UsersController {
    @Get() list() {}
    @Get("create") @Render("form") form() {}
    @Get(":id") show(@Param("id", ParseIntPipe) id: number) {}
    @Get(":id/photo/:size") photo(@Param("size", new ParseEnumPipe(Size)) size: Size) {}
    @Post(":id/ban") ban() {}
    @Delete(":id") remove() {}
  }
  @Controller("auth") export class AuthController { @Get("login") login() {} }
  @Controller() export class PayController { @Get("payment-success") done() {} }`;

describe("the verdict, beside a running app", () => {
  const { project, tables, verdictOn, outcome } = site({
    "src/controllers.ts": CONTROLLERS,
    "src/main.ts": `
      import { join } from "node:path";
      import { Module } from "@nestjs/common";
      import { NestFactory } from "@nestjs/core";
      import express from "express";
      import { AuthController, PayController, UsersController } from "./controllers.js";
      const answer = (_: unknown, res: any) => res.send("ok");
      const guard = (_: unknown, __: unknown, next: () => void) => next();
      @Module({ controllers: [UsersController, AuthController, PayController] }) class AppModule {
        configure(consumer: any) {
          consumer.apply(answer).forRoutes("auth/callback");
          consumer.apply(guard).forRoutes("users");
        }
      }
      const app: any = await NestFactory.create(AppModule, { logger: false });
      const root = join(import.meta.dirname, "..");
      app.useStaticAssets("public");
      app.useStaticAssets(join(root, "theme"), { prefix: "/theme/" });
      app.use("/vendor", express.static(root + "/node_modules/widgets"));
      app.use("/auth", express.json());
      app.use(["/users"], (req: any, res: any, next: any) => express.json()(req, res, next));
      app.use(express.Router().put("/legacy/:id", answer));
      await app.listen(0, "127.0.0.1");
      const statuses = [];
      for (const [method, path] of process.argv.slice(2).map((request) => request.split(" "))) {
        statuses.push((await fetch((await app.getUrl()) + path, { method })).status);
      }
      console.log(JSON.stringify(statuses));
      await app.close();`,
    "package.json": JSON.stringify({
      type: "module",
      scripts: { css: "tailwindcss -o ./public/css/site.css && cp -r public dist/" },
    }),
    ".gitignore": "public/bundle.js\n",
    "public/docs/guide/index.html": "",
    "public/css/print.css": "",
    "public/css/dark.scss": "",
    "public/my logo.png": "",
    "theme/main.css": "",
    "node_modules/widgets/widgets.js": "",
  });

  const REQUESTS = Object.entries({
    "GET /users": "live",
    "HEAD /auth/login?a=1": "live",
    "DELETE /users/7": "live",
    "GET /users/7/photo/small": "live",
    "GET /docs/guide/": "elsewhere",
    "GET /my%20logo.png": "elsewhere",
    "GET /theme/main.css": "elsewhere",
    "GET /vendor/widgets.js": "elsewhere",
    "GET /auth/callback/github": "elsewhere",
    "PUT /legacy/1": "elsewhere",
    "POST /legacy/1": "unserved",
    "GET /nowhere": "unserved",
    "GET /docs/other/": "unserved",
    "POST /docs/guide/": "unserved",
    "GET /auth/logn": "unknownPath",
    "GET /users/7/nope": "unknownPath",
    "GET /login": "unserved",
    "GET /users/7/ban": "wrongVerb",
    "PUT /users/7": "wrongVerb",
    "GET /users/craete": "unfitValue",
    "GET /users/Legacy": "unfitValue",
    "GET /users/7/photo/huge": "unfitValue",
    "GET /css/gone.css": "missingFile",
    "GET /theme/gone.css": "missingFile",
  });

  let statuses: number[] = [];
  beforeAll(async () => {
    const requests = REQUESTS.map(([request]) => request);
    statuses = await project.run("--import=tsx", "src/main.ts", ...requests);
  });

  it.each(REQUESTS)("%s is %s", (request, expected) => {
    expect(outcome(request)).toBe(expected);
    const status = statuses[REQUESTS.findIndex(([other]) => other === request)];
    if (expected === "live" || expected === "elsewhere") expect(status).toBe(200);
    else expect(status).toBe(expected === "unfitValue" ? 400 : 404);
  });

  it.each([
    ["GET /bundle.js", "elsewhere"],
    ["GET /css/site.css", "elsewhere"],
    ["GET /css/dark.css", "elsewhere"],
    ["GET /vendor/not-installed.js", "elsewhere"],
    ["GET /uploads/${name}", "elsewhere"],
    ["GET /css/${name}.css", "elsewhere"],
    ["GET /users/${id}", "live"],
    ["GET /auth/${page}", "live"],
    ["POST /users/7/${step.id}", "live"],
    ["POST /users/7/${user._id}", "unknownPath"],
    ["GET /users/${user._id}", "live"],
    ["GET /auth${...rest}", "live"],
    ["ANY /users/${id}/ban", "live"],
    ["GET /users/${id}/bna", "unknownPath"],
    ["GET /gone/${id}", "unserved"],
    ["DELETE /users/banned/${id}", "unknownPath"],
    ["GET users/nope", "unknown"],
    ["GET https://example.com/users/7/nope", "foreign"],
    ["GET ${base}/users/7/nope", "unknown"],
  ])("%s, which no one request settles, is %s", (request, expected) => {
    expect(outcome(request)).toBe(expected);
  });

  it("asks for as much evidence as the caller wants", () => {
    const requests = ["GET /nowhere", "PUT /users/7", "GET /css/gone.css", "GET /auth/logn"];
    expect(requests.map((request) => outcome(request, { needsEvidence: true }))).toEqual([
      "unknown",
      "unknown",
      "unknown",
      "unknownPath",
    ]);
    expect(outcome("GET ${base}/users/7/nope", { ownsPrefix: true })).toBe("unknownPath");
  });

  it("counts only routes in a vote", () => {
    const requests = ["GET /users/${id}", "POST /users", "GET /theme/main.css"];
    expect(requests.map((request) => isLive(linkTo(request), tables))).toEqual([
      true,
      false,
      false,
    ]);
  });

  it.each([
    ["POST /usres/${user.id}/ban", "/users/${user.id}/ban"],
    ["GET /payment-sucess", "/payment-success"],
    ["GET /payment_success", "/payment-success"],
    ["GET /api/users/create", "/users/create"],
    ["GET /payment-cancel", undefined],
    ["GET /auth/logout", undefined],
    ["GET /users/${id}/posts", undefined],
  ])("for %s it suggests %s", (request, expected) => {
    const verdict = verdictOn(request);
    if (verdict.state !== "dead") throw new Error(`It is ${verdict.state}.`);
    const path = suggestedPath(verdict);
    expect(path && showPieces(path)).toBe(expected);
    expect(!!describeDeath(verdict).hint).toBe(!!expected);
  });

  it("names the verb of the route that was meant", () => {
    const verdict = verdictOn("GET /users/${id}/ban");
    expect(verdict.state === "dead" && describeDeath(verdict)).toMatchObject({
      path: "/users/${id}/ban",
      verb: "GET",
      hint: ' The nearest route is POST "/users/:id/ban" (UsersController.ban).',
    });
  });
});

describe("the verdict, by how an app is set up", () => {
  const app = (setup: string, imports = "", files: Files = {}, settings?: Settings) =>
    site(
      {
        "src/controllers.ts": CONTROLLERS,
        "src/main.ts": `
          import { Module } from "@nestjs/common";
          import { NestFactory } from "@nestjs/core";
          import { ServeStaticModule } from "@nestjs/serve-static";
          import { SwaggerModule } from "@nestjs/swagger";
          import { UsersController } from "./controllers.js";
          @Module({ imports: [${imports}], controllers: [UsersController] }) class AppModule {}
          const app = await NestFactory.create(AppModule);
          ${setup}`,
        ...files,
      },
      settings,
    ).outcome;

  it("leaves a front end's pages to its index.html, which answers no HTTP call", () => {
    const outcome = app(
      "",
      'ServeStaticModule.forRoot({ rootPath: join(__dirname, "../client"), exclude: ["/api/(.*)"] })',
    );
    expect(outcome("GET /settings")).toBe("unknown");
    expect(outcome("GET /settings", { wantsData: true })).toBe("unserved");
    expect(outcome("GET /user")).toBe("unknown");
    expect(outcome("GET /usres/create")).toBe("unserved");
    expect(outcome("GET /api/nowhere")).toBe("unserved");
    expect(outcome("POST /settings")).toBe("unserved");
  });

  it("takes a comparison of the path for middleware, but not in a service worker", () => {
    const outcome = app('await import("./proxy.js"); await import("./worker.js");', "", {
      "src/proxy.ts": 'export const isPing = (url: URL) => url.pathname === "/ping";',
      "src/worker.ts":
        'import "workbox-routing";\nexport const isLive = (url: URL) => url.pathname === "/sse";',
    });
    expect([outcome("GET /ping"), outcome("GET /sse")]).toEqual(["elsewhere", "unserved"]);
  });

  it("takes an index.html that loads no app for no front end", () => {
    const outcome = app(
      "",
      'ServeStaticModule.forRoot({ rootPath: join(__dirname, "..", "..", "files"), serveRoot: "/f" })',
      { "files/a.txt": "", "files/index.html": "<h1>Not found</h1><script>blink()</script>" },
    );
    expect(
      ["GET /f/a.txt", "GET /f/b.txt", "GET /f/settings"].map((request) => outcome(request)),
    ).toEqual(["elsewhere", "missingFile", "unserved"]);
  });

  it("reads Fastify's folders, and misses no file in one that is built", () => {
    const outcome = app(
      `app.register(fastifyStatic, { root: join(process.cwd(), "assets"), prefix: "/a/" });
       app.useStaticAssets({ root: resolve("site"), prefix: "/s/" });`,
      "",
      {
        "assets/x.js": "",
        "site/x.js": "",
        "vite.config.ts": 'export default { build: { outDir: "site" } };',
      },
    );
    expect(
      ["GET /a/x.js", "GET /a/y.js", "GET /s/y.js"].map((request) => outcome(request)),
    ).toEqual(["elsewhere", "missingFile", "elsewhere"]);
  });

  it("says nothing of files where the server has none", () => {
    expect(app("")("GET /css/site.css")).toBe("unknown");
  });

  it("lets Swagger's page hide nothing beside it", () => {
    const outcome = app('app.setGlobalPrefix("api"); SwaggerModule.setup("api", app, {});');
    expect(
      ["GET /api", "GET /api-json", "GET /api/usres"].map((request) => outcome(request)),
    ).toEqual(["elsewhere", "elsewhere", "unserved"]);
  });

  it("tells routes that cannot be read from none", () => {
    expect(app("app.setGlobalPrefix(process.env.PREFIX);")("GET /nowhere")).toBe("unreadable");
  });

  it("goes by the paths and origins that settings list", () => {
    const outcome = app(
      "",
      "",
      {},
      { allowedPaths: ["/help/*page"], origins: ["https://shop.test/"] },
    );
    expect(outcome("GET /help/a/b")).toBe("elsewhere");
    expect(outcome("GET https://shop.test/nowhere")).toBe("unserved");
  });
});
