// What is not read, or not served, must neither hide a dead link nor make a live one seem dead.
import { describe, expect, it } from "vitest";
import { allRoutes } from "../../src/routes/route-index.js";
import { describeDeath } from "../../src/verdict/description.js";
import { judgeLink } from "../../src/verdict/verdict.js";
import { linkTo, outcome } from "./links.js";
import { type AppParts, NEST, readServer } from "./nest-apps.js";

const DATA = { wantsData: true };
const REDIRECT = { needsEvidence: true, isFromServer: true, isFollowed: true };
const BOOKS = `@Controller("books") class BooksController { @Get() list() {} @Get("recent") recent() {} }`;

function shop({ source = "", controllers = "", ...parts }: AppParts = {}) {
  return readServer({
    ...parts,
    source: `${source}\n${BOOKS}`,
    controllers: `BooksController, ${controllers}`,
  });
}

const pathsOf = (table: Parameters<typeof allRoutes>[0]) =>
  allRoutes(table).map(({ path }) => path);

describe("a second app", () => {
  const create = "NestFactory.create(UsersModule)";
  const countApps = (code: string) =>
    readServer({
      setup: "await app.listen(3000);",
      files: { "other.ts": `${NEST} import { UsersModule } from "./main"; ${code}` },
    }).catalog.apps.length;

  it.each([
    `${create}.then((context) => context.close());`,
    `async function seed() { const app = await ${create}; await app.init(); app.get(UsersModule); } seed();`,
    `class Seeder { constructor(private app: any) {} } new Seeder(await ${create});`,
  ])("is no server if it never listens: %s", (code) => {
    expect(countApps(code)).toBe(1);
  });

  it.each([
    `const start = (app: any) => app.listen(1); start(await ${create});`,
    `(await (await ${create}).init()).listen(1);`,
    `export async function make() { return ${create}; }`,
    `export const app = await ${create};`,
    `const app = await ${create}; await app.init(); export default app.getHttpAdapter().getInstance();`,
    "export const server = env(); (await NestFactory.create(UsersModule, new env.Adapter(server))).init();",
    `class Host { constructor(private app: any) {} run() { this.app.listen(1); } } new Host(await ${create});`,
    `env.app = await ${create};`,
    `(await ${create}).startAllMicroservices();`,
  ])("is a server if it may: %s", (code) => {
    expect(countApps(code)).toBe(2);
  });

  it("leaves the first the plugins that its caller hands it", () => {
    const { catalog } = readServer({
      files: {
        "host.ts": `${NEST} @Module({ imports: [...config.plugins] }) class HostModule {}
          export async function host() { await (await NestFactory.create(HostModule)).listen(1); }`,
        "plugin.ts": `${NEST} ${BOOKS} @Module({ controllers: [BooksController] }) export class BooksPlugin {}`,
        "start.ts": `${NEST} import { host } from "./host"; import { BooksPlugin } from "./plugin"; host([BooksPlugin]);`,
      },
      setup: "await app.listen(3000);",
    });
    expect(catalog.apps.map(pathsOf)).toEqual([["/books", "/books/recent"], ["/users/:id"]]);
  });
});

describe("a home-made controller decorator", () => {
  const withApi = (definition: string) =>
    readServer({
      imports: "",
      controllers: "A, B",
      source: `${definition}
        @ApiController("cats") class A { @Get("tame") list() {} } @ApiController("dogs") class B { @Get() list() {} }`,
    });

  it("gives routes under each prefix that the environment may pick, and no typed call for them", () => {
    const { app } = withApi(
      'const ApiController = (name: string) => Controller(`${env.DEV ? "" : "api/"}${name}`);',
    );
    expect(pathsOf(app)).toEqual(["/cats/tame", "/api/cats/tame", "/dogs", "/api/dogs"]);
    expect(allRoutes(app).map((route) => app.doubtAbout(route))).not.toContain(undefined);
    expect(app.unreadable()).toEqual([]);
  });

  it("gives them under an unknown prefix", () => {
    const { app } = withApi(
      "const ApiController = (name: string) => Controller(`${env.ROOT}/${name}`);",
    );
    expect([app.isPrefixUnknown, pathsOf(app.withoutPrefix ?? app)]).toEqual([
      true,
      ["/cats/tame", "/dogs"],
    ]);
    expect(["GET /x/dogs", "GET /x/birds"].map((request) => outcome(app, request))).toEqual([
      "unreadRoutes",
      "unserved",
    ]);
  });

  it.each([
    'import { ApiController } from "nest-extras";',
    "const ApiController = (name: string) => Controller(env.find(name));",
  ])("is named once where it cannot be followed: %s", (definition) => {
    expect(withApi(definition).catalog.unreadable.map(({ what }) => what)).toEqual([
      "the paths of 2 controllers, which `@ApiController` works out",
    ]);
  });
});

it("lists the routes below a prefix that has no default", () => {
  const { app } = readServer({ setup: "app.setGlobalPrefix(env.PREFIX);" });
  expect([app.isPrefixUnknown, pathsOf(app.withoutPrefix ?? app)]).toEqual([true, ["/users/:id"]]);
  expect(readServer({ setup: 'app.setGlobalPrefix("api");' }).app.isPrefixUnknown).toBe(false);
});

