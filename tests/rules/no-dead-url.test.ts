import rule from "../../rules/no-dead-url.js";
import { at, ruleTesterFor } from "../support/rule-tester.js";
import { NEST_SITE, inAction } from "./nest-site.js";
import { PLAIN_SITE } from "./plain-site.js";

type MessageId = keyof typeof rule.meta.messages;

const STRICT: [{ reportUnserved: boolean }] = [{ reportUnserved: true }];
const redirect = (path: string) => inAction(`res.redirect(${path});`);

function dead(path: string, messageId: MessageId, better?: string, write = redirect) {
  const suggestions = better ? [{ messageId: "useRoute" as const, output: write(better) }] : [];
  return { code: write(path), errors: [{ messageId, ...at(write(path), path), suggestions }] };
}

const NEVER_DEAD = [
  '"/users/create"',
  '"/users/create/?a=1#b"',
  '"/USERS"',
  "`/users/${id}/edit`",
  "`/admin/${q}`",
  "`/admin${req.url}`",
  "`/${q}/dashboard`",
  '"/shop/loose/any/thing"',
  '"/shop/odd/ab"',
  '"/login"',
  '"/admin/sso"',
  '"/admin/queues/mail"',
  '"/admin/legacy/1"',
  '"/admin/docs"',
  '"/users/1/../create"',
  '"back"',
  '"other"',
  '"../users"',
  '"?page=2"',
  '"https://example.com/users/1/nope"',
  '`${this.config.get("FRONTEND_URL")}/admin/nope`',
  "`${this.config.baseUrl}/admin/nope`",
];

ruleTesterFor(NEST_SITE).run("no-dead-url", rule, {
  valid: [
    ...NEVER_DEAD.flatMap((path) => [redirect(path), { code: redirect(path), options: STRICT }]),
    // These may be static files or a front end's pages.
    ...['"/pricing"', '"/"', '"/admin/logo.png"', '"/profile"', '"/users/1/ban"'].map(redirect),
    inAction("", '@UseInterceptors(Object) @Redirect("/users/:id")'),
    inAction("return `${this.config.baseUrl}/users/create` + `${this.config.baseUrl}/users/:id`;"),
    {
      code: inAction("", '@RedirectTo("/users/:id/edit")'),
      settings: { "safe-url": { sinks: { decorators: [{ callee: "RedirectTo" }] } } },
    },
    {
      code: redirect('"/admin/app/home"'),
      options: STRICT,
      settings: { "safe-url": { allowedPaths: ["/admin/app{/*rest}"] } },
    },
  ],
  invalid: [
    {
      code: redirect('"/admin/dashbord?a=1"'),
      errors: [
        {
          messageId: "unknownPath",
          data: {
            owner: "AdminController",
            path: "/admin/dashbord",
            hint: ' The nearest route is "/admin/dashboard" (AdminController.dashboard).',
          },
          suggestions: [{ messageId: "useRoute", output: redirect('"/admin/dashboard?a=1"') }],
        },
      ],
    },
    dead("`/users/${id}/edti`", "unknownPath", "`/users/${id}/edit`"),
    dead('"/teams/4/members/all"', "unknownPath"),
    dead('"/dashboard"', "leftBehind", '"/admin/dashboard"'),
    dead('"/other"', "leftBehind", '"/here/other"'),
    dead("`/items/${id}`", "leftBehind", "`/shop/items/${id}`"),
    dead('"/admin/home"', "viewName", '"/admin/dashboard"'),
    dead('"admin/home"', "viewName", '"/admin/dashboard"'),
    dead('"/users/:id/edit"', "unfilled"),
    dead("`users/${id}`", "missingSlash", "`/users/${id}`"),
    dead('"/admin/nope"', "unknownPath", undefined, (path) => inAction("", `@Redirect(${path})`)),
    dead('"/users/:id"', "unfilled", undefined, (path) => inAction("", `@Redirect(${path})`)),
    dead(
      "`${this.config.shopUrl}/admin/profil`",
      "unknownPath",
      "`${this.config.shopUrl}/admin/profile`",
      (path) => inAction(`return [\`\${this.config.shopUrl}/users/create\`, ${path}];`),
    ),
    {
      ...dead('"/admin/profil"', "unknownPath", '"/admin/profile"', (path) =>
        inAction("", `@RedirectTo(${path})`),
      ),
      settings: { "safe-url": { sinks: { decorators: [{ callee: "RedirectTo" }] } } },
    },
    dead('"/users/craete"', "unfitValue", '"/users/create"'),
    // A fix has rewritten the sibling that showed whose origin this is.
    dead(
      "`${this.config.shopUrl}/admin/profil`",
      "unknownPath",
      "`${this.config.shopUrl}/admin/profile`",
      (path) =>
        inAction(
          `return [\`\${this.config.shopUrl}\${this.url.action(UsersController, (c) => c.create())}\`, ${path}];`,
        ),
    ),
    { ...dead('"/pricing"', "unserved"), options: STRICT },
    { ...dead('"/usres"', "unserved", '"/users"'), options: STRICT },
    { ...dead('"/users/1/ban"', "wrongVerb"), options: STRICT },
  ],
});

