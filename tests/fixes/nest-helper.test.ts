import { DECORATORS } from "../support/project.js";
import { type FixCase, describeFixes } from "./site.js";

const NEST = 'import { Controller, Get, Module, Param, Query, Req, Res } from "@nestjs/common";\n';

const APP = {
  "src/url.ts":
    'import { createUrlHelper } from "safe-url-runtime/nest";\nexport const url = createUrlHelper({ globalPrefix: "api", exclude: ["health"], origin: process.env.ORIGIN });',
  "src/res.ts": `export const res = { redirect: (to: string) => to };
    export const given = <Value>(value: unknown) => JSON.parse(JSON.stringify({ value })).value as Value;
    export const idObject = (): { _id: string } => ({ _id: new (class { toString() { return "64af"; } })() as unknown as string });`,
  "src/users.controller.ts": `${NEST}@Controller("users") export class UsersController {
    @Get() list(@Query("q") q?: string) { return q; }
    @Get("me") me() { return "me"; }
    @Get(":id") show(@Param("id") id: string) { return id; }
    @Get(":id/edit") edit(@Req() req: unknown, @Res() res: unknown, @Param("id") id: string) { return [req, res, id]; }
  }
  @Controller("files") export class FilesController { @Get("view/*path") view(@Param("path") path: string[]) { return path; } }
  @Controller() export class HealthController { @Get(["health", "ping"]) check() { return 1; } }
  @Controller({ path: "home", host: "a.example.com" }) export class AController { @Get() home() { return 1; } }
  @Controller({ path: "home", host: "b.example.com" }) export class BController { @Get() home() { return 2; } }
  @Module({ controllers: [UsersController, FilesController, HealthController, AController, BController] }) export class UsersModule {}`,
  "src/noisy.controller.ts": `${NEST}if (!process.env.STARTED) throw new Error("Not configured.");
    @Controller("noisy") export class NoisyController { @Get() index() { return 1; } }`,
  "src/guarded.controller.ts": `${NEST}import guard from "./cases/cycle.js";
    @Controller("guarded") export class GuardedController { static guard = guard; @Get("login") login() { return 1; } }`,
  "src/main.ts": `${NEST}import { NestFactory } from "@nestjs/core";
    import { OwnController } from "./cases/decorator.js";
    import { GuardedController } from "./guarded.controller.js";
    import { NoisyController } from "./noisy.controller.js";
    import { UsersModule } from "./users.controller.js";
    @Module({ imports: [UsersModule], controllers: [NoisyController, GuardedController, OwnController] }) class AppModule {}
    void NestFactory.create(AppModule).then((app) => app.setGlobalPrefix("api", { exclude: ["health"] }));`,
};

/** A function with these parameters and this body, called once with each list of arguments. */
function link(parameters: string, body: string, calls: string[], expected: Omit<FixCase, "code">) {
  const code = `import * as t from "../res.js";
const { res } = t;
function go(${parameters}) {\n  ${body}\n}
export default () => [${calls.map((values) => `go(${values})`).join(", ")}];\n`;
  return { code, ...expected };
}

const redirect = (path: string, has: string) =>
  link("", `return res.redirect(${path});`, [""], { has: [has] });

/** A handler that takes `parameter` from the request, called with each of `values`. */
function handler(parameter: string, body: string, values: string, expected: Omit<FixCase, "code">) {
  const names = ["Headers", "Query", "Param", "ParseIntPipe"].filter((name) =>
    parameter.includes(name),
  );
  const code = `import { ${names.join(", ")} } from "@nestjs/common";
import { res } from "../res.js";
class Pages {\n  open(${parameter}) {\n    ${body}\n  }\n}
export default () => [${values}].map((value) => new Pages().open(value as never));\n`;
  return { code, ...expected };
}

const SHOW = "return res.redirect(`/api/users/${id}`);";

