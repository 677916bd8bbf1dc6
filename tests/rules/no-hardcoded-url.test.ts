import rule from "../../rules/no-hardcoded-url.js";
import { at, ruleTesterFor } from "../support/rule-tester.js";
import { NEST, NEST_SITE, inAction as inQueryAction } from "./nest-site.js";

// A value from the query may be left out, and an app that is handed to a package may have any prefix.
const inAction: typeof inQueryAction = (...parts) =>
  inQueryAction(...parts).replace('@Query("id")', '@Param("id")');
const MAIN = NEST_SITE["src/main.ts"]?.replace(/middleware\.setup.*/, "") ?? "";

const CREATE = "this.url.action(UsersController, (c) => c.create())";
const one = (values: string) => `this.url.action(UsersController, (c, _) => c.one(_, ${values}))`;

/** `statement` has `$` where the path stands. */
function fixed(statement: string, path: string, call: string, decorators = "") {
  const [code = "", output = ""] = [path, call].map((text) =>
    inAction(
      statement.replace("$", () => text),
      decorators,
    ),
  );
  return { code, output, errors: [{ messageId: "hardcoded" as const, ...at(code, path) }] };
}

function suggested(statement: string, path: string, call: string) {
  const { code, output } = fixed(statement, path, call);
  return {
    code,
    errors: [
      {
        messageId: "hardcoded" as const,
        suggestions: [{ messageId: "useHelper" as const, output }],
      },
    ],
  };
}

const service = (members: string) => `${NEST}@Injectable()\nexport class Mailer {\n${members}\n}`;
const SEND = '  send(res: any) { res.redirect("/users/create"); }';
const SENT = `  send(res: any) { res.redirect(${CREATE}); }`;
const INJECTED = service(`  constructor(private readonly url: UrlHelper) {}\n\n${SENT}`);

