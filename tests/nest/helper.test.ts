import { once } from "node:events";
import { get } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import {
  Controller,
  Get,
  type INestApplication,
  Inject,
  Module,
  type ModuleMetadata,
  Param,
  ParseArrayPipe,
  Post,
  Query,
  RequestMethod,
  SetMetadata,
  UsePipes,
  ValidationPipe,
  VersioningType,
} from "@nestjs/common";
import { RouterModule } from "@nestjs/core";
import { ExpressAdapter } from "@nestjs/platform-express";
import { Test } from "@nestjs/testing";
import { Transform } from "class-transformer";
import express from "express";
import { describe, expect, it, onTestFinished } from "vitest";
import {
  type NestUrlHelperOptions,
  UrlHelper,
  UrlModule,
  createUrlHelper,
} from "../../src/runtime/nest/index.js";
import { urlErrorOf } from "../support/errors.js";

@Controller("users")
class UsersController {
  @Get(":id")
  show(@Param("id") id: string) {
    return id;
  }
  @Post(":id")
  save() {
    return "saved";
  }
}

@Controller({ path: "health", version: "1" })
class HealthController {
  @Get()
  check() {
    return "ok";
  }
}

@Module({ controllers: [HealthController] })
class HealthModule {}

async function createApp(metadata: ModuleMetadata = {}, adapter = new ExpressAdapter()) {
  const module = await Test.createTestingModule({
    controllers: [UsersController],
    imports: [HealthModule],
    ...metadata,
  }).compile();
  const app: INestApplication = module.createNestApplication(adapter);
  app.useLogger(false);
  onTestFinished(() => app.close());
  return app;
}

/** The body that a server on loopback gives for a path, asked under a host name. */
async function request(port: number, path: string, host = "localhost") {
  const sent = get({ host: "127.0.0.1", port, path, headers: { host }, agent: false });
  const [response] = (await once(sent, "response")) as [NodeJS.ReadableStream];
  return text(response);
}

async function listen(app: INestApplication) {
  const server = (await app.listen(0, "127.0.0.1")) as { address(): AddressInfo };
  return server.address().port;
}

function faultOf(build: () => unknown) {
  const { code, message } = urlErrorOf(build);
  return `${code}: ${message}`;
}

describe("in a unit test", () => {
  @Controller("account")
  class AccountController {
    constructor(@Inject(UrlHelper) private readonly url: UrlHelper) {}
    me() {
      return this.url.redirect(UsersController, (c) => c.show("7"));
    }
    byName() {
      return this.url.action<UsersController>("Users", (c) => c.show("7"));
    }
  }

  it("stands in for the injected helper", async () => {
    const url: UrlHelper = createUrlHelper({ globalPrefix: "api" });
    const module = await Test.createTestingModule({
      controllers: [AccountController],
      providers: [{ provide: UrlHelper, useValue: url }],
    }).compile();
    expect(module.get(AccountController).me()).toEqual({ url: "/api/users/7", statusCode: 302 });
    expect(faultOf(() => module.get(AccountController).byName())).toMatch(/^NOT_READY.*connect/);
  });

  it("knows names once it is connected to the testing module", async () => {
    const url = createUrlHelper({ globalPrefix: "api" });
    const module = await Test.createTestingModule({
      controllers: [AccountController, UsersController],
      providers: [{ provide: UrlHelper, useValue: url }],
    }).compile();
    url.connect(module);
    expect(module.get(AccountController).byName()).toBe("/api/users/7");
  });
});

describe("options", () => {
  it("asks a function for each URL", () => {
    const options: { globalPrefix?: string; origin?: string; exclude: string[] } = { exclude: [] };
    let query = "first";
    const url = createUrlHelper(() => {
      const own = query;
      return { ...options, stringifyQuery: () => own };
    });
    const build = () => [
      url.action(UsersController, (c) => c.show("1")),
      url.action<UsersController>("/users/:id", (c) => c.show, { id: 1, a: 1 }),
    ];
    expect(build()).toEqual(["/users/1", "/users/1?first"]);
    options.globalPrefix = "api";
    expect(build()).toEqual(["/api/users/1", "/api/users/1?first"]);
    options.exclude.push("users/:id");
    expect(build()).toEqual(["/users/1", "/users/1?first"]);
    query = "second";
    expect(build()).toEqual(["/users/1", "/users/1?second"]);
    options.origin = "https://example.com/";
    expect(url.absolute(HealthController, "check")).toBe("https://example.com/api/health");
  });

  it.each<[string, unknown]>([
    ["globalPrefix", { globalPrefix: 1 }],
    ["exclude", { exclude: "health" }],
    ["exclude", { exclude: [{ path: "health" }] }],
    ["versioning", { versioning: true }],
    ["adapter", { adapter: "koa" }],
    ["modulePaths", { modulePaths: { UsersController: UsersController } }],
    ["basePath", { basePath: "https://example.com" }],
    ["origin", { origin: "example.com" }],
    ["options", "api"],
    ["options", () => Promise.resolve({})],
  ])("refuses a bad %s", (name, options) => {
    expect(
      faultOf(() => createUrlHelper(options as never).action(HealthController, "check")),
    ).toContain(`INVALID_OPTION: "${name}"`);
  });

  it.each([
    ["AdminController", "/admin/a"],
    ["AdminControllerV2", "/a"],
    ["OtherController2", "/a"],
    ["SharedController", "AMBIGUOUS_NAME"],
    ...[
      "e",
      "Xt",
      "",
      "_AdminController",
      "AdminController2",
      "AdminController$1",
      "admin_default",
    ].map((name) => [name, "UNREADABLE_NAME"]),
  ])("with modulePaths, a class called %j gives %s", (name, expected) => {
    @Controller("a")
    class Named extends HealthController {}
    Object.defineProperty(Named, "name", { value: name });
    const url = createUrlHelper({
      modulePaths: { AdminController: "admin", SharedController: null },
    });
    const build = () => url.action(Named, "check");
    expect(expected.startsWith("/") ? build() : urlErrorOf(build).code).toBe(expected);
  });
});

