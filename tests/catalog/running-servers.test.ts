// Each verdict is held against the status that the running app answers with.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { serversAt } from "../../src/catalog/servers/loading.js";
import type { RouteTable } from "../../src/routes/table.js";
import { DECORATORS, type Files, TestProject } from "../support/project.js";
import { linkTo, outcome } from "./links.js";

interface App {
  source?: string;
  imports?: string;
  controllers?: string;
  /** The options of its `FastifyAdapter`, if it runs on Fastify. */
  fastify?: string;
  setup?: string;
  /** Each request with its outcome. */
  requests: Record<string, string>;
}

const DOCUMENT = "SwaggerModule.createDocument(app, new DocumentBuilder().build())";
const OVERRIDE = 'import methodOverride from "method-override";';
const SERVE_STATIC = 'import { ServeStaticModule } from "@nestjs/serve-static";';
const SWAGGER = 'import { DocumentBuilder, SwaggerModule } from "@nestjs/swagger";';

const APPS: Record<string, App> = {
  "no override": {
    requests: {
      "POST /tasks/1?_method=DELETE": "wrongVerb",
      "POST /tasks/1 field:_method=DELETE": "wrongVerb",
      "GET /Tasks/Open/": "live",
    },
  },
  "override by query and header": {
    source: OVERRIDE,
    setup: `app.use(methodOverride("verb", { methods: ["POST", "GET"] })); app.use(methodOverride());`,
    requests: {
      "POST /tasks/1?a=b&verb=delete": "live",
      "GET /tasks/1/done?verb=PUT": "live",
      "PATCH /tasks/1/done?verb=PUT": "wrongVerb",
      "POST /tasks/1?_method=DELETE": "wrongVerb",
      "POST /tasks/1 field:verb=DELETE": "wrongVerb",
      "POST /tasks?verb=PUT": "wrongVerb",
      "POST /tasks?verb=nothing": "live",
      "POST /tasks/1 header:x-http-method-override=DELETE": "live",
      "GET /tasks/1/done header:x-http-method-override=PUT": "wrongVerb",
    },
  },
  "override by a getter": {
    source: OVERRIDE,
    setup: `app.use(express.urlencoded());
      app.use(methodOverride((req: any) => { if (req.body && "_method" in req.body) return req.body._method; }));`,
    requests: {
      "POST /tasks/1 field:_method=DELETE": "live",
      "POST /tasks/1?_method=DELETE": "wrongVerb",
    },
  },
  "override by hand": {
    setup: `app.use((req: any, _res: any, next: any) => {
      const { _method } = req.query;
      if (req.method === "POST" && _method) req.method = _method.toUpperCase();
      next();
    });`,
    requests: {
      "POST /tasks/1?_method=delete": "live",
      "POST /tasks/1": "wrongVerb",
      "GET /tasks/1/done?_method=PUT": "wrongVerb",
    },
  },
  "strict Fastify": {
    fastify: "",
    requests: {
      "GET /tasks/1/notes": "live",
      "GET /tasks/1/notes/": "unserved",
      "GET /tasks/": "unserved",
      "GET /Tasks/open": "unserved",
      "GET /tasks/OPEN": "live",
    },
  },
  "lenient Fastify": {
    fastify: `{ routerOptions: { ignoreTrailingSlash: true, caseSensitive: false },
      rewriteUrl: (req) => req.url!.replace(/^\\/desk/, "") }`,
    requests: {
      "GET /Tasks/1/notes/": "live",
      "GET /desk/tasks/open": "live",
      "GET /desk/tasks/1/nope": "unserved",
      "GET /shelf/tasks/open": "unserved",
    },
  },
  "a locale that is taken off": {
    setup: `app.use((req: any, _res: any, next: any) => { req.url = req.url.replace(/^\\/(de|fr)(?=\\/|$)/, "") || "/"; next(); });`,
    requests: {
      "GET /de/tasks/open": "live",
      "GET /es/tasks/open": "unserved",
      "GET /de/tasks/1/nope": "unserved",
    },
  },
  "a rewrite that cannot be read": {
    source: 'const moved = new Map([["/old", "/tasks"]]);',
    setup: `app.use((req: any, _res: any, next: any) => { req.url = moved.get(req.url) ?? req.url; next(); });`,
    requests: { "GET /old": "unreadRoutes", "GET /tasks/1/notse": "unknownPath" },
  },
  "static folders": {
    setup: `app.useStaticAssets(PUBLIC);
      app.useStaticAssets(PUBLIC, { prefix: "bare" });
      app.use("/open", express.static(PUBLIC, { extensions: ["html"], dotfiles: "allow", index: false }));`,
    requests: {
      "GET /": "file",
      "GET /about.html": "file",
      "GET /about": "unserved",
      "GET /.well-known/security.txt": "missingFile",
      "GET /bare/about.html": "missingFile",
      "GET /open/about": "file",
      "GET /open/.well-known/security.txt": "file",
      "GET /open/": "unserved",
    },
  },
  "a fallback under renderPath": {
    source: SERVE_STATIC,
    // Express sends no file from below a dot folder, which this project is in.
    imports:
      'ServeStaticModule.forRoot({ rootPath: process.env.SHELL_FOLDER, renderPath: "/app/{*any}" })',
    requests: { "GET /app/inbox/7": "mayBePage", "GET /inbox": "unserved" },
  },
  "no fallback on Fastify": {
    source: SERVE_STATIC,
    fastify: "",
    imports: "ServeStaticModule.forRoot({ rootPath: PUBLIC })",
    requests: { "GET /about.html": "file", "GET /inbox": "unserved" },
  },
  "a route for each file on Fastify": {
    source: SERVE_STATIC,
    fastify: "",
    imports:
      'ServeStaticModule.forRoot({ rootPath: PUBLIC, serveRoot: "/site", serveStaticOptions: { extensions: ["html"], dotfiles: "allow" } })',
    requests: {
      "GET /site/": "file",
      "GET /site/about.html": "file",
      "GET /site/about": "unserved",
      "GET /site/about.html/": "unserved",
      "GET /Site/about.html": "missingFile",
      "GET /site/.well-known/security.txt": "missingFile",
    },
  },
  "a route for each file on lenient Fastify": {
    fastify: "{ routerOptions: { ignoreTrailingSlash: true, caseSensitive: false } }",
    setup: "app.useStaticAssets({ root: PUBLIC, wildcard: false, serveDotFiles: true });",
    requests: {
      "GET /About.html/": "file",
      "GET /.well-known/security.txt": "file",
      "GET /Abuot.html": "missingFile",
    },
  },
  "a fallback on Fastify": {
    source: SERVE_STATIC,
    fastify: "",
    imports:
      "ServeStaticModule.forRoot({ rootPath: PUBLIC, serveStaticOptions: { fallthrough: true } })",
    requests: { "GET /inbox": "mayBePage" },
  },
  Swagger: {
    source: SWAGGER,
    setup: `app.setGlobalPrefix("api");
      SwaggerModule.setup("docs", app, ${DOCUMENT}, { jsonDocumentUrl: "docs/json" });
      SwaggerModule.setup("spec", app, ${DOCUMENT}, { useGlobalPrefix: true, raw: ["json"] });`,
    requests: {
      "GET /docs": "middleware",
      "POST /docs": "unserved",
      "GET /docs/json": "middleware",
      "GET /docs-yaml": "middleware",
      "GET /docs-json": "unserved",
      "GET /api/docs": "unserved",
      "GET /api/spec": "middleware",
      "GET /api/spec-json": "middleware",
      "GET /api/spec-yaml": "unserved",
      "GET /spec": "unserved",
    },
  },
  "Swagger on Fastify": {
    source: SWAGGER,
    fastify: "",
    setup: `SwaggerModule.setup("docs", app, ${DOCUMENT});`,
    requests: {
      "GET /docs/": "middleware",
      "GET /docs-json": "middleware",
      "GET /docs-json/": "unserved",
      "GET /Docs": "unserved",
    },
  },
  "an app's own decorators": {
    source: `
      const root = process.env.NO_PREFIX ? "" : "/api";
      const Api = (...rest: any[]) => {
        const [given] = rest;
        if (!given) return Controller(root);
        const under = (path: string) => \`\${root}/\${path.replace(/^\\/*/, "")}\`;
        if (typeof given === "string") return Controller(under(given));
        return Array.isArray(given) ? Controller(given.map(under)) : Controller({ ...given, path: under(given.path) });
      };
      const inArea = (area: string) => (name?: string) => Controller([area, name].filter(Boolean).join("/"));
      const Admin = inArea("admin");
      @Api("/books") class Books { @Get("recent") recent() {} }
      @Api(["cds", "discs"]) class Discs { @Get() list() {} }
      @Api({ path: "films" }) class Films { @Get() list() {} }
      @Admin("staff") class Staff { @Sse("feed", { method: RequestMethod.POST } as any) feed() { return of({ data: "a" }); } }`,
    controllers: "Books, Discs, Films, Staff",
    requests: {
      "GET /api/books/recent": "live",
      "GET /api/books/reecent": "unknownPath",
      "GET /api/discs": "live",
      "GET /api/films": "live",
      "GET /api": "unserved",
      "POST /admin/staff/feed": "live",
      "GET /admin/staff/feed": "wrongVerb",
    },
  },
};

