import { describe, expect, it } from "vitest";
import { allRoutes } from "../../src/routes/route-index.js";
import { type AppParts, readServer } from "./nest-apps.js";

function doubtAboutUsers(parts: AppParts) {
  const { app } = readServer(parts);
  const routes = allRoutes(app).filter(({ action }) => action.label === "UsersController.show");
  expect(routes).toHaveLength(1);
  return routes.map((route) => app.doubtAbout(route))[0];
}

const dynamic = (body: string, imports = "OuterModule.forRoot()"): AppParts => ({
  source: `@Module({}) class OuterModule { static forRoot() { ${body} } }`,
  imports,
});
const WITH_USERS = "return { module: OuterModule, imports: [UsersModule] };";
const handing = (setup: string, source = ""): AppParts => ({
  source: `import { setup } from "starter"; ${source}`,
  setup,
});

describe("a route is in no doubt", () => {
  it.each<AppParts>([
    {},
    { source: "const core = [UsersModule];", imports: "...core, ...(env.X ? [] : [])" },
    { source: "const core = [UsersModule]; if (env.X) core.push(env.X);", imports: "...core" },
    { source: "const core = () => [UsersModule];", imports: "...core()" },
    {
      source: 'import { forwardRef } from "@nestjs/common";',
      imports: "forwardRef(() => UsersModule)",
    },
    { imports: "...[UsersModule, env.X && UsersModule].filter(Boolean)" },
    { imports: "...(env.X ? [UsersModule] : [UsersModule, ...[]])" },
    dynamic(WITH_USERS),
    {
      source:
        'import { SwaggerModule } from "@nestjs/swagger"; import { useContainer } from "class-validator";',
      setup:
        'SwaggerModule.setup("docs", app, SwaggerModule.createDocument(app, {})); useContainer(app);',
    },
    handing(
      "own(app); setup(app.getHttpServer());",
      "function own(given: any) { given.enableCors(); }",
    ),
    { ...handing("setup(app);"), settings: { nest: { globalPrefix: "api" } } },
  ])("in %j", (parts) => {
    expect(doubtAboutUsers(parts)).toBeUndefined();
  });
});

describe.each<[string, AppParts[]]>([
  [
    "its module is only imported under a condition",
    [
      { imports: "...(env.X ? [UsersModule] : [])" },
      { imports: "...[env.X && UsersModule].filter(Boolean)" },
      { imports: "...[UsersModule].filter(env.isOn)" },
      { source: "const byName = { a: UsersModule };", imports: "byName[env.NAME]" },
      { source: "const list: any[] = []; if (env.X) list.push(UsersModule);", imports: "...list" },
      { source: "const list = [UsersModule]; if (env.X) list.pop();", imports: "...list" },
      { source: "let chosen: any; if (env.X) chosen = UsersModule;", imports: "chosen" },
      {
        source: "function pick() { if (env.X) return []; return [UsersModule]; }",
        imports: "...pick()",
      },
      {
        source: 'import { ConditionalModule } from "@nestjs/config";',
        imports: 'ConditionalModule.registerWhen(UsersModule, "USERS")',
      },
      {
        source: "@Module({ imports: [UsersModule] }) class OuterModule {}",
        imports: "...(env.X ? [OuterModule] : [])",
      },
      dynamic(`if (env.X) return { module: OuterModule }; ${WITH_USERS}`),
      dynamic(WITH_USERS, "OuterModule"),
    ],
  ],
  [
    "its module only lists its controller under a condition",
    [
      { imports: "", controllers: "...(env.X ? [UsersController] : [])" },
      dynamic("return { module: OuterModule, controllers: env.X ? [UsersController] : [] };"),
    ],
  ],
  ["the app is not seen to import its module", [{ imports: "...config.plugins" }]],
  [
    "no module is seen to list its controller",
    [
      {
        source: 'import { PagesModule } from "pages";',
        imports: "PagesModule.register({ controller: UsersController })",
      },
      {
        source: "@Module({}) class Empty {}",
        imports: "{ module: Empty, controllers: [UsersController] }",
      },
    ],
  ],
  [
    "its module is only given its path under a condition",
    [
      {
        imports:
          'UsersModule, ...(env.X ? [RouterModule.register([{ path: "a", module: UsersModule }])] : [])',
      },
    ],
  ],
  [
    "the app's global prefix is only known at run time",
    [
      { setup: 'app.setGlobalPrefix(env.P ?? "api");' },
      { setup: 'if (env.X) app.setGlobalPrefix("api");' },
    ],
  ],
  [
    "the app is handed to `setup`, which may set its prefix",
    [
      handing("setup(app);"),
      handing("setup({ app, port: 1 });"),
      handing("own(app);", "function own(given: any) { setup(given as any); }"),
      handing("setup(await get());", "const get = () => app;"),
    ],
  ],
])("%s", (doubt, apps) => {
  it.each(apps)("in %j", (parts) => {
    expect(doubtAboutUsers(parts)).toBe(doubt);
  });
});