describe("while a class is being defined", () => {
  it("builds by route, and keeps nothing that it read too early", () => {
    const url = createUrlHelper();
    const early: string[] = [];
    const peek: MethodDecorator = ({ constructor }) => {
      try {
        early.push(url.action(constructor as typeof HealthController, "check"));
      } catch (error) {
        early.push((error as { code: string }).code);
      }
    };

    @Controller("own")
    class OwnController {
      @SetMetadata("back", (early[0] = url.action<OwnController>("/own", (c) => c.check)))
      @peek
      @Get()
      check() {
        return "own";
      }
    }
    @Controller("child")
    class ChildController extends HealthController {
      @peek
      other() {
        return "other";
      }
    }
    expect(early.slice(0, 2)).toEqual(["/own", "UNKNOWN_CONTROLLER"]);
    expect(url.action(OwnController, "check")).toBe("/own");
    expect(url.action(ChildController, "check")).toBe("/child");
  });
});

describe("connect", () => {
  const mounted = {
    imports: [HealthModule, RouterModule.register([{ path: "ops", module: HealthModule }])],
  };
  const prefixed = (app: INestApplication) => app.setGlobalPrefix("api", { exclude: ["health"] });
  const same = (app: INestApplication) => app;

  describe.each<[string, NestUrlHelperOptions, typeof same, ModuleMetadata?]>([
    ["globalPrefix", {}, prefixed],
    ["globalPrefix", { globalPrefix: "api" }, same],
    ["exclude", { globalPrefix: "api" }, prefixed],
    ["exclude", { globalPrefix: "api", exclude: ["health", "users/:id"] }, prefixed],
    ["versioning", {}, (app) => app.enableVersioning()],
    ["versioning", { versioning: {} }, same],
    ["versioning", { versioning: { defaultVersion: "2" } }, (app) => app.enableVersioning()],
    ["adapter", { adapter: "fastify" }, same],
    ["modulePaths", {}, same, mounted],
    ["modulePaths", { modulePaths: { HealthController: "ops" } }, same],
  ])("names %s where %j disagrees", (option, options, setUp, metadata) => {
    const message = `"${option}" of createUrlHelper disagrees with the app`;

    it("after the app has started", async () => {
      const app = await setUp(await createApp(metadata)).init();
      const connect = () => {
        createUrlHelper(options).connect(app);
      };
      expect(faultOf(connect)).toContain(message);
    });

    it("before it is set up, at the latest when it starts", async () => {
      const app = await createApp(metadata);
      const start = async () => {
        createUrlHelper(options).connect(app);
        await setUp(app).init();
      };
      await expect(start()).rejects.toThrow(message);
    });
  });

  it("throws at once for what the app has already set, and stays unconnected", async () => {
    const app = prefixed(await createApp());
    const url = createUrlHelper({ globalPrefix: "svc" });
    expect(() => {
      url.connect(app);
    }).toThrow(`it is "svc", the app's is "api"`);
    expect(urlErrorOf(() => url.action("check", "Health")).code).toBe("NOT_READY");
  });

  it("accepts differences that move no URL, and builds before the app is set up", async () => {
    const app = await createApp();
    const url = createUrlHelper({ globalPrefix: "/api/", exclude: ["/health", "metrics"] });
    url.connect(app);
    expect(url.action("show", "Users", { id: 1 })).toBe("/api/users/1");
    await prefixed(app).enableVersioning({ type: VersioningType.HEADER, header: "v" }).init();
    app.setGlobalPrefix("too-late");
    expect(url.action("show", "Users", { id: 1 })).toBe("/api/users/1");
  });

  it("follows the latest app, and reads other classes by their decorators", async () => {
    const url = createUrlHelper();
    const first = await createApp({ imports: [] });
    url.connect(first);
    url.connect(await (await createApp({ controllers: [] })).init());
    await first.init();
    expect(url.action("check", "Health")).toBe("/health");
    expect(urlErrorOf(() => url.action("show", "Users")).code).toBe("UNKNOWN_CONTROLLER");
    expect(url.action(UsersController, (c) => c.show("1"))).toBe("/users/1");
  });

  it("places a class whose name is shared, and a route by its own verb", async () => {
    const exclude = [{ path: "users/:id", method: RequestMethod.POST }];
    const url = createUrlHelper({
      globalPrefix: "api",
      exclude,
      modulePaths: { HealthController: null },
    });
    url.connect(await (await createApp(mounted)).setGlobalPrefix("api", { exclude }).init());
    expect(url.action(HealthController, "check")).toBe("/api/ops/health");
    expect(url.action<UsersController>("/users/:id", (c) => c.save, { id: 1 })).toBe("/users/1");
    expect(url.action<UsersController>("/users/:id", (c) => c.show, { id: 1 })).toBe(
      "/api/users/1",
    );
  });

  it("refuses what is no app", () => {
    expect(() => {
      createUrlHelper().connect(Promise.resolve() as never);
    }).toThrow("await");
  });
});

