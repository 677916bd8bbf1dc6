import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { serversFor } from "../../src/catalog/servers/discovery.js";
import { routesOfServer } from "../../src/catalog/servers/server.js";
import { beginLint } from "../../src/disk/freshness.js";
import { readSettings } from "../../src/settings.js";
import { type Files, TestProject } from "../support/project.js";

const controller = (
  name: string,
  path: string,
) => `import { Controller, Get } from "@nestjs/common";
  @Controller(${path}) export class ${name}Controller { @Get() list() {} }`;

const main = (imports: Record<string, string>) => `
  import { Module } from "@nestjs/common";
  import { NestFactory } from "@nestjs/core";
  ${Object.entries(imports)
    .map(([name, from]) => `import { ${name}Controller } from "${from}";`)
    .join("\n")}
  @Module({ controllers: [${Object.keys(imports)
    .map((name) => `${name}Controller`)
    .join()}] }) class AppModule {}
  (await NestFactory.create(AppModule)).setGlobalPrefix("api");`;

const server = (folder: string): Files => ({
  [`${folder}src/main.ts`]: main({ Users: "./users.js" }),
  [`${folder}src/users.ts`]: controller("Users", '"users"'),
});

function serversOf(project: TestProject, file: string, servers?: string[]) {
  beginLint(project.path(file));
  return serversFor(project.path(file), readSettings({ servers }), project.directory);
}

function routesFor(...args: Parameters<typeof serversOf>) {
  return serversOf(...args).flatMap((server) => routesOfServer(server).map(({ path }) => path));
}

describe("a file's servers", () => {
  it("are those of the nearest tsconfig, unless that is a front end's", () => {
    const project = new TestProject({
      ...server(""),
      "test/tsconfig.json": "{}",
      "test/app.e2e-spec.ts": 'import { Controller } from "@nestjs/common";',
      "ui/tsconfig.json": '{ "angularCompilerOptions": {} }',
      "ui/app.ts": "export {};",
      "tools/package.json": "{}",
    });
    expect(routesFor(project, "views/deep/page.hbs")).toEqual(["/api/users"]);
    expect(routesFor(project, "test/app.e2e-spec.ts")).toEqual(["/api/users"]);
    expect(routesFor(project, "ui/app.html")).toEqual([]);
    expect(routesFor(project, "tools/page.html")).toEqual([]);
    expect(routesFor(project, "ui/app.ts", ["tsconfig.json"])).toEqual(["/api/users"]);
    expect(routesFor(project, "ui/app.ts", [project.directory])).toEqual(["/api/users"]);
  });

  it("are the apps of a solution, and not its libraries", () => {
    const project = new TestProject({
      "tsconfig.json": JSON.stringify({
        files: [],
        references: [
          { path: "lib" },
          { path: "app/tsconfig.app.json" },
          { path: "gone" },
          { path: "." },
        ],
      }),
      "lib/tsconfig.json": "{}",
      "lib/health.ts": controller("Health", '"health"'),
      "app/tsconfig.app.json": '{ "extends": "@not/installed", "include": ["src"] }',
      "app/src/main.ts": main({ Health: "../../lib/health" }),
    });
    expect(routesFor(project, "page.html")).toEqual(["/api/health"]);
  });

  it("have the controllers of aliases and of other packages, installed or not", () => {
    const project = new TestProject({
      "pnpm-workspace.yaml": "packages:\n  - 'packages/*' # ours\n  - api\n",
      "api/package.json": '{ "name": "api" }',
      "api/tsconfig.json": '{ "compilerOptions": { "paths": { "~/*": ["./src/*"] } } }',
      "api/src/main.ts": main({
        Users: "~/users",
        Auth: "@shop/auth",
        Cart: "@shop/cart/http",
        Mail: "mail",
      }),
      "api/src/users.ts": controller("Users", '"users"'),
      "packages/auth/package.json": '{ "name": "@shop/auth", "main": "dist/index.js" }',
      "packages/auth/tsconfig.json": '{ "compilerOptions": { "paths": { "~/*": ["./src/*"] } } }',
      "packages/auth/dist/index.d.ts": "export declare class AuthController {}",
      "packages/auth/src/index.ts": `import { PATH } from "~/users";\n${controller("Auth", "PATH")}`,
      "packages/auth/src/users.ts": 'export const PATH = "auth";',
      "packages/cart/package.json":
        '{ "name": "@shop/cart", "exports": { "./*": { "import": "./lib/esm/*.js" } } }',
      "packages/cart/src/http.ts": controller("Cart", '"cart"'),
      "vendor/mail/package.json": '{ "name": "mail" }',
      "vendor/mail/index.ts": controller("Mail", '"mail"'),
    });
    mkdirSync(project.path("api/node_modules"));
    symlinkSync(project.path("vendor/mail"), project.path("api/node_modules/mail"), "junction");
    expect(routesFor(project, "api/page.html")).toEqual([
      "/api/users",
      "/api/auth",
      "/api/cart",
      "/api/mail",
    ]);
    const loaded = serversOf(project, "api/page.html").flatMap(({ catalog }) =>
      catalog.project.program.getSourceFiles(),
    );
    expect(loaded.filter(({ fileName }) => fileName.includes("@nestjs"))).toEqual([]);
  });

  it("are kept until a controller changes, comes or goes", () => {
    const project = new TestProject(server(""));
    const [first] = serversOf(project, "page.html");
    expect(serversOf(project, "other.html")[0]).toBe(first);
    expect(serversOf(project, "page.html")[0]).toBe(first);

    project.write({ "src/users.ts": controller("Users", '"people"') });
    expect(routesFor(project, "page.html")).toEqual(["/api/people"]);
    project.write({ "src/main.ts": main({ Users: "./users.js", Cart: "./shop/cart.js" }) });
    expect(routesFor(project, "page.html")).toEqual(["/api/people"]);
    project.write({ "src/shop/cart.ts": controller("Cart", '"cart"') });
    expect(routesFor(project, "page.html")).toEqual(["/api/people", "/api/cart"]);
    rmSync(project.path("src/users.ts"));
    expect(routesFor(project, "page.html")).toEqual(["/api/cart"]);
  });

  it("must be there, if settings list them", () => {
    const project = new TestProject({ "src/app.ts": "export {};", "bad/tsconfig.json": "{ nope" });
    expect(() => routesFor(project, "a.ts", ["api/tsconfig.json"])).toThrow(
      `settings["safe-url"].servers[0] is "api/tsconfig.json", but ${project.path("api/tsconfig.json")} does not exist.`,
    );
    expect(() => routesFor(project, "a.ts", ["tsconfig.json"])).toThrow(
      "none of its files imports Nest",
    );
    expect(() => routesFor(project, "a.ts", ["bad"])).toThrow(/bad\/tsconfig\.json cannot be read/);
  });
});