ruleTesterFor({ ...NEST_SITE, "src/main.ts": MAIN }).run("no-hardcoded-url", rule, {
  valid: [
    ...[
      'res.redirect("/nowhere");',
      'res.redirect("/users/me");',
      'res.redirect(`/users/${q ? "create" : "1"}`);',
      'res.redirect("/users/1/ban");',
      'res.redirect("https://example.com/users/create");',
      'res.redirect("//example.com/users/create");',
      'res.redirect(`${this.config.get("FRONTEND_URL")}/users/create`);',
      "res.redirect(`${this.config.keycloakUrl}/users/create`);",
      "fetch(`${this.config.baseUrl}/users/create`);",
      "const to = `${this.config.baseUrl}/users/${id}`; this.config.http.get(to);",
      "return `${this.config.baseDir}/users/create`;",
      'new Map().set("location", "/users/create");',
      'return { url: "/users/create" };',
    ].map((body) => inAction(body)),
    inAction("", '@Redirect("/users/create")'),
    service(
      "  constructor(config: any) { this.setUp(config); }\n  setUp(config: any) { config.callback = `${process.env.BASE_URL}/users/create`; }",
    ),
    `${service("  get link() { return `${process.env.BASE_URL}/users/create`; }\n  callback() { return this.link; }")}
    @Injectable() class Strategy { constructor(mailer: Mailer) { console.log(mailer.callback()); } }`,
    {
      code: inAction('res.redirect("/users/create");'),
      settings: { "safe-url": { allowedPaths: ["/users/*rest"] } },
    },
  ],
  invalid: [
    ...[
      "res.redirect($);",
      "res.redirect(301, $);",
      "res.status(301).redirect($, 301);",
      "res.location($);",
      'res.setHeader("Location", $);',
      'res.header("hx-redirect", $);',
      "res.writeHead(302, { Location: $ });",
      "res.redirect(q || $);",
      "const to = $; res.redirect(to);",
    ].map((statement) => fixed(statement, '"/users/create"', CREATE)),
    fixed("return { url: $ };", '"/users/create"', CREATE, "@Redirect()"),
    fixed("res.redirect($);", '"/users/" + id + "?tab=" + encodeURIComponent(q)', one("id, q")),
    fixed(
      "res.redirect($);",
      "`/users/${req.user.id}`",
      "this.url.action(UsersController, (c) => c.one, { id: String(req.user.id) })",
    ),
    fixed(
      "res.redirect($);",
      "`/users/${id}/edit`",
      "this.url.action(UsersController, (c) => c.edit, { id })",
    ),
    fixed(
      "res.redirect($);",
      "`/shop/items/a-${q}`",
      "this.url.action(ShopController, (c) => c.item(`a-${q}`))",
    ),
    fixed(
      "res.redirect($);",
      '"/teams/4/members"',
      'this.url.action(MembersController, (c) => c.all("4"))',
    ),
    fixed(
      "res.redirect(307, $);",
      "`/users/${id}/ban`",
      "this.url.action(UsersController, (c) => c.ban, { id })",
    ),
    fixed(
      "return $;",
      "`${process.env.BASE_URL}/users/create?s={SESSION_ID}`",
      `\`\${process.env.BASE_URL}\${${CREATE}}?s={SESSION_ID}\``,
    ),
    fixed(
      "return $;",
      '`${req.protocol}://${req.get("host")}/users/create`',
      `\`\${req.protocol}://\${req.get("host")}\${${CREATE}}\``,
    ),
    {
      ...fixed(
        "return $;",
        '"https://example.com/users/create"',
        `\`https://example.com\${${CREATE}}\``,
      ),
      settings: { "safe-url": { origins: ["https://example.com"] } },
    },
    {
      ...fixed(
        "return $;",
        "`${this.config.webUrl}/users/create`",
        `\`\${this.config.webUrl}\${${CREATE}}\``,
      ),
      settings: { "safe-url": { origins: ["webUrl"] } },
    },
    {
      ...fixed("res.seeOther(1, $);", '"/users/create"', CREATE),
      settings: { "safe-url": { sinks: { calls: [{ callee: "seeOther", argument: 1 }] } } },
    },
    {
      ...fixed("res.redirect($);", '"/api/v1/users/create"', CREATE),
      settings: {
        "safe-url": { nest: { globalPrefix: "api", versioning: { defaultVersion: "1" } } },
      },
    },
    suggested(
      "const sku = encodeURIComponent(q); res.redirect($);",
      "`/shop/items/${sku}`",
      "this.url.action(ShopController, (c) => c.item(decodeURIComponent(sku)))",
    ),
    fixed(
      "const tab: string = this.config.tab(); res.redirect($);",
      "`/users/1?tab=${tab}`",
      "`${this.url.action(UsersController, (c) => c.one, { id: 1 })}?tab=${tab}`",
    ),
    suggested("res.redirect($);", '"/users/create/"', CREATE),
    {
      ...suggested("res.redirect($);", "`${this.config.urlPrefix}/users/create`", CREATE),
      settings: { "safe-url": { nest: { globalPrefix: "api" } } },
    },
    {
      code: service(SEND),
      errors: [
        { messageId: "hardcoded", suggestions: [{ messageId: "addHelper", output: INJECTED }] },
      ],
    },
    {
      code: service(SEND),
      options: [{ autoInject: true }],
      output: INJECTED,
      errors: [{ messageId: "hardcoded" }],
    },
    ...[
      'res.redirect("/users/create" as const);',
      '(res as { redirect(to: `/${string}`): void }).redirect("/users/create");',
      'const to: `/${string}` = "/users/create"; res.redirect(to);',
    ].map((body) => ({
      code: inAction(body),
      errors: [{ messageId: "hardcoded" as const, suggestions: [] }],
    })),
    suggested(
      "res.redirect($);",
      "`/shop/sale/${q}`",
      "this.url.action(ShopController, (c) => c.sale(String(q)))",
    ),
    // Nest injects nothing into an instance that is made by hand.
    ...[
      "new Mailer();",
      "[Mailer].map((type) => new type());",
      "const offline: Mailer = { send() {} };",
      "Mailer.prototype.send({});",
    ].map((use) => ({
      code: `${service(SEND)}\n${use}`,
      options: [{ autoInject: true }] as const,
      errors: [{ messageId: "hardcoded" as const, suggestions: [] }],
    })),
  ],
});

ruleTesterFor({
  ...NEST_SITE,
  "src/main.ts": MAIN.replace("UrlModule.forRoot(), ", ""),
}).run("no-hardcoded-url, in an app without UrlModule", rule, {
  valid: [],
  invalid: [
    {
      code: service(SEND),
      options: [{ autoInject: true }],
      errors: [{ messageId: "hardcoded", suggestions: [] }],
    },
  ],
});
