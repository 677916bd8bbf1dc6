export type Server = "express4" | "express5" | "fastify";

export interface ShadowApp {
  /** `[[A.b]]` stands for the body of a handler that answers with that label. */
  source: string;
  /** The root module's metadata. */
  module: string;
  setup?: string;
  options?: string;
  /** Between them they reach every action that can be reached: `VERB /path header=value`. */
  requests: string[];
  /** The actions that are reported on Express. */
  shadowed: string[];
  /** Those on Fastify, which then refuses to start. */
  repeated?: string[];
  /** Those whose module the running app does not import. */
  unserved?: string[];
  only?: Server[];
  minMajor?: number;
}

const EXPRESS: Server[] = ["express4", "express5"];

const controller = (name: string, path: string, ...routes: string[]) =>
  `@Controller(${path}) class ${name}Controller {
    ${routes.map((route, index) => `${route} m${String(index)}() [[${name}Controller.m${String(index)}]]`).join("\n")}
  }`;

const PARAMETER = controller("Param", '"u"', '@Get(":id")');
const LITERAL = controller("Literal", '"u"', '@Get("new")');
const MODULES = `${PARAMETER} ${LITERAL}
  @Module({ controllers: [ParamController] }) class ParamModule {}
  @Module({ controllers: [LiteralController] }) class LiteralModule {}`;
const ONE_AND_NEW = ["GET /u/1", "GET /u/new"];

