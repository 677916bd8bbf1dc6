import { describe, expect, it } from "vitest";
import { NEST_MATRIX } from "../support/nest-matrix.js";
import { DECORATORS, TestProject } from "../support/project.js";

const APP = `
  import { Controller, Get, Injectable, Module, Query, Redirect } from "@nestjs/common";
  import { NestFactory } from "@nestjs/core";
  import { UrlHelper, UrlModule } from "safe-url-runtime/nest";

  const seen: Record<string, unknown> = {};
  function attempt(name: string, build: () => unknown) {
    try { seen[name] = build(); } catch (error) { seen[name] = (error as { code: string }).code; }
  }

  @Controller("pages") class PagesController {
    constructor(private readonly url: UrlHelper) {
      attempt("inConstructor", () => url.action(PagesController, (c) => c.one("a")));
    }
    onApplicationBootstrap() { attempt("onBootstrap", () => this.url.absolute(this, (c) => c.one("a"))); }
    @Get() one(@Query("q") q: string) { return q; }
    @Get("old") @Redirect() old() { return this.url.redirect(PagesController, (c) => c.one("a b"), { status: 301 }); }
  }
  @Injectable() class Config { origin = "https://example.com"; }
  @Module({ providers: [Config], exports: [Config] }) class ConfigModule {}
  @Module({ controllers: [PagesController] }) class PagesModule {}
  @Module({
    imports: [PagesModule, UrlModule.forRootAsync({ imports: [ConfigModule], inject: [Config], useFactory: async ({ origin }: Config) => ({ origin }) })],
  }) class AppModule {}

  async function main() {
    const worker = await NestFactory.createApplicationContext(AppModule, { logger: false });
    attempt("inWorker", () => worker.get(UrlHelper).action(PagesController, (c) => c.one("a")));
    await worker.close();

    const app = await NestFactory.create(AppModule, { logger: false });
    app.setGlobalPrefix("api");
    await app.listen(0, "127.0.0.1");
    app.setGlobalPrefix("too-late");
    const response = await fetch((await app.getUrl()) + "/api/pages/old", { redirect: "manual", headers: { connection: "close" } });
    seen.redirect = [response.status, response.headers.get("location")];
    await app.close();
    console.log(JSON.stringify(seen));
  }
  void main();`;

describe.each(NEST_MATRIX)("Nest %s", (major, home) => {
  it("provides the helper to every module, once routes are known", async () => {
    const project = new TestProject(
      { "src/main.ts": APP },
      {
        home,
        type: major === "10" ? "commonjs" : "module",
        compilerOptions: DECORATORS,
      },
    );
    expect(project.compile()).toEqual([]);
    expect(await project.run("out/main.js")).toEqual({
      inConstructor: "NOT_READY",
      inWorker: "NOT_READY",
      onBootstrap: "https://example.com/api/pages?q=a",
      redirect: [301, "/api/pages?q=a%20b"],
    });
  });
});
