import { type BuildOptions, buildSync } from "esbuild";
import { describe, expect, it } from "vitest";
import { NEST_MATRIX } from "../support/nest-matrix.js";
import { TestProject } from "../support/project.js";

const APP = `
  import { Controller, Get, Injectable, Module, Param, Redirect } from "@nestjs/common";
  import { NestFactory, RouterModule } from "@nestjs/core";
  import { createUrlHelper } from "safe-url-runtime/nest";

  const url = createUrlHelper(() => ({ globalPrefix: process.env.APP_PREFIX, modulePaths: { FilesController: "store" } }));
  const seen: Record<string, unknown> = {};
  function attempt(name: string, build: () => unknown) {
    try { seen[name] = build(); } catch (error) { seen[name] = (error as { code: string }).code; }
  }
  const byRoute = () => url.action<FilesController>("/store/files/:name", (c) => c.one, { name: "a" });

  attempt("beforeEnvironment", byRoute);
  process.env.APP_PREFIX = "api";

  @Controller("files") class FilesController {
    @Get("old") @Redirect(byRoute()) old() {}
    @Get(":name") one(@Param("name") name: string) { return name; }
  }
  const byClass = () => url.action(FilesController, (c) => c.one("a"));
  @Injectable() class Mailer { constructor() { if (!seen.inConstructor) attempt("inConstructor", byClass); } }
  @Module({ controllers: [FilesController], providers: [Mailer] }) class FilesModule {}
  @Module({ imports: [FilesModule, RouterModule.register([{ path: "store", module: FilesModule }])] }) class AppModule {}

  async function main() {
    attempt("wildcard", () => url.action("/all/*", "any", { 0: "express4", path: "express5" }).split("?")[0]);
    const worker = await NestFactory.createApplicationContext(AppModule, { logger: false });
    url.connect(worker);
    attempt("inWorker", byClass);
    await worker.close();

    const app = await NestFactory.create(AppModule, { logger: false });
    app.setGlobalPrefix("api");
    await app.listen(0, "127.0.0.1");
    url.connect(app);
    attempt("connected", byClass);
    seen.redirected = await (await fetch((await app.getUrl()) + "/api/store/files/old", { headers: { connection: "close" } })).text();
    await app.close();

    const other = await NestFactory.create(AppModule, { logger: false });
    url.connect(other);
    seen.withoutPrefix = await other.init().catch((error) => error.code);
    console.log(JSON.stringify(seen));
  }
  void main();`;

const URL = "/api/store/files/a";

/** What Nest loads only if it is installed. */
const OPTIONAL = [
  "@nestjs/microservices*",
  "@nestjs/websockets*",
  "class-validator",
  "class-transformer*",
];

describe.each(NEST_MATRIX)("Nest %s", (major, home) => {
  const project = new TestProject(
    { "src/main.ts": APP },
    { home, compilerOptions: { experimentalDecorators: true } },
  );
  const expected = {
    beforeEnvironment: "/store/files/a",
    wildcard: major === "10" ? "/api/all/express4" : "/api/all/express5",
    inConstructor: URL,
    inWorker: URL,
    connected: URL,
    redirected: "a",
    withoutPrefix: "INVALID_OPTION",
  };
  const options: BuildOptions = {
    entryPoints: [project.path("src/main.ts")],
    platform: "node",
    target: "node20",
  };

  it("builds in a decorator, a constructor, a worker and an app", async () => {
    const outfile = project.path(major === "11" ? "main.cjs" : "main.mjs");
    buildSync({ ...options, outfile, format: major === "11" ? "cjs" : "esm" });
    expect(await project.run(outfile)).toEqual(expected);
  });

  it("builds in a minified bundle, where a renamed class must wait for its module path", async () => {
    const outfile = project.path("bundle.mjs");
    buildSync({
      ...options,

      outfile,
      format: "esm",
      bundle: true,
      minify: true,
      external: OPTIONAL,
      banner: {
        js: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);',
      },
    });
    expect(await project.run(outfile)).toEqual({ ...expected, inConstructor: "UNREADABLE_NAME" });
  });
});
