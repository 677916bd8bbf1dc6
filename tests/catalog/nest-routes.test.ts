import { dirname } from "node:path";
import { serversAt } from "../../src/catalog/servers/loading.js";
import { distinctServers, routesOfServer } from "../../src/catalog/servers/server.js";
import { describe, expect, it } from "vitest";
import { splitPath } from "../../src/routes/path-shape.js";
import { allRoutes, entryServing } from "../../src/routes/route-index.js";
import { type AppParts, NEST, installed, readServer } from "./nest-apps.js";

const routesOf = (...given: Parameters<typeof readServer>) =>
  allRoutes(readServer(...given).app).map(({ verb, path }) => `${verb} ${path}`);

it.each([
  'app.setGlobalPrefix(process.env.PREFIX ?? "api");',
  'app.setGlobalPrefix(process.env.PREFIX || "api");',
  'const prefix: string = config.get<string>("prefix", "api"); app.setGlobalPrefix(prefix);',
  'const { PREFIX = "api" } = process.env; app.setGlobalPrefix(`/${PREFIX}`);',
  'void { apiPrefix: env.P || "api" }; app.setGlobalPrefix(config.getOrThrow("app.apiPrefix"));',
  'const prefix = () => config.get("prefix") ?? "api"; app.setGlobalPrefix(prefix());',
])("takes a prefix's fallback for it, and allows for another: %s", (setup) => {
  const { app } = readServer({ setup });
  expect(allRoutes(app).map(({ path }) => path)).toEqual(["/api/users/:id"]);
  expect(app.guesses().map(({ pattern }) => pattern)).toEqual(
    expect.arrayContaining(["/users/:id", "/:prefix/users/:id"]),
  );
});

it("reads a controller that a factory makes, with the arguments of its callers", () => {
  const source = `
    function hookAt({ path }: any) {
      @Controller(path) class HookController { @Get("ping") ping() {} }
      return HookController;
    }
    @Module({}) class HookModule {
      static forRoot(options: any) {
        return { module: HookModule, controllers: [hookAt({ path: options.path })] };
      }
    }`;
  const imports =
    'HookModule.forRoot({ path: "a" }), HookModule.forRoot({ path: "b", id: env.ID })';
  expect(routesOf({ source, imports })).toEqual(["GET /a/ping", "GET /b/ping"]);
});

it("lets an unreadable controller's path hide only what ends as its actions do", () => {
  const source = '@Controller(env.PATH) class HookController { @Get("ping") ping() {} }';
  const { app } = readServer({ source, controllers: "HookController" });
  const mayBeServed = (path: string) =>
    !!entryServing(app, {
      segments: splitPath(path).map((text) => ({ text, hasValue: false })),
      isOpenEnded: false,
    });
  expect(["/ping", "/a/b/ping", "/users/1/nope"].map(mayBeServed)).toEqual([true, true, false]);
});

it("reads @QueryMethod", () => {
  const source = '@Controller() class AController { @QueryMethod("run") run() {} }';
  expect(routesOf({ source, imports: "", controllers: "AController" })).toEqual(["QUERY /run"]);
});

it.each([
  ["throw new NotFoundException();", true],
  ['console.warn("missed"); throw new NotFoundException("No such page");', true],
  ['return res.status(404).render("not-found");', true],
  ["if (env.X) throw new NotFoundException();", false],
  ["if (env.X) return 1; throw new NotFoundException();", false],
  ['res.sendFile("terms.html", (error: unknown) => res.status(404).end());', false],
])("tells whether a catch-all only answers 404: %s", (body, isFallback) => {
  const source = `@Controller() class AController { @All("*") rest(@Res() res: any) { ${body} } }`;
  const { app } = readServer({ source, imports: "", controllers: "AController" });
  expect(allRoutes(app)).toMatchObject([{ isFallback }]);
});