it.each<[string, AppParts, Record<string, string>]>([
  [
    "a prefix that is set under a condition",
    { setup: 'if (env.PROD) app.setGlobalPrefix("api");' },
    { "GET /books": "unreadRoutes", "GET /other/books": "unserved", "GET /api/boooks": "unserved" },
  ],
  [
    "a missing module",
    { source: 'import { PaidModule } from "./paid";', imports: "PaidModule" },
    {
      "GET /books/invoices": "unreadRoutes",
      "GET /book": "unreadRoutes",
      "GET /books/reecent": "unknownPath",
    },
  ],
  [
    "a package's module with a path",
    {
      source: 'import { Jobs } from "jobs";',
      imports: 'Jobs.registerAsync({ useFactory: () => ({ uiPath: "/queue" }) })',
    },
    { "GET /queue/1": "middleware", "GET /other": "unserved" },
  ],
  [
    "a catch-all that sends a front end",
    {
      source:
        '@Controller() class Shell { @Get("{*rest}") all(@Res() res: any) { res.sendFile("web/index.html"); } }',
      controllers: "Shell",
    },
    {
      "GET /inbox": "mayBePage",
      "GET /api/inbox": "unserved",
      "GET /books/old": "unknownPath",
      "PUT /inbox": "unserved",
    },
  ],
  [
    "Express 4's wildcards",
    {
      source:
        '@Controller() class Pages { @Get(["space/?*", "__next*", "files/:path(*)"]) all() {} }',
      controllers: "Pages",
      files: { "package.json": '{ "dependencies": { "@nestjs/core": "^10" } }' },
    },
    {
      "GET /space": "live",
      "GET /space/1/2": "live",
      "GET /files/a/b": "live",
      "GET /other": "unserved",
    },
  ],
  [
    "an override that cannot be read",
    {
      source: 'const override = require("method-override");',
      setup: "app.use(override(env.KEY));",
    },
    { "POST /books": "live", "PUT /books": "wrongVerb", "POST /other": "unserved" },
  ],
  [
    "a value that may be a locale",
    { setup: "app.use((req, res, next) => { req.url = req.url.slice(3); next(); });" },
    { "GET /${lang}/books/recent": "live", "GET /${lang}/books/old": "unserved" },
  ],
])("%s silences only what it could explain", (_, parts, outcomes) => {
  const { app } = shop(parts);
  const found = Object.keys(outcomes).map((request) => [request, outcome(app, request, DATA)]);
  expect(Object.fromEntries(found)).toEqual(outcomes);
});

describe("a redirect that nothing serves", () => {
  const PAGE = `import { Render } from "@nestjs/common";
    @Controller() class Home { @Get("welcome") @Render("welcome") show() {} }`;
  const PETS =
    '@Controller("animals") class PetsController { @Get() list() {} @Get(":id") show() {} }';
  const own = { "package.json": "{}" };

  it.each([
    [PETS, "PetsController", "", "GET /pets/${id}", "unserved"],
    [PETS, "PetsController", "app.enableCors();", "GET /pets/${id}", "mayBePage"],
    [PETS, "PetsController", "", "GET /dashboard", "mayBePage"],
    [PAGE, "Home", "", "GET /dashboard", "unserved"],
    [PAGE, "Home", "app.enableCors();", "GET /dashboard", "mayBePage"],
    [PAGE, "Home", 'app.setGlobalPrefix("shop");', "GET /dashboard", "mayBePage"],
    [
      `${PAGE} @Catch(NotFoundException) class Lost { catch() { env.redirect("/welcome"); } }`,
      "Home",
      "",
      "GET /dashboard",
      "mayBePage",
    ],
    [PAGE, "Home", "app.enableCors();", "GET /weelcome", "unserved"],
  ])(
    "is dead where no front end may have it (%#)",
    (source, controllers, setup, request, expected) => {
      expect(outcome(shop({ source, controllers, setup, files: own }).app, request, REDIRECT)).toBe(
        expected,
      );
    },
  );

  it("may be a page of a front end in the same package", () => {
    const files = { ...own, "client/main.js": "" };
    const { app } = shop({ source: PETS, controllers: "PetsController", files });
    expect(outcome(app, "GET /pets", REDIRECT)).toBe("mayBePage");
  });
});

describe("a message", () => {
  const describeIn = (source: string, request: string) => {
    const { app } = readServer({
      source: `import { Patch } from "@nestjs/common"; ${source}`,
      controllers: "Posts",
    });
    const verdict = judgeLink(linkTo(request), [app]);
    return verdict.state === "dead" ? describeDeath(verdict) : undefined;
  };

  it("names the verbs that a path has, and no catch-all", () => {
    const source = `@Controller() class Posts {
      @Get("posts/:id") show() {} @Patch("posts/:id") edit() {} @QueryMethod("*all") rest() {} }`;
    expect(describeIn(source, "PUT /posts/1")?.hint).toBe(
      " It is served for GET (Posts.show) and PATCH (Posts.edit).",
    );
    expect(describeIn(source, "PUT /nothing")?.hint).toBe("");
  });

  it.each([
    [":postId", "postId"],
    ["{/:postId}", "postId"],
    ["*rest", "rest"],
  ])("names the parameter of %s that a slip lands on", (pattern, parameter) => {
    const source = `@Controller() class Posts { @Get("posts/recent") recent() {} @Get("${`posts/${pattern}`.replace("/{", "{")}") show() {} }`;
    expect(describeIn(source, "GET /posts/reecent")).toMatchObject({ parameter, value: "reecent" });
  });
});
