import { expect, it } from "vitest";
import { type Files, TestProject } from "../support/project.js";
import { CONTROLLERS, compare, lint, server } from "./shop.js";

const CALLS =
  'fetch("/api/users/1/friends"); fetch("/api/users/search"); fetch("/api/users/me");\n';

/** The shop, with more code beside its root module, and more in and before that. */
function shopWith(code: string, body: string, imports = ""): Files {
  return {
    ...server(),
    "server/src/app.module.ts": `import { Controller, Module, Post } from "@nestjs/common";
      import { ConfigModule } from "@nestjs/config";
      import session from "express-session";
      import { OrdersController, UsersController } from "./controllers.js";
      ${code}
      @Module({ imports: [${imports}], controllers: [OrdersController, UsersController] })
      export class AppModule { ${body} }`,
  };
}

const applying = (middleware: string, path: string) =>
  `configure(consumer: any) { consumer.apply(${middleware}).forRoutes(${path}); }`;

const CASES: Record<string, [Files, string]> = {
  "middleware that only checks, whose controller has moved": [
    shopWith(
      `class Check { use(req: any, res: any, next: any) { if (!req.user) return res.status(401).end(); next(); } }
       class Answer { use(req: any, res: any, next: any) { if (req.user) return res.json({}); next(); } }`,
      'configure(consumer: any) { consumer.apply(Check).forRoutes("carts"); consumer.apply(Answer).forRoutes("whoami"); }',
    ),
    'fetch("/api/whoami");\nfetch("/api/carts"); //! unserved',
  ],
  "middleware whose path is a later segment of other routes": [
    shopWith('import { proxy } from "some-proxy";', applying("proxy", '"plugin/*rest"')),
    'fetch("/api/plugin/chart");\nfetch("/api/orders/1/plugin/chart"); //! unserved',
  ],
  "keys that would be values of one controller, under another's base": [
    {
      ...server(),
      "server/src/controllers.ts": CONTROLLERS.replace('"orders"', '"orders/name/all"'),
    },
    'export const read = (req) => [req.get("Origin"), req.get("Referer"), req.get("Host")];\nfetch("/api/users/me/nope"); //! unserved',
  ],
  "middleware that leaves some requests below a controller to a package": [
    shopWith(
      `import { handler } from "some-auth";
       class Auth { use(req: any, res: any, next: any) { return req.skips ? next() : handler(req, res); } }`,
      applying("Auth", '"users/*rest"'),
    ),
    'fetch("/api/users/device/code");\nfetch("/api/orders/device/code"); //! unserved',
  ],
  "a package's middleware that a property holds": [
    shopWith(
      "class Sessions { handle: any; constructor() { this.handle = session(); } }",
      `constructor(private sessions: Sessions) {} ${applying("this.sessions.handle", '"/api/*"')}`,
    ),
    'fetch("/api/carts"); //! unserved',
  ],
  "a mount whose path depends on the environment": [
    shopWith(
      'import { handler } from "some-auth"; const base = process.env.DEV ? "/auth" : "/v1/auth";',
      applying("handler", "`${base}/*rest`"),
    ),
    'fetch("/api/auth/session");\nfetch("/api/carts"); //! unserved',
  ],
  "a controller that a module's forRoot makes, beside a package's forRoot": [
    shopWith(
      `@Module({}) class Hooks { static forRoot({ path }: any) {
         @Controller() class HookController { @Post(path) hook() {} }
         return { module: Hooks, controllers: [HookController] };
       } }`,
      "",
      'ConfigModule.forRoot(), Hooks.forRoot({ path: "hook" })',
    ),
    'fetch("/api/hook", { method: "POST" });\nfetch("/api/carts", { method: "POST" }); //! unserved',
  ],
};

it.each(Object.entries(CASES))("judges calls beside %s", async (_, [files, calls]) => {
  const project = new TestProject({
    ...files,
    "web/package.json": "{}",
    "web/a.js": CALLS + calls,
  });
  const { actual, expected } = compare(
    project,
    await lint(project, { servers: ["server"] }, ["web"]),
    "web/",
  );
  expect(actual).toEqual(expected);
});

it("holds a front end against the nearest edition of its server", async () => {
  const project = new TestProject({
    ...server("old/server"),
    ...server("new/server"),
    "new/server/src/controllers.ts": CONTROLLERS.replace(":id/invoice", ":id/bill"),
    "old/web/package.json": "{}",
    "old/web/a.js": `${CALLS}fetch("/api/orders/1/invoice");`,
    "new/web/package.json": "{}",
    "new/web/a.js": `${CALLS}fetch("/api/orders/1/invoice"); //! unserved`,
  });
  const reports = await lint(project, { servers: ["old/server", "new/server"] }, [
    "old/web",
    "new/web",
  ]);
  const { actual, expected } = compare(project, reports, "");
  expect(actual).toEqual(expected);
});