describe("a package's module", () => {
  const guesses = (files: AppParts["files"], imports = "AuthModule.forRoot()") =>
    readServer({
      source: 'import { AuthModule } from "auth-kit";',
      imports,
      setup: 'app.setGlobalPrefix("api");',
      files,
    })
      .app.guesses()
      .map(({ pattern }) => pattern);
  const built = installed(
    "auth-kit",
    `__decorate([(0, common_1.Get)("signin")], AuthController.prototype, "signIn", null);
    AuthController = __decorate([(0, common_1.Controller)({ path: "auth" })], AuthController);`,
  );

  it("may serve the routes in its built files", () => {
    expect(guesses(built)).toEqual(["/api/auth/signin"]);
    expect(
      guesses(built, 'AuthModule, RouterModule.register([{ path: "kit", module: AuthModule }])'),
    ).toEqual(["/api/kit/auth/signin"]);
  });

  it("is read as built where it is the workspace's, and only its types are in the program", () => {
    const { catalog, app } = readServer({
      source: 'import { AuthModule } from "./kit/dist/index.js";',
      imports: "AuthModule",
      files: {
        "kit/package.json": '{ "name": "kit" }',
        "kit/dist/index.d.ts": "export declare class AuthModule {}",
        "kit/dist/index.js": built["node_modules/auth-kit/dist/index.js"] ?? "",
      },
    });
    expect(app.guesses().map(({ pattern }) => pattern)).toEqual(["/auth/signin"]);
    expect(catalog.unreadable).toEqual([]);
  });

  it("serves nothing if they have no controller", () => {
    expect(guesses(installed("auth-kit", "exports.AuthModule = class {};"))).toEqual([]);
  });

  it("goes by its name where it is not installed", () => {
    expect(guesses({})).toEqual(["/api/auth", "/api/auth/*rest"]);
  });
});

describe("the adapter", () => {
  const FASTIFY = 'import { FastifyAdapter } from "@nestjs/platform-fastify";';
  const files = {
    "adapter.ts": `${FASTIFY} export const adapter = new FastifyAdapter();
      export class Own extends FastifyAdapter {}
      export function build() { const made = new Own(); return made; }`,
  };
  const source = 'import { Own, adapter, build } from "./adapter.js";';

  it.each(["adapter", "new Own()", "build(), {}"])("is Fastify in another file's %s", (create) => {
    expect(readServer({ source, create, files }).app.routing.dialect).toBe("fastify");
  });

  it.each(["", "{ cors: true }", "config.options"])(
    "is Express with %j, whatever is imported",
    (create) => {
      expect(readServer({ source: FASTIFY, create }).app.routing.dialect).toBe("express5");
    },
  );
});

it("reads the modules that other packages of a workspace hand to the server", () => {
  const manifest = (name: string, ...needs: string[]) =>
    JSON.stringify({
      name,
      dependencies: Object.fromEntries(["@nestjs/common", ...needs].map((need) => [need, "*"])),
    });
  const feature = (name: string) => `${NEST}
    @Controller("${name}") class FeatureController { @Get() list() {} }
    @Module({ controllers: [FeatureController] }) export class FeatureModule {}`;
  const files = {
    "package.json": '{ "workspaces": ["packages/*"] }',
    "packages/core/package.json": manifest("core"),
    "packages/core/tsconfig.json": "{}",
    "packages/core/index.ts": `${NEST}
      @Controller() class HomeController { @Get() home() {} }
      @Module({ imports: config.plugins, controllers: [HomeController] }) class AppModule {}
      export const start = () => NestFactory.create(AppModule);`,
    "packages/host/package.json": manifest("host", "core", "videos"),
    "packages/videos/package.json": manifest("videos"),
    "packages/videos/index.ts": feature("videos"),
    "packages/other/package.json": manifest("other", "core"),
    "packages/other/index.ts": `${feature("other")} (await NestFactory.create(FeatureModule)).listen(2);`,
  };
  expect(routesOf({ files }, "packages/core/tsconfig.json")).toEqual(["GET /", "GET /videos"]);
  // A server that only imports the app does not take it from the one that lists it.
  const home = dirname(
    readServer({
      files: {
        ...files,
        "main.ts": `${NEST} import "./packages/core";`,
        "tsconfig.json": '{ "files": ["main.ts"] }',
      },
    }).catalog.project.configFile ?? "",
  );
  const servers = ["", "/packages/core"].flatMap((folder) =>
    serversAt(`${home}${folder}/tsconfig.json`, {}),
  );
  expect(
    distinctServers(servers)
      .flatMap(routesOfServer)
      .map(({ path }) => path),
  ).toEqual(["/", "/videos"]);
  // The root's tsconfig holds every app of the workspace in one program.
  const paths = readServer({ files, setup: "app.listen(1);" }).catalog.apps.map((app) =>
    allRoutes(app).map(({ path }) => path),
  );
  expect(paths).toEqual([["/users/:id"], ["/", "/videos"], ["/other"]]);
});