it("reaches an app that is mounted inside another server", async () => {
  const inner = express();
  const imports = [UrlModule.forRoot({ basePath: "/shop" })];
  const app = await (
    await createApp({ imports }, new ExpressAdapter(inner))
  )
    .setGlobalPrefix("api")
    .init();
  const server = express().use("/shop", inner).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");

  const connected = createUrlHelper({ basePath: "shop/", globalPrefix: "api" });
  connected.connect(app);
  const helpers = [
    app.get(UrlHelper),
    connected,
    createUrlHelper({ basePath: "/shop", globalPrefix: "api" }),
  ];
  for (const url of helpers) {
    for (const path of [
      url.action(UsersController, (c) => c.show("7")),
      url.action<UsersController>("/users/:id", (c) => c.show, { id: 7 }),
    ]) {
      expect(await request((server.address() as AddressInfo).port, path)).toBe("7");
    }
  }
});

it("builds an absolute URL at a controller's host, or throws", async () => {
  @Controller({ path: "stats", host: "admin.example.com" })
  class AdminController extends HealthController {}
  @Controller({ path: "home", host: ":tenant.example.com" })
  class TenantController extends HealthController {}
  const port = await listen(await createApp({ controllers: [AdminController, TenantController] }));
  const at = (origin: string) => createUrlHelper({ origin });

  const admin = at("https://example.com:8443").absolute(AdminController, "check");
  const tenant = at("https://acme.example.com").absolute(TenantController, "check");
  expect([admin, tenant]).toEqual([
    "https://admin.example.com:8443/stats",
    "https://acme.example.com/home",
  ]);
  for (const { pathname, host } of [new URL(admin), new URL(tenant)]) {
    expect(await request(port, pathname, host)).toBe("ok");
  }
  expect(faultOf(() => at("https://example.com").absolute(TenantController, "check"))).toMatch(
    /^UNREACHABLE.*:tenant\.example\.com/,
  );
});

it("writes a one-item array only where a pipe makes it one again", async () => {
  class Filter {
    @Transform(({ value }) => [value as unknown].flat())
    t?: string[];
  }
  @Controller()
  class TagsController {
    @Get("validated")
    @UsePipes(ValidationPipe)
    validated(@Query("t") tags: string[]) {
      return tags;
    }
    @Get("split")
    split(@Query("t", ParseArrayPipe) tags: string[]) {
      return tags;
    }
    @Get("bars")
    bars(@Query("t", new ParseArrayPipe({ separator: "|" })) tags: string[]) {
      return tags;
    }
    @Get("dto")
    dto(@Query(new ValidationPipe({ transform: true, expectedType: Filter })) filter: Filter) {
      return filter.t;
    }
  }
  const app = (await createApp({ controllers: [TagsController] })).useGlobalPipes(
    new ValidationPipe(),
  );
  const connected = createUrlHelper();
  connected.connect(app);
  const port = await listen(app);

  for (const url of [connected, createUrlHelper()]) {
    for (const [action, t] of [
      ["split", ["a"]],
      ["split", ["a,b", "c"]],
      ["bars", ["a,b"]],
      ["dto", ["a"]],
    ] as const) {
      expect(await request(port, url.action(TagsController, action, { t }))).toBe(
        JSON.stringify(t),
      );
    }
    for (const [action, item] of [
      ["validated", "a"],
      ["split", "a,b"],
      ["split", " a"],
      ["split", ""],
      ["bars", "a|b"],
    ] as const) {
      expect(urlErrorOf(() => url.action(TagsController, action, { t: [item] })).code).toBe(
        "INVALID_VALUE",
      );
    }
  }
});
