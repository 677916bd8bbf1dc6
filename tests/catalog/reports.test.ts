import { describe, expect, it } from "vitest";
import noDeadUrl from "../../rules/no-dead-url.js";
import noShadowedRoute from "../../rules/no-shadowed-route.js";
import { lintInProgram } from "../support/lint-in-program.js";
import { type AppParts, NEST, installed, readServer } from "./nest-apps.js";

function reports(parts: AppParts, rule: unknown, ...options: unknown[]) {
  const { program, files } = readServer(parts).catalog.project;
  const main = files.find(({ fileName }) => fileName.endsWith("/main.ts"));
  return lintInProgram(program, main?.fileName ?? "", rule, ...options);
}

describe("no-dead-url", () => {
  const deadAmong = (paths: string[], parts: AppParts) => {
    const redirects = paths.map((path) => `res.redirect("${path}");`).join(" ");
    const source = `${parts.source ?? ""} export function go(res: any) { ${redirects} }`;
    return reports({ ...parts, source }, noDeadUrl, { reportUnserved: true }).map(
      ({ message }) => /"(\/.*?)"/.exec(message)?.[1] ?? message,
    );
  };

  it.each(['process.env.PREFIX ?? "api"', 'config.get("prefix", "api")'])(
    "judges paths under the default of %s, and allows for another prefix",
    (prefix) => {
      const paths = ["/api/users/1", "/api/users/1/nope", "/users/1", "/rest/users/1"];
      expect(deadAmong(paths, { setup: `app.setGlobalPrefix(${prefix});` })).toEqual([
        "/api/users/1/nope",
      ]);
    },
  );

  it("knows the route that a package serves beside the app's own", () => {
    const parts = {
      source: `import { KitModule } from "kit";
        @Controller("auth") class AuthController { @Get("signup") signUp() {} }`,
      imports: "KitModule.forRoot()",
      controllers: "AuthController",
      files: installed("kit", '[(0, common_1.Get)("signin"), (0, common_1.Controller)("auth")];'),
    };
    expect(deadAmong(["/auth/signin", "/auth/signon"], parts)).toEqual(["/auth/signon"]);
  });
});

describe("no-shadowed-route", () => {
  const messagesFor = (parts: AppParts) =>
    reports(parts, noShadowedRoute).map(({ message }) => message);
  const BASE = 'class Base { @Get("count") count() {} @Get() findAll() {} }';

  it("names the way out", () => {
    const source = `${BASE}
      @Controller("a") class AController extends Base {
        @Get() list() {} @Get(":id") show() {} @Get("new") create() {} @Get(":name") byName() {}
      }
      @Controller("a") class BController { @Get("old") old() {} }`;
    expect(messagesFor({ source, controllers: "AController, BController" })).toEqual([
      'The inherited "AController.count" is never reached: GET "/a/count" goes to "AController.show" at "/a/:id". Declare "count" again before it.',
      '"AController.create" is never reached: GET "/a/new" goes to "AController.show" at "/a/:id". Declare "create" before it.',
      '"AController.byName" is never reached: "AController.show" already serves GET "/a/:name". Remove one, or give it another route.',
      '"BController.old" is never reached: GET "/a/old" goes to "AController.show" at "/a/:id". List "BController", or import its module, before that controller.',
    ]);
  });

  it("reports in a library only what holds in any app that its manifest allows", () => {
    const library = (dependencies: Record<string, string>) =>
      messagesFor({
        files: {
          "package.json": JSON.stringify({ dependencies }),
          "main.ts": `${NEST} @Controller("a") export class AController {
            @Get(":id") show() {} @Get("new") create() {}
            @Version("1") @Get() first() {} @Version("2") @Get() second() {}
          }`,
        },
      });
    const express = { "@nestjs/core": "^11.0.0", "@nestjs/platform-express": "^11.0.0" };
    expect(library(express)).toEqual([expect.stringContaining('"AController.create"')]);
    expect(library({ ...express, "@nestjs/platform-fastify": "^11.0.0" })).toEqual([]);
    expect(library({ ...express, "@nestjs/core": "^12.0.0" })).toEqual([]);
  });

  it("leaves a route alone that one of two apps reaches", () => {
    const parts = {
      source: `import { FastifyAdapter } from "@nestjs/platform-fastify";
        @Controller("a") class AController { @Get(":id") show() {} @Get("new") create() {} }
        @Module({ controllers: [AController] }) class OtherModule {}`,
      controllers: "AController",
    };
    const second = (adapter: string) => `await NestFactory.create(OtherModule, ${adapter});`;
    expect(messagesFor({ ...parts, setup: second("{}") })).toHaveLength(1);
    expect(messagesFor({ ...parts, setup: second("new FastifyAdapter()") })).toEqual([]);
  });
});