const SERVED = new Set(["live", "file", "middleware", "mayBePage", "unreadRoutes"]);

function mainOf({ source = "", imports = "", controllers = "", fastify, setup = "" }: App): string {
  return `
    import { join } from "node:path";
    import { Controller, Delete, Get, Module, Post, Put, RequestMethod, Sse } from "@nestjs/common";
    import { NestFactory } from "@nestjs/core";
    import { FastifyAdapter } from "@nestjs/platform-fastify";
    import express from "express";
    import { of } from "rxjs";
    const PUBLIC = join(import.meta.dirname, "../../public");
    ${source}
    @Controller("tasks") class TasksController {
      @Get() list() {}
      @Post() create() {}
      @Get("open") open() {}
      @Get(":id") show() {}
      @Delete(":id") remove() {}
      @Put(":id/done") done() {}
      @Get(":id/notes") notes() {}
    }
    @Module({ imports: [${imports}], controllers: [TasksController, ${controllers}] }) class AppModule {}
    export const app: any = await NestFactory.create(
      AppModule, ${fastify === undefined ? "" : `new FastifyAdapter(${fastify}),`} { logger: false });
    ${setup}`;
}

const apps = Object.entries(APPS);
const project = new TestProject(
  {
    ...Object.fromEntries(
      apps.flatMap(([, app], index) => [
        [`src/app${String(index)}/main.ts`, mainOf(app)],
        [`src/app${String(index)}/tsconfig.json`, "{}"],
      ]),
    ),
    "public/index.html": '<script src="/main.js"></script>',
    "public/about.html": "",
    "public/.well-known/security.txt": "",
    "ask.js": `
      process.env.SHELL_FOLDER = process.argv[2];
      const statuses = [];
      for (const [index, requests] of JSON.parse(process.argv[3]).entries()) {
        const { app } = await import(\`./src/app\${index}/main.ts\`);
        await app.listen(0, "127.0.0.1");
        statuses.push([]);
        for (const { method, path, fields, headers } of requests) {
          const body = fields.length ? new URLSearchParams(fields) : undefined;
          const response = await fetch((await app.getUrl()) + path, { method, body, headers });
          await response.text();
          statuses[index].push(response.status);
        }
        await app.close();
      }
      console.log(JSON.stringify(statuses));`,
  } satisfies Files,
  { compilerOptions: DECORATORS },
);

