export type Server = "express4" | "express5" | "fastify";

/** What the handler must receive, or the code of the error that building the URL must throw. */
type Outcome = unknown[] | string;

export interface RouteApp {
  /** Controllers and modules. Each handler answers with its name and its values. */
  source: string;
  module?: string;
  setup?: string;
  /** The options of `createUrlHelper` that say the same as `module` and `setup`. */
  options?: string;
  /** The options of Fastify's router. */
  fastify?: string;
  /** Finds the calls whose outcome depends on more than the class and the options. */
  needsApp?: RegExp;
  /** Finds those that name another app's controller, which only the injected helper refuses. */
  needsInjection?: RegExp;
  only?: Server[];
  /** The arguments of `url.action`, and the outcome: on all servers, or on each. */
  cases: [call: string, outcome: Outcome | Record<Server, Outcome>, url?: string][];
}

const AWKWARD = ["a b", "a/b", "a?b", "a#b", "5%", "%20", "a+b", "a;b", "日本語"];
const LONG = "x".repeat(150);
const REPEATS = Array.from({ length: 25 }, (_, index) => String(index));

export const ROUTE_APPS: Record<string, RouteApp> = {
  values: {
    source: `
      class Filter { min?: number; tags?: string[] }
      enum Paths { Cats = "/cats/" }
      const SKU = ":sku";
      const User = createParamDecorator(() => "me");
      @Controller(Paths.Cats) class CatsController {
        @Get("new") create() { return ["create"]; }
        @Get("list") list(@Query() filter: Filter) { return ["list", { ...filter }]; }
        @Get("tags") tags(@Query("tag") tags: string[]) { return ["tags", tags]; }
        @Get("piped") piped(@Query("tag", { transform: (value: unknown) => [value].flat() }) tags: string[]) { return ["piped", tags]; }
        @Get(":id") one(@Req() request: unknown, @Param("id") id: string, @User() user: string, @Query("q") q?: string) { return ["one", id, q]; }
        @Get(":id/twin") twin(@Param("id") id: string, @Query("id") other: string) { return ["twin", id, other]; }
        @Get(":id/toys/:toy") toy(@Param() params: { id: string; toy: number }) { return ["toy", params.id, params.toy]; }
        @Get(\`:id/food/\${SKU}\`) food(@Param("sku") sku: string, @Req() request: any) { return ["food", request.params.id, sku]; }
        @Get(":from-:to/range") range(@Param("from") from: string, @Param("to") to: string) { return ["range", from, to]; }
        @Post("only/post") post() { return ["post"]; }
        helper() {}
      }
      @Controller("late") class LateController {
        @Get(":id") one(@Param("id") id: string) { return ["one", id]; }
        @Get("new") create() { return ["create"]; }
      }`,
    module: "controllers: [CatsController, LateController]",
    needsApp: /^"one"|"24"|x{150}|LateController, \(c\) => c.create/,
    cases: [
      ...AWKWARD.map((text): RouteApp["cases"][number] => [
        `CatsController, (c, _) => c.one(_, "${text}", _, "${text}")`,
        ["one", text, text],
      ]),
      ['CatsController, (c) => c.one("request", "7", "user")', ["one", "7", null], "/cats/7"],
      ['CatsController, (c) => c.one, { q: "", id: 0 }', ["one", "0", ""], "/cats/0?q="],
      ['"one", "Cats", { id: 7 }', ["one", "7", null]],
      [
        'CatsController, (c) => c.list({ min: 1, tags: ["a", "b"] })',
        ["list", { min: "1", tags: ["a", "b"] }],
      ],
      ['CatsController, (c) => c.twin("a", "b")', ["twin", "a", "b"], "/cats/a/twin?id=b"],
      ['CatsController, (c) => c.toy({ id: "a", toy: 2 })', ["toy", "a", "2"]],
      ['CatsController, (c, _) => c.food("s", _), { params: { id: 1 } }', ["food", "1", "s"]],
      ['CatsController, (c, _) => c.food("s", _)', "MISSING_VALUE"],
      ['CatsController, (c) => c.range("a-b", "c")', ["range", "a-b", "c"]],
      ['CatsController, (c) => c.range("a", "b-c")', "UNREACHABLE"],
      ['CatsController, (c) => c.piped(["a"])', ["piped", ["a"]]],
      ['CatsController, (c) => c.tags(["a"])', "INVALID_VALUE"],
      [
        `CatsController, (c) => c.tags(${JSON.stringify(REPEATS)})`,
        { express4: "INVALID_VALUE", express5: ["tags", REPEATS], fastify: ["tags", REPEATS] },
      ],
      ['CatsController, "one", { id: "new" }', "UNREACHABLE"],
      [
        'CatsController, "one", { id: "NEW" }',
        { express4: "UNREACHABLE", express5: "UNREACHABLE", fastify: ["one", "NEW", null] },
      ],
      ['CatsController, "one", { id: ".." }', "INVALID_VALUE"],
      ['CatsController, "one", { id: "" }', "MISSING_VALUE"],
      [
        `CatsController, "one", { id: "${LONG}" }`,
        { express4: ["one", LONG, null], express5: ["one", LONG, null], fastify: "UNREACHABLE" },
      ],
      ["CatsController, (c) => c.helper()", "UNKNOWN_ACTION"],
      ['"one", "Dogs"', "UNKNOWN_CONTROLLER"],
      [
        "LateController, (c) => c.create()",
        { express4: "UNREACHABLE", express5: "UNREACHABLE", fastify: ["create"] },
      ],
      [
        'LateController, (c) => c.one("new")',
        { express4: ["one", "new"], express5: ["one", "new"], fastify: "UNREACHABLE" },
      ],
    ],
  },
  arrays: {
    source: `
      const toArray = { transform: (value: unknown) => [value].flat() };
      @Controller("c") class CController {
        @Get("union") union(@Query("t") tags: string[] | undefined) { return [tags]; }
        @Get("default") fallback(@Query("t", new DefaultValuePipe([])) tags: string[]) { return [tags]; }
        @Get("text") text(@Query("t") tag: string) { return [tag]; }
        @Get("loose") loose(@Query() query: Record<string, unknown>) { return [query.t]; }
        @Get("first") first(@Query("t", toArray) tags: string[] | undefined) { return [tags]; }
      }`,
    module: "controllers: [CController]",
    cases: [
      ['CController, (c) => c.union(["a"])', "INVALID_VALUE"],
      ['CController, (c) => c.union(["a", "b"])', [["a", "b"]]],
      ['CController, (c) => c.fallback(["a"])', "INVALID_VALUE"],
      ['CController, (c) => c.text, { t: ["a"] }', ["a"]],
      ['CController, (c) => c.loose({ t: ["a"] })', "INVALID_VALUE"],
      ['CController, (c) => c.first(["a,b"])', [["a,b"]]],
    ],
  },
  hosts: {
    source: `
      @Controller({ path: "t", host: ":tenant.example.com" }) class TenantController { @Get(":id") one() { return ["one"]; } }
      @Controller({ path: "t", host: "admin.example.com" }) class AdminController { @Get("stats") stats() { return ["stats"]; } }
      @Controller({ path: "t", host: [/^127/, "localhost"] }) class LocalController { @Get("local") local() { return ["local"]; } }`,
    module: "controllers: [TenantController, AdminController, LocalController]",
    needsApp: /stats/,
    only: ["express4", "express5"],
    cases: [
      ["AdminController, (c) => c.stats()", "UNREACHABLE"],
      ["LocalController, (c) => c.local()", ["local"]],
    ],
  },
  fastifyOptions: {
    only: ["fastify"],
    fastify: "{ caseSensitive: false, ignoreTrailingSlash: true, maxParamLength: 200 }",
    source: `
      @Controller("c") class CController {
        @Get("me") me() { return ["me"]; }
        @Get(":id") one(@Param("id") id: string) { return ["one", id]; }
        @Get("all/*") all(@Param("*") rest: string) { return ["all", rest]; }
      }
      @Controller({ path: "c", host: "admin.example.com" }) class AdminController { @Get("stats") stats() { return ["stats"]; } }`,
    module: "controllers: [CController, AdminController]",
    needsApp: /ME|stats|a\/"/,
    cases: [
      ['CController, (c) => c.one("ME")', "UNREACHABLE"],
      ['CController, (c) => c.one("You")', ["one", "You"]],
      ['CController, (c) => c.one("stats")', "UNREACHABLE"],
      [`CController, (c) => c.one("${LONG}")`, ["one", LONG]],
      ['CController, (c) => c.all("a/")', "UNREACHABLE"],
      ['CController, (c) => c.all("a/b")', ["all", "a/b"]],
    ],
  },
  prefixAndVersions: {
    source: `
      @Controller({ path: "cats", version: "2" }) class CatsController {
        @Get(":id") one(@Param("id") id: string) { return ["one", id]; }
        @Version(["3", "4"]) @Get() many() { return ["many"]; }
        @Version(VERSION_NEUTRAL) @Get("neutral/yes") neutral() { return ["neutral"]; }
      }
      @Controller() class RootController {
        @Get() home() { return ["home"]; }
        @Get("health") health() { return ["health"]; }
        @Get("hooks/:name") hook(@Param("name") name: string) { return ["hook", name]; }
        @Get("posted") posted() { return ["posted"]; }
      }`,
    module: "controllers: [CatsController, RootController]",
    setup: `
      app.setGlobalPrefix("/svc/", { exclude: ["HEALTH", "hooks/(.*)", { path: "posted", method: RequestMethod.POST }] });
      app.enableVersioning({ type: VersioningType.URI, defaultVersion: "1" });`,
    options: `
      globalPrefix: "/svc/", exclude: ["HEALTH", "hooks/(.*)", { path: "posted", method: RequestMethod.POST }],
      versioning: { defaultVersion: "1" }`,
    cases: [
      ['CatsController, (c) => c.one("7")', ["one", "7"], "/svc/v2/cats/7"],
      ["CatsController, (c) => c.many()", ["many"], "/svc/v3/cats"],
      ['CatsController, (c) => c.many(), { version: "4" }', ["many"], "/svc/v4/cats"],
      ['CatsController, (c) => c.many(), { version: "5" }', "INVALID_OPTION"],
      ["CatsController, (c) => c.neutral()", ["neutral"], "/svc/cats/neutral/yes"],
      ["RootController, (c) => c.home()", ["home"], "/svc/v1"],
      ["RootController, (c) => c.health()", ["health"], "/v1/health"],
      ['RootController, (c) => c.hook("a")', ["hook", "a"], "/v1/hooks/a"],
      ["RootController, (c) => c.posted()", ["posted"], "/svc/v1/posted"],
      [
        '"/v2/cats/:id", (c: any) => c.one, { b: 1, id: "a b", a: 2 }',
        ["one", "a b"],
        "/svc/v2/cats/a%20b?b=1&a=2",
      ],
      [
        '"/v4/cats", (c: any) => c.many, null, { version: "4", fragment: "a" }',
        ["many"],
        "/svc/v4/cats#a",
      ],
      ['"/v4/cats", (c: any) => c.many, null, { version: "3" }', "INVALID_OPTION"],
      ['"/v1/health", (c: any) => c.health()', ["health"], "/v1/health"],
      ['"/v1/hooks/:name", "hook", { name: "a" }', ["hook", "a"], "/v1/hooks/a"],
      ['"/v1/posted", (c: any) => c.posted', ["posted"], "/svc/v1/posted"],
      ['"/v2/cats/:id", (c: any) => c.one', "MISSING_VALUE"],
      ['"/v2/cats/:id", (c: any) => c.one("7")', "INVALID_ARROW"],
    ],
  },
  excludes: {
    source: `
      @Controller("a") class AController { @Get() root() { return ["a"]; } @Get(":id") one() { return ["a1"]; } }
      @Controller("b") class BController { @Get() root() { return ["b"]; } @Get("x/y") deep() { return ["b1"]; } }
      @Controller() class CController { @Get() home() { return ["home"]; } @Get("c/new") create() { return ["c"]; } @Get("d/:id") one() { return ["d"]; } @Get("e") bare() { return ["e"]; } }
      @Controller({ path: "f", version: ["1", "10", VERSION_NEUTRAL] }) class FController { @Get() root() { return ["f"]; } }
      const EXCLUDE = ["a/(.*)", "b/*", "/", "c/:x", "d/42", "e/(.*)", { path: "f", method: RequestMethod.GET }];`,
    module: "controllers: [AController, BController, CController, FController]",
    setup: 'app.setGlobalPrefix("api", { exclude: EXCLUDE }); app.enableVersioning();',
    options: 'globalPrefix: "api", exclude: EXCLUDE, versioning: {}',
    cases: [
      ["AController, (c) => c.root", ["a"], "/a"],
      ['"/a", (c: any) => c.root', ["a"], "/a"],
      ["AController, (c) => c.one, { id: 1 }", ["a1"], "/a/1"],
      ["BController, (c) => c.root", ["b"]],
      ["BController, (c) => c.deep", ["b1"]],
      ['"/b/x/y", (c: any) => c.deep', ["b1"]],
      ["CController, (c) => c.home", ["home"], "/"],
      ['"/", (c: any) => c.home', ["home"], "/"],
      ["CController, (c) => c.create", ["c"], "/c/new"],
      ["CController, (c) => c.one, { id: 42 }", ["d"], "/api/d/42"],
      ["CController, (c) => c.bare", ["e"], "/api/e"],
      ["FController, (c) => c.root", ["f"], "/v1/f"],
      ['FController, (c) => c.root(), { version: "10" }', ["f"]],
    ],
  },
  prefixParameter: {
    source: `@Controller({ path: "cats", version: "2" }) class CatsController { @Get() all(@Param("t") tenant: string) { return ["all", tenant]; } }`,
    module: "controllers: [CatsController]",
    setup:
      'app.setGlobalPrefix(":t/api"); app.enableVersioning({ type: VersioningType.URI, prefix: false });',
    options: 'globalPrefix: ":t/api", versioning: { prefix: false }',
    cases: [['CatsController, (c) => c.all("acme")', ["all", "acme"], "/acme/api/2/cats"]],
  },
  headerVersions: {
    source: `
      @Controller({ path: "cats", version: "1" }) class OldController { @Get() all() { return ["old"]; } }
      @Controller({ path: "cats", version: "2" }) class NewController { @Get() all() { return ["new"]; } }`,
    module: "controllers: [OldController, NewController]",
    setup: 'app.enableVersioning({ type: VersioningType.HEADER, header: "x-version" });',
    options: 'versioning: { type: VersioningType.HEADER, header: "x-version" }',
    cases: [["NewController, (c) => c.all()", ["new"], "/cats"]],
  },
  modules: {
    source: `
      @Controller("members") class MembersController { @Get() all(@Param("team") team: string) { return ["all", team]; } }
      @Controller(["a", "b"]) class BothController { @Get(["x", "y/:id"]) get(@Param("id") id?: string) { return ["get", id]; } }
      @Controller("inner") class InnerController { @Get() get() { return ["inner"]; } }
      @Controller([]) class NowhereController { @Get() get() { return ["nowhere"]; } }
      @Controller("unused") class UnusedController { @Get() get() { return ["unused"]; } }
      @Module({ controllers: [InnerController] }) class InnerModule {}
      @Module({ controllers: [MembersController], imports: [InnerModule] }) class MembersModule {}
      @Module({}) class BothModule { static forRoot() { return { module: BothModule, controllers: [BothController] }; } }
      @Module({ controllers: [BothController] }) class AgainModule {}
      const ROUTES = [{ path: "teams/:team", children: [MembersModule, { path: "/both", module: BothModule }] }, { path: "again", module: AgainModule }];`,
    module:
      "controllers: [NowhereController], imports: [MembersModule, AgainModule, BothModule.forRoot(), RouterModule.register(ROUTES)]",
    options: 'modulePaths: { MembersController: "teams/:team", BothController: "/again" }',
    needsApp: /team: 4/,
    needsInjection: /Unused/,
    cases: [
      ['MembersController, (c) => c.all("4")', ["all", "4"], "/teams/4/members"],
      ["InnerController, (c) => c.get()", ["inner"], "/inner"],
      ["BothController, (c) => c.get()", ["get", null], "/again/a/x"],
      ['BothController, (c) => c.get("1")', ["get", "1"], "/again/a/y/1"],
      [
        "BothController, (c) => c.get(), { params: { team: 4 } }",
        ["get", null],
        "/teams/4/both/a/x",
      ],
      ["NowhereController, (c) => c.get()", "UNKNOWN_ACTION"],
      ["UnusedController, (c) => c.get()", "UNKNOWN_CONTROLLER"],
    ],
  },
  inheritance: {
    source: `
      abstract class Pets {
        @Get("one/:id") one(@Param("id") id: string) { return [this.constructor.name, id]; }
        @Get("find") find(@Query("q") q: string) { return ["base", q]; }
        @Get("gone") gone() { return ["gone"]; }
      }
      @Controller("dogs") class DogsController extends Pets {}
      @Controller("cats") class CatsController extends Pets {
        @Get("search/:term") find(@Param("term") term: string) { return ["search", term]; }
        @Get("uno/:id") one(id: string) { return ["uno", id]; }
        gone() { return ["override"]; }
      }`,
    module: "controllers: [DogsController, CatsController]",
    cases: [
      ['DogsController, (c) => c.one("1")', ["DogsController", "1"], "/dogs/one/1"],
      ['CatsController, (c) => c.one("1")', ["uno", "1"], "/cats/uno/1"],
      ['CatsController, (c) => c.find("a")', ["search", "a"], "/cats/search/a"],
      ["CatsController, (c) => c.gone()", "UNKNOWN_ACTION"],
    ],
  },
  legacySyntax: {
    only: ["express4", "fastify"],
    source: `
      @Controller("c") class CController {
        @Get("opt/:id?") optional(@Param("id") id?: string) { return ["optional", id]; }
        @Get("num/:id(\\\\d+)") digits(@Param("id") id: string) { return ["digits", id]; }
        @Get("num/:name") word(@Param("name") name: string) { return ["word", name]; }
        @Get("all/*") all(@Param("0") express?: string, @Param("*") fastify?: string) { return ["all", express ?? fastify]; }
        @Get("joined/:a:b") joined() { return ["joined"]; }
        @Get("café") accent() { return ["accent"]; }
      }`,
    module: "controllers: [CController]",
    cases: [
      ["CController, (c) => c.optional()", ["optional", null], "/c/opt"],
      ['CController, (c) => c.optional("a")', ["optional", "a"]],
      ['CController, (c) => c.digits("12")', ["digits", "12"]],
      ['CController, (c) => c.digits("a")', "UNREACHABLE"],
      ['CController, (c) => c.word("a")', ["word", "a"]],
      ['CController, (c) => c.word("12")', "UNREACHABLE"],
      [
        'CController, (c) => c.all("a b/c")',
        { express4: ["all", "a b/c"], express5: [], fastify: "INVALID_VALUE" },
      ],
      [
        'CController, (c, _) => c.all(_, "a b/c")',
        { express4: "INVALID_VALUE", express5: [], fastify: ["all", "a b/c"] },
      ],
      ...["docs/2024/", "/a//b"].map((path): RouteApp["cases"][number] => [
        `CController, (c) => c.all, { [adapter.getType() === "fastify" ? "*" : 0]: "${path}" }`,
        ["all", path],
      ]),
      ["CController, (c) => c.joined()", "INVALID_ROUTE"],
      ["CController, (c) => c.all()", ["all", ""], "/c/all/"],
      [
        "CController, (c) => c.accent()",
        { express4: "INVALID_ROUTE", express5: [], fastify: ["accent"] },
      ],
    ],
  },
  express5Syntax: {
    only: ["express5"],
    source: `
      @Controller("c") class CController {
        @Get("opt{/:id}") optional(@Param("id") id?: string) { return ["optional", id]; }
        @Get("named/*rest") named(@Param("rest") rest: string[]) { return ["named", rest]; }
        @Get("bare/*") bare(@Param("path") path?: string[]) { return ["bare", path]; }
        @Get(":id\\\\:go") go(@Param("id") id: string) { return ["go", id]; }
      }`,
    module: "controllers: [CController]",
    cases: [
      ["CController, (c) => c.optional()", ["optional", null], "/c/opt"],
      ['CController, (c) => c.optional("a")', ["optional", "a"]],
      ['CController, (c) => c.named(["a/b", "c"])', ["named", ["a/b", "c"]]],
      ['CController, (c) => c.named(["docs", ""])', ["named", ["docs", ""]], "/c/named/docs/"],
      ['CController, (c) => c.named, { rest: "/a//b" }', ["named", ["", "a", "", "b"]]],
      ['CController, (c) => c.named, { rest: "" }', "MISSING_VALUE"],
      ['CController, (c) => c.bare(["a"])', ["bare", ["a"]]],
      ["CController, (c) => c.bare()", ["bare", null], "/c/bare/"],
      ['CController, (c) => c.go("a")', ["go", "a"], "/c/a:go"],
    ],
  },
  fastifySyntax: {
    only: ["fastify"],
    source: '@Controller("c") class CController { @Get("a::b") colon() { return ["colon"]; } }',
    module: "controllers: [CController]",
    cases: [["CController, (c) => c.colon()", ["colon"], "/c/a:b"]],
  },
};
