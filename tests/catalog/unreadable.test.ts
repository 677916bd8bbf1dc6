import { describe, expect, it } from "vitest";
import { allRoutes } from "../../src/routes/route-index.js";
import { type AppParts, NEST, installed, readServer } from "./nest-apps.js";

const odd = (head: string, body = "@Get() list() {}"): AppParts => ({
  source: `import { Crud, CrudBase } from "crud"; ${head} { ${body} }`,
  controllers: "OddController",
});

/** Each with the start of the code that the entry is at, and the setting that supplies it. */
const HIDING: [AppParts, string, string?][] = [
  [{ setup: "app.setGlobalPrefix(env.PREFIX);" }, "app.setGlobalPrefix", "nest.globalPrefix"],
  [{ setup: 'app.setGlobalPrefix(env.P ?? "api");' }, "app.setGlobalPrefix", "nest.globalPrefix"],
  [
    { setup: 'app.setGlobalPrefix("a", { exclude: env.X });' },
    "app.setGlobalPrefix",
    "nest.exclude",
  ],
  [{ setup: "app.enableVersioning(env.V);" }, "app.enableVersioning", "nest.versioning"],
  [
    { setup: "app.enableVersioning({ type: VersioningType.URI, defaultVersion: env.V });" },
    "app.enableVersioning",
    "nest.versioning",
  ],
  [{ imports: "UsersModule, RouterModule.register(env.T)" }, "RouterModule", "nest.modulePaths"],
  [
    { imports: "UsersModule, RouterModule.register([{ path: env.P, module: UsersModule }])" },
    "RouterModule",
    "nest.modulePaths",
  ],
  [
    {
      source: 'import { setup } from "starter";',
      setup: "setup(app);",
      files: installed("starter", 'exports.setup = (app) => app.setGlobalPrefix("api");'),
    },
    "setup(app)",
    "nest.globalPrefix",
  ],
  [{ imports: "...config.plugins" }, "config.plugins"],
  [{ imports: "await import(env.PLUGIN)" }, "import(env.PLUGIN)"],
  [{ controllers: "...env.load()" }, "env.load"],
  [odd("@Controller(env.PATH) class OddController"), "@Controller(env.PATH)"],
  [odd("@Controller() class OddController", "@Get(env.PATH) list() {}"), "@Get(env.PATH)"],
  [odd("@Controller() class OddController", '@Get(":a:b") list() {}'), '@Get(":a:b")'],
  [odd('@Controller("odd") class OddController extends CrudBase'), "CrudBase"],
  [odd('@Controller("odd") class OddController extends CrudBase(1)'), "CrudBase(1)"],
  [odd('@Crud() @Controller("odd") class OddController'), "@Crud()"],
  [
    odd(
      'const Either = (isOn: boolean) => (isOn ? Get("a") : Get("b")); @Controller() class OddController',
      "@Either(env.ON) list() {}",
    ),
    "@Either",
  ],
  [
    odd(
      "function Page(path: string) { path += env.END; return Get(path); } @Controller() class OddController",
      '@Page("a") list() {}',
    ),
    "@Page",
  ],
  [
    odd(
      `function Patched() { class Base { list() {} } env.decorate(Base); return Base; }
      @Controller("odd") class OddController extends Patched()`,
    ),
    "Patched()",
  ],
];

const SUPPLIED = {
  globalPrefix: "api",
  exclude: [],
  versioning: false as const,
  modulePaths: { UsersModule: "" },
};

describe("what hides routes", () => {
  it.each(HIDING)("is found in %j", (parts, code, setting) => {
    const { catalog, app } = readServer(parts);
    expect(
      catalog.unreadable.map((entry) => [
        entry.node.getText().slice(0, code.length),
        entry.setting,
      ]),
    ).toEqual([[code, setting]]);
    expect(app.hidden()).toEqual([]);
    if (setting) {
      expect(readServer({ ...parts, settings: { nest: SUPPLIED } }).catalog.unreadable).toEqual([]);
    }
  });

  it("leaves out third parties' modules and lists that can be followed", () => {
    const { catalog, app } = readServer({
      source: `import { ConfigModule } from "@nestjs/config"; import { LoggerModule } from "nestjs-pino";
        import * as all from "./more.js";
        const { LateModule } = await import("./late.js");
        const list: any[] = [ConfigModule.forRoot()];
        if (env.ON) list.push(UsersModule);
        @Module({}) class MailModule {
          static forRootAsync(options: any) { return { module: MailModule, imports: options.imports ?? [] }; }
        }`,
      imports: `...list, LateModule, LoggerModule.forRoot(), MailModule.forRootAsync({ imports: [ConfigModule] }),
        ...env.QUEUES.map((name: string) => LoggerModule.forFeature(name))`,
      controllers: "...Object.values(all)",
      files: {
        "more.ts": `${NEST} @Controller("more") export class MoreController { @Get() list() {} }`,
        "late.ts": `${NEST} @Controller("late") class LateController { @Get() list() {} }
          const metadata = { controllers: [LateController] };
          @Module(metadata) export class LateModule {}`,
      },
    });
    expect(catalog.unreadable).toEqual([]);
    expect(allRoutes(app).map(({ path }) => path)).toEqual(["/more", "/users/:id", "/late"]);
  });

  it("includes the lack of a bootstrap", () => {
    const main = `${NEST} @Controller("a") export class AController { @Get() list() {} }`;
    const { catalog, app } = readServer({ files: { "main.ts": main } });
    expect(catalog.unreadable).toMatchObject([{ setting: "nest.globalPrefix" }]);
    expect(app.doubtAboutSetup).toBe("the app is created outside this project");
  });
});

describe("a module of the app's own whose source is not found", () => {
  const manifest = '{ "dependencies": { "billing": "workspace:*" } }';
  it.each<AppParts>([
    { source: 'import { EeModule } from "./ee/index.js";' },
    { source: 'import { EeModule } from "./ee/index.js";', imports: "EeModule.forRoot()" },
    { source: 'import * as ee from "./ee/index.js";', imports: "ee.EeModule" },
    { source: 'import { EeModule } from "@ee/billing";' },
    { source: 'import { EeModule } from "@acme/billing";' },
    { source: 'import { EeModule } from "billing";', files: { "package.json": manifest } },
    { source: 'const { EeModule } = await import("./ee/index.js");' },
    { imports: '...(env.EE ? [require("./ee").EeModule] : [])' },
    { imports: 'require("@acme/billing")?.EeModule' },
  ])("could serve anything below the prefix: %j", (parts) => {
    const { catalog, app } = readServer({
      ...parts,
      imports: `UsersModule, ${parts.imports ?? "EeModule"}`,
      setup: 'app.setGlobalPrefix("api");',
    });
    expect(catalog.unreadable.map(({ what }) => what)).toEqual([
      expect.stringMatching(/EeModule.*whose source is not found/),
    ]);
    expect(app.hidden().map(({ pattern }) => pattern)).toEqual(["/api", "/api/*rest"]);
    expect(allRoutes(app).map((route) => app.doubtAbout(route))).toEqual([
      expect.stringContaining("is not found"),
    ]);
  });
});