let statuses: number[][] = [];
beforeAll(async () => {
  const requests = apps.map(([, app]) =>
    Object.keys(app.requests).map((request) => {
      const { verb, fields = [], headers = [] } = linkTo(request);
      return {
        method: verb,
        path: request.split(" ")[1],
        fields: [...fields],
        headers: [...headers],
      };
    }),
  );
  const shell = mkdtempSync(join(tmpdir(), "shell-"));
  writeFileSync(join(shell, "index.html"), "");
  try {
    statuses = await project.run("--import=tsx", "ask.js", shell, JSON.stringify(requests));
  } finally {
    rmSync(shell, { recursive: true });
  }
});

describe.each(apps.map(([name, app], index) => ({ name, app, index })))(
  "$name",
  ({ app, index }) => {
    const table = () =>
      serversAt(project.path(`src/app${String(index)}/tsconfig.json`), {})[0]
        ?.tables[0] as RouteTable;
    const rows = Object.entries(app.requests).map(([request, expected], row) => ({
      request,
      expected,
      row,
    }));

    it.each(rows)("$request is $expected", ({ request, expected, row }) => {
      const status = statuses[index]?.[row] ?? 0;
      expect([outcome(table(), request), status === 201 ? 200 : status]).toEqual([
        expected,
        SERVED.has(expected) ? 200 : 404,
      ]);
    });
  },
);