const withMain = (line: string) => ({
  ...NEST_SITE,
  "src/main.ts": `${NEST_SITE["src/main.ts"] ?? ""}\n${line}`,
});

ruleTesterFor(withMain("app.setGlobalPrefix(process.env.PREFIX!);")).run(
  "no-dead-url, under a prefix that cannot be read",
  rule,
  {
    valid: [{ code: redirect('"/admin/nope"'), options: STRICT }],
    invalid: [
      dead("`${q.basePath}/admin/profil`", "unknownPath", "`${q.basePath}/admin/profile`", (path) =>
        inAction(`res.redirect(\`\${q.basePath}/users\`); res.redirect(${path});`),
      ),
      {
        ...dead('"/api/admin/profil"', "unknownPath", '"/api/admin/profile"'),
        settings: { "safe-url": { nest: { globalPrefix: "api" } } },
      },
    ],
  },
);

ruleTesterFor(withMain('app.setGlobalPrefix("api"); app.enableCors();')).run(
  "no-dead-url, beside a front end",
  rule,
  {
    valid: ['"/users/1"', '"/here/other"', '"/admin/profile"'].map(redirect),
    invalid: [dead('"/api/profile"', "leftBehind", '"/api/admin/profile"')],
  },
);

const apiOnly = (line: string) => ({
  ...withMain(line),
  "src/controllers.ts": NEST_SITE["src/controllers.ts"]?.replace(/@Render\(.*?\)/g, "") ?? "",
});
const twoLinks = (origin: string) => (path: string) =>
  inAction(`return [\`\${${origin}}/users/create\`, ${path}];`);

ruleTesterFor(apiOnly("void ServeStaticModule;")).run(
  "no-dead-url, in an app that serves a front end",
  rule,
  { valid: [redirect('"/admin/welcome"')], invalid: [] },
);

ruleTesterFor(apiOnly("void { cors: true };")).run(
  "no-dead-url, in an API for a front end elsewhere",
  rule,
  {
    valid: [redirect('"/other"'), twoLinks("env.APP_URL")("`${env.APP_URL}/admin/profil`")],
    invalid: [
      dead(
        "`${env.API_URL}/admin/profil`",
        "unknownPath",
        "`${env.API_URL}/admin/profile`",
        twoLinks("env.API_URL"),
      ),
    ],
  },
);

const plain = (path: string) => `declare const res: any; res.redirect(${path});`;

ruleTesterFor(PLAIN_SITE).run("no-dead-url on plain controllers", rule, {
  valid: [
    '"/"',
    '"/admin/bill/pay"',
    '"/a/teams/b"',
    '"/users"',
    '"/users/show/1"',
    '"/pricing"',
  ].map(plain),
  invalid: [
    dead('"/admin/bill/pya"', "unknownPath", '"/admin/bill/pay"', plain),
    dead('"/users/shwo/1"', "unknownPath", '"/users/show/1"', plain),
  ],
});