export const SHADOW_APPS: Record<string, ShadowApp> = {
  methods: {
    source: controller(
      "A",
      '"u"',
      '@Get("me")',
      '@Get(":id")',
      '@Get("new")',
      '@Post("new")',
      '@Get(":id/edit")',
      '@Get("all/edit")',
      '@Get("all/:kind")',
    ),
    module: "controllers: [AController]",
    requests: [
      ...["me", "1", "new", "1/edit", "all/edit", "all/x"].map((path) => `GET /u/${path}`),
      "POST /u/new",
    ],
    shadowed: ["AController.m2", "AController.m5"],
  },
  verbs: {
    source: controller("A", '"u"', '@Get("a")', '@All(":id")', '@Put("b")', '@Head("a")'),
    module: "controllers: [AController]",
    requests: ["GET /u/a", "PUT /u/b", "HEAD /u/a", "DELETE /u/1"],
    shadowed: ["AController.m2", "AController.m3"],
    only: EXPRESS,
  },
  anyVerbLater: {
    source: controller("A", '"u"', '@Get(":id")', '@All("new")'),
    module: "controllers: [AController]",
    requests: [...ONE_AND_NEW, "POST /u/new"],
    shadowed: [],
  },
  repeats: {
    source: controller("A", '"u"', '@Get(":id")', '@Get(":name")'),
    module: "controllers: [AController]",
    requests: ["GET /u/1"],
    shadowed: ["AController.m1"],
    repeated: ["AController.m1"],
  },
  letterCase: {
    source: controller("A", '"u"', '@Get("list")', '@Get("List")'),
    module: "controllers: [AController]",
    requests: ["GET /u/list", "GET /u/List"],
    shadowed: ["AController.m1"],
  },
  wildcards: {
    source: controller("A", '"u"', '@Get(":id")', '@Get("*")', '@Get("a/:b")', "@Get()"),
    module: "controllers: [AController]",
    requests: ["GET /u/1", "GET /u/a/b", "GET /u/a/b/c", "GET /u"],
    shadowed: ["AController.m2"],
  },
  optional: {
    source: controller("A", '"u"', '@Get(":id")', '@Get("{/:name}")', "@Get()"),
    module: "controllers: [AController]",
    requests: ["GET /u/1", "GET /u"],
    shadowed: ["AController.m2"],
    only: ["express5"],
  },
  constraints: {
    source: controller(
      "A",
      '"u"',
      String.raw`@Get(":id(\\d+)")`,
      '@Get("new")',
      '@Get("7")',
      '@Get(":name")',
      '@Get(":code([a-z]+)")',
      '@Get(":rest(.*)")',
    ),
    module: "controllers: [AController]",
    requests: ["1", "new", "7", "abc", "a/b"].map((path) => `GET /u/${path}`),
    shadowed: ["AController.m2", "AController.m4"],
    only: ["express4"],
  },
  next: {
    source: `@Controller("u") class AController {
      @Get(":id") m0(@Param("id") id: string, @Res() res: any, @Next() pass: any) {
        if (id === "new") pass(); else res.set("x-action", "AController.m0").end();
      }
      @Get("new") m1() [[AController.m1]]
    }`,
    module: "controllers: [AController]",
    requests: ONE_AND_NEW,
    shadowed: [],
    only: EXPRESS,
  },
  controllers: {
    source: `${PARAMETER} ${LITERAL}`,
    module: "controllers: [ParamController, LiteralController]",
    requests: ONE_AND_NEW,
    shadowed: ["LiteralController.m0"],
  },
  modules: {
    source: MODULES,
    module: "imports: [ParamModule, LiteralModule]",
    requests: ONE_AND_NEW,
    shadowed: ["LiteralController.m0"],
  },
  deepImportFirst: {
    source: `${MODULES} @Module({ imports: [LiteralModule] }) class OuterModule {}`,
    module: "imports: [OuterModule, ParamModule, LiteralModule]",
    requests: ONE_AND_NEW,
    shadowed: [],
  },
  rootFirst: {
    source: MODULES,
    module: "imports: [LiteralModule], controllers: [ParamController]",
    requests: ONE_AND_NEW,
    shadowed: ["LiteralController.m0"],
  },
  dynamicImports: {
    source: `${MODULES} @Module({ imports: [ParamModule] }) class OuterModule {
      static forRoot() { return { module: OuterModule, imports: [LiteralModule] }; }
    }`,
    module: "imports: [OuterModule.forRoot()]",
    requests: ONE_AND_NEW,
    shadowed: [],
  },
  conditionalRival: {
    unserved: ["ParamController.m0"],
    source: MODULES,
    module: "imports: [...(process.env.UNSET ? [ParamModule] : []), LiteralModule]",
    requests: ONE_AND_NEW,
    shadowed: [],
  },
  conditionalEarlyImport: {
    source: MODULES,
    module: "imports: [...(process.env.UNSET ? [] : [LiteralModule]), ParamModule, LiteralModule]",
    requests: ONE_AND_NEW,
    shadowed: [],
  },
  routerModule: {
    source: MODULES,
    module: `imports: [ParamModule, LiteralModule, RouterModule.register([{ path: "x", module: LiteralModule }])]`,
    requests: ["GET /u/1", "GET /x/u/new"],
    shadowed: [],
  },
  excluded: {
    source: controller("A", '"u"', '@Get(":id")', '@Get("new")', '@Get("old")'),
    module: "controllers: [AController]",
    setup: 'app.setGlobalPrefix(String("api"), { exclude: ["u/new"] });',
    requests: ["GET /api/u/1", "GET /u/new", "GET /api/u/old"],
    shadowed: ["AController.m2"],
  },
  unreadableExcludes: {
    source: controller("A", '"u"', '@Get(":id")', '@Get("new")'),
    module: "controllers: [AController]",
    setup: `app.setGlobalPrefix("api", { exclude: JSON.parse('["u/new"]') });`,
    requests: ["GET /api/u/1", "GET /u/new"],
    shadowed: [],
  },
  uriVersions: {
    source: controller(
      "A",
      '{ path: "u", version: "1" }',
      '@Get(":id")',
      '@Version("2") @Get("new")',
      '@Version(["1", "2"]) @Get("both")',
      '@Get("old")',
    ),
    module: "controllers: [AController]",
    setup: "app.enableVersioning();",
    requests: ["v1/u/1", "v2/u/new", "v2/u/both", "v1/u/old"].map((path) => `GET /${path}`),
    shadowed: ["AController.m3"],
  },
  headerVersions: {
    source: controller(
      "A",
      '"u"',
      '@Version(["1", "3"]) @Get(":id")',
      '@Version("2") @Get("new")',
      '@Version("1") @Get("old")',
      '@Version(VERSION_NEUTRAL) @Get("any")',
    ),
    module: "controllers: [AController]",
    setup: 'app.enableVersioning({ type: VersioningType.HEADER, header: "v" });',
    requests: ["GET /u/1 v=1", "GET /u/new v=2", "GET /u/old v=1", "GET /u/any"],
    shadowed: ["AController.m2"],
  },
  hosts: {
    source: [
      controller("Tenant", '{ path: "u", host: ":tenant.example.com" }', '@Get(":id")'),
      controller("Admin", '{ path: "u", host: "admin.example.com" }', '@Get("new")'),
      controller("Other", '{ path: "u", host: "example.org" }', '@Get("new")'),
      controller("Any", '"u"', '@Get("old")'),
    ].join("\n"),
    module: "controllers: [TenantController, AdminController, OtherController, AnyController]",
    requests: ["GET /u/new host=admin.example.com", "GET /u/new host=example.org", "GET /u/old"],
    shadowed: ["AdminController.m0"],
    only: EXPRESS,
  },
  specificity: {
    source: controller("A", '"u"', '@Get(":id")', '@Get("new")', '@Get(":name")'),
    module: "controllers: [AController]",
    options: 'routeResolutionStrategy: "specificity"',
    requests: ONE_AND_NEW,
    shadowed: ["AController.m2"],
    only: ["express5"],
    minMajor: 12,
  },
  inherited: {
    source: `abstract class Base { @Get("count") count() [[AController.count]] }
      @Controller("u") class AController extends Base { @Get(":id") show() [[AController.show]] }`,
    module: "controllers: [AController]",
    requests: ["GET /u/1", "GET /u/count"],
    shadowed: ["AController.count"],
  },
  mixinsAndComposedDecorators: {
    source: `
      const Area = (name: string, { root = "admin" } = {}) => applyDecorators(Controller(\`\${root}/\${name}\`));
      function Page(path?: string) { return applyDecorators(Get(path ?? "home"), HttpCode(200)); }
      const Search = Page("search");
      class Root {}
      function Listing(options: { list: string }, Base: any) {
        class Mixed extends Base { @Get(options.list) list() [[AController.list]] }
        return mixin(Mixed);
      }
      const Showing = (key: string) => {
        class Mixed extends Root {
          @Get(\`:\${key}\`) show() [[AController.show]]
          @Page("late") late() [[AController.late]]
        }
        return Mixed;
      };
      @Area("u") class AController extends Listing({ list: "all" }, Showing("id")) {
        @Page() home() [[AController.home]]
        @Search search() [[AController.search]]
      }`,
    module: "controllers: [AController]",
    requests: ["home", "search", "all", "1", "late"].map((path) => `GET /admin/u/${path}`),
    shadowed: ["AController.late"],
  },
};
