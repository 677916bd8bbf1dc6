import { expect, it } from "vitest";
import { type Files, TestProject } from "../support/project.js";
import { compare, lint, server } from "./shop.js";

const IMPORTS = `import { VersioningType } from "@nestjs/common";
  import { Test } from "@nestjs/testing";
  import request from "supertest";
  import { AppModule } from "../src/app.module.js";`;

/** A test file that creates its app, does `setUp` with it, and then runs `body`. */
const suite = (setUp: string, body: string) => `${IMPORTS}
  let app;
  beforeAll(async () => {
    const module = await Test.createTestingModule({ imports: [AppModule] }).compile();
    app = module.createNestApplication();
    ${setUp}
    await app.init();
  });
  const get = (path: string) => request(app.getHttpServer()).get(path);
  it("works", async () => {
    ${body}
  });`;

const CASES: Record<string, string> = {
  "has no prefix unless the test sets one": suite(
    "",
    `await request(app.getHttpServer()).post("/orders").send({}).expect(201);
    await request(app.getHttpServer())
      .get("/api/orders") //! unserved
      .expect(200);
    await request.agent(app.getHttpServer()).set("a", "b").del("/orders"); //! wrongVerb
    await get("/nope"); //! unserved`,
  ),
  "has the test's own prefix, exclusions and versions": suite(
    `app.setGlobalPrefix("test", { exclude: ["users/me"] });
    app.enableVersioning({ type: VersioningType.URI, defaultVersion: "2" });`,
    `await get("/test/v2/orders"); await get("/v2/users/me");
    await get("/test/orders"); //! unserved
    await get("/api/v2/orders"); //! unserved`,
  ),
  "is set up by a function that the bootstrap shares": `import { configure } from "../src/configure.js";
    ${suite(
      "configure(app);",
      `await get("/api/orders");
      await get("/orders"); //! unserved`,
    )}`,
  "is made by a helper": `import request from "supertest";
    import { start } from "./start.js";
    const { server } = await start("v9");
    await request(server).get("/v9/orders");
    await request(server).get("/orders"); //! unserved`,
  "is one of two that a helper makes": `import request from "supertest";
    import { start } from "./start.js";
    const [first, second] = [await start("a"), await start("b")];
    await request(first.server).get("/a/orders");
    await request(second.server).get("/b/orders");
    await request(second.server).get("/b/nope"); //! unserved`,
  "is one of two that a variable holds in turn": `${IMPORTS}
    let app;
    it("has none", async () => {
      app = module.createNestApplication();
      await request(app.getHttpServer()).get("/orders");
    });
    it("has one", async () => {
      app = module.createNestApplication();
      app.setGlobalPrefix("v1");
      await request(app.getHttpServer()).get("/v1/orders");
      await request(app.getHttpServer()).get("/v1/nope"); //! unserved
    });`,
  "is called through inject": suite(
    "",
    `await app.inject({ method: "POST", url: "/orders" });
    await app.inject({ method: "POST", path: "/orders/recent" }); //! wrongVerb
    await app.getHttpAdapter().getInstance().inject("/orders/1/nope"); //! unserved`,
  ),
  "may be expected to refuse a call": suite(
    "",
    `await get("/nope").expect(404);
    await get("/orders/abc").expect(400);
    await get("/orders/404/nope").expect(400); //! unserved
    expect((await get("/removed")).status).not.toBe(200);
    const missing = await app.inject({ url: "/gone" });
    const present = await app.inject({ url: "/moved" }); //! unserved
    expect(missing.statusCode).toBe(HttpStatus.NOT_FOUND);
    expect(present.statusCode).toBe(200);`,
  ),
  "has a prefix that takes a vote": suite(
    "app.setGlobalPrefix(process.env.PREFIX);",
    `await get("/api/orders"); await get("/api/orders/recent"); await get("/api/users/me");
    await get("/api/orders/1/nope"); //! unserved`,
  ),
  "is set up by a package": `import { setUp } from "@acme/platform";
    ${suite("setUp(app);", 'await get("/internal/orders");')}`,
  "has a controller of the test's": `@Controller("probe") class Probe { @Get() get() {} }
    ${suite("", 'await get("/probe");')}`,
  "has a module of fixtures": `import { ProbeModule } from "./probe.js";
    ${suite("", 'await get("/probe");').replace("[AppModule]", "[AppModule, ProbeModule]")}`,
  "has a plain route of the test's": suite('app.use("/probe", handler);', 'await get("/probe");'),
  "is the real one, where the test calls it by its address": `import request from "supertest";
    await request("http://localhost:3000").get("/api/orders");
    await request("http://localhost:3000").get("/orders"); //! unserved`,
};

const fileOf = (index: number) => `server/test/${String(index)}.e2e-spec.ts`;
const files: Files = {
  ...server(),
  ...server("other", 'app.setGlobalPrefix("other");'),
  "other/src/controllers.ts": `import { Controller, Get } from "@nestjs/common";
    @Controller("nope") export class OrdersController { @Get() get() {} }
    @Controller() export class UsersController {}`,
  "server/src/configure.ts": 'export function configure(target) { target.setGlobalPrefix("api"); }',
  "server/test/probe.ts": `@Controller("probe") class Probe { @Get() get() {} }
    @Module({ controllers: [Probe] }) export class ProbeModule {}`,
  "server/test/start.ts": `${IMPORTS}
    export async function start(prefix: string) {
      const app = (await Test.createTestingModule({ imports: [AppModule] }).compile()).createNestApplication();
      app.setGlobalPrefix(prefix);
      return { server: (await app.init()).getHttpServer() };
    }`,
  ...Object.fromEntries(Object.values(CASES).map((code, index) => [fileOf(index), code])),
};
const project = new TestProject(files);
const reports = await lint(project, {}, ["server/test"]);

it.each(Object.keys(CASES).map((name, index) => [name, index] as const))(
  "a test's app %s",
  (_, index) => {
    const { actual, expected } = compare(project, reports, fileOf(index));
    expect(actual).toEqual(expected);
  },
);

it.each([[["other"]], [["other", "server"]]])(
  "a test keeps its own app with the servers %j",
  async (servers) => {
    const { actual, expected } = compare(
      project,
      await lint(project, { servers }, [fileOf(0)]),
      fileOf(0),
    );
    expect(actual).toEqual(expected);
  },
);