const CASES: Record<string, FixCase> = {
  literal: redirect('"/api/users/me"', "url.action(UsersController, (c) => c.me())"),
  excluded: redirect('"/health"', "url.action(HealthController, (c) => c.check())"),
  secondPath: redirect('"/api/ping"', 'url.action<HealthController>("/ping", (c) => c.check)'),
  twoSkips: redirect('"/api/users/7/edit"', '(c) => c.edit, { id: "7" })'),
  extraQuery: redirect(
    '"/api/users?q=a&utm=b"',
    '(c) => c.list, { q: "a" }, { query: { utm: "b" } })',
  ),
  actsOnLoad: redirect('"/api/noisy"', 'url.action<NoisyController>("/noisy", (c) => c.index)'),
  cycle: redirect('"/api/guarded/login"', '<GuardedController>("/guarded/login", (c) => c.login)'),
  nameTaken: link("url: string", 'return url + res.redirect("/api/users/me");', ['"a"'], {
    has: ["import { url as urlHelper }", "urlHelper.action("],
  }),
  decorator: {
    code: `import { Controller, Get, Redirect } from "@nestjs/common";
import { res } from "../res.js";
const early = res.redirect("/api/own/new");
@Controller("own")
export class OwnController {
  readonly field = res.redirect("/api/own/new");
  readonly built: string;
  constructor() { this.built = res.redirect("/api/own/new"); }
  @Get("old") @Redirect("/api/own/new") old() { return undefined; }
  @Get("new") fresh() { return res.redirect("/api/own/new"); }
}
const sent = Object.getOwnPropertyDescriptor(OwnController.prototype, "old")?.value as object;
export default () => [early, new OwnController(), new OwnController().fresh(), Reflect.getMetadata("__redirect__", sent) as unknown];\n`,
    has: ['@Redirect(url.action<OwnController>("/own/new", (c) => c.fresh))', "constructor() {"],
    lacks: ["/api/own"],
  },
  unbound: {
    code: `import { res } from "../res.js";
class Links { to(this: unknown, id: number) { return res.redirect("/api/users/" + String(id)); } }
const links = new Links();
export default () => [1, 2].map(links.to);\n`,
    has: ["url.action(UsersController"],
  },
  idObject: link("", "return res.redirect(`/api/users/${t.idObject()._id}`);", [""], {
    has: ["c.show(t.idObject()._id)"],
  }),
  absentNumber: link(
    "id?: number",
    'const to = `/api/users/${id}`;\n  return res.redirect(id ? to : "/welcome");',
    ["1", ""],
    { has: ["c.show(String(id))"] },
  ),
  notANumber: link("text: string", `const id = Number(text);\n  ${SHOW}`, ['"1"', '"a"'], {
    has: ["String(id)"],
  }),
  computed: link("page?: number", "return res.redirect(`/api/users?q=${page! + 1}`);", ["1", ""], {
    has: ["String(page! + 1)"],
  }),
  asserted: link(
    "",
    "const id = t.given<string | undefined>(undefined);\n  return res.redirect(`/api/users/${id!}`);",
    [""],
    { has: ["String(id)"] },
  ),
  fromHeader: handler('@Headers("x-id") id: string', SHOW, '"1", undefined', {
    because: "comes from the request",
  }),
  missingItem: link("ids: string[]", `const [id] = ids;\n  ${SHOW}`, ['["1"]', "[]"], {
    has: ["String(id)"],
    distrusts: ["no-unnecessary-type-conversion"],
  }),
  testedLater: link(
    "id: string",
    'const to = `/api/users/${id}`;\n  return res.redirect(id ? to : "/welcome");',
    ['t.given("a")', 't.given("")'],
    { because: '"id" may be empty here' },
  ),
  testedFirst: link("id: string", `if (!id) return "";\n  ${SHOW}`, ['"a"', '""'], {
    has: ["c.show(id)"],
  }),
  fallsBackToWord: link("given?: string", `const id = given ?? "me";\n  ${SHOW}`, ['"1"', ""], {
    because: '"id" may be "me", which does not lead to this action',
  }),
  defaultsToWord: link('id = "me"', SHOW, ['"1"', ""], { because: 'may be "me"' }),
  calledWithWord: link("id: string", SHOW, ['"1"', '"me"'], { because: 'may be "me"' }),
  assignedWord: link("id: string", `if (id === "0") id = "me";\n  ${SHOW}`, ['"1"', '"0"'], {
    because: 'may be "me"',
  }),
  ...Object.fromEntries(
    Object.entries({
      staticField: 'class Ids { static SELF = "me"; other = 1; }\n  const id = Ids.SELF;',
      spread: 'const { id } = { ...{ id: "me" }, ...t.given<object>({}) };',
      assignedProperty: 'const user = { id: "7" };\n  user.id = "me";\n  const id = user.id;',
      map: 'const names = new Map([["a", "me"]]);\n  const id = names.get("a") ?? "1";',
      enumValues: 'enum Who { Me = "me" }\n  const [id = "1"] = Object.values(Who) as string[];',
    }).map(([name, body]) => [
      name,
      link("", `${body}\n  ${SHOW}`, [""], { because: 'may be "me"' }),
    ]),
  ),
  emptyField: link(
    "",
    `class Post { id = ""; }\n  const { id } = { id: new Post().id };\n  ${SHOW}`,
    [""],
    { because: "may be empty" },
  ),
  changedAfterTest: handler(
    '@Query("id") id: string',
    `if (!id) return "";\n    id = id.trim();\n    ${SHOW}`,
    '"1", " "',
    { because: "comes from the request" },
  ),
  commaList: link("id: number", "return res.redirect(`/api/users/${t.idObject(), id}`);", ["1"], {
    has: ["(t.idObject(), id)"],
  }),
  wordRuledOut: link("id: string", `if (id === "me") return "";\n  ${SHOW}`, ['"1"', '"me"'], {
    has: ["c.show(id)"],
  }),
  calledEncoded: link("id: string", SHOW, ['encodeURIComponent("a b")'], {
    because: "encoded already",
  }),
  holdsSlash: link("name: string", `const id = name + "/edit";\n  ${SHOW}`, ['"1"'], {
    because: "slash",
  }),
  trailingSlash: link(
    "dir: string",
    "return res.redirect(`/api/files/view/${dir}`);",
    ['"docs/2024/"'],
    {
      has: ["{ path: dir }"],
    },
  ),
  encodedQuery: link(
    "q: string",
    "return res.redirect(`/api/users?q=${q}`);",
    ['encodeURIComponent("a b")'],
    {
      has: ["c.list())}?q=${q}`"],
    },
  ),
  nullQuery: link("id: string | null", "return res.redirect(`/api/users?q=${id}`);", ["null"], {
    has: ["c.list())}?q=${id}`"],
  }),
  fromQuery: handler('@Query("id") id: string', SHOW, '"1", "", undefined', {
    because: "comes from the request, which may leave it out",
  }),
  fromQueryChecked: handler(
    '@Query("id") id: string',
    `if (!id) return "";\n    ${SHOW}`,
    '"1", "", undefined',
    {
      has: ["c.show(id)"],
    },
  ),
  fromQueryParsed: handler('@Query("id", ParseIntPipe) id: number', SHOW, "1", { has: ["{ id }"] }),
  fromPath: handler('@Param("name") id: string', SHOW, '"ann"', { has: ["c.show(id)"] }),
  literalTypeUsed: link(
    "",
    'const seen = { "/api/users/1": true };\n  const to = "/api/users/1";\n  return [res.redirect(to), seen[to]];',
    [""],
    { because: "literal type" },
  ),
  returnedToCaller: link(
    "isList: boolean",
    'const run = (pick: () => string) => pick();\n  return run(() => { const to = isList ? "/api/users" : "/api/users/me"; res.redirect(to); return to; });',
    ["true", "false"],
    { has: ["c.list()", "c.me()"] },
  ),
  twoHosts: link("", 'return res.redirect("/api/home");', [""], {
    because: '"BController.home" serves this path too',
  }),
};

for (const type of ["module", "commonjs"] as const) {
  describeFixes(`links in a ${type} Nest app with a helper's module`, APP, CASES, {
    type,
    compilerOptions: { ...DECORATORS, noUnusedLocals: false },
  });
}
