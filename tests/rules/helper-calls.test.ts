import noUnknownAction from "../../rules/no-unknown-action.js";
import validRouteValues from "../../rules/valid-route-values.js";
import { at, ruleTesterFor } from "../support/rule-tester.js";
import { HELPER, helperSite } from "./helper-site.js";

const user = (text: string) => `${HELPER}url.action<UsersController>(${text});`;
const admin = (text: string) => `${HELPER}url.action<AdminController>(${text});`;
const call = (text: string) => `${HELPER}url.action(${text});`;

/** A case whose last `token` is reported, with the suggestion to put `better` in its place. */
function wrong<MessageId extends string>(
  code: string,
  token: string,
  messageId: MessageId,
  better?: string,
) {
  const suggestions = better
    ? [{ messageId: "useGuess" as const, output: code.replace(token, better) }]
    : [];
  return { code, errors: [{ messageId, ...at(code, token), suggestions }] };
}

function moved(code: string, token: string, route: string) {
  return { ...wrong(code, token, "wrongRoute"), output: code.replace(token, route) };
}

function byPosition(arrow: string, named: string) {
  const suggestions = [
    { messageId: "useNamedValues" as const, output: user(`"/v1/users/:id", ${named}`) },
  ];
  return {
    code: user(`"/v1/users/:id", ${arrow}`),
    errors: [{ messageId: "routeArguments" as const, suggestions }],
  };
}

function redirecting(status: string, body: string) {
  return `${HELPER}@Controller() export class OldController {
  @Get() @Redirect(undefined, ${status}) old() { ${body} }
}`;
}

function overriding(status: string, body: string, better: string) {
  const suggestions = [{ messageId: "useStatus" as const, output: redirecting(status, better) }];
  return {
    code: redirecting(status, body),
    errors: [{ messageId: "overriddenStatus" as const, data: { status }, suggestions }],
  };
}

const tester = ruleTesterFor(helperSite());

tester.run("no-unknown-action on the route form", noUnknownAction, {
  valid: [
    call("UsersController, (c) => c.show(id)"),
    user('"/v1/users/:id", (c) => c.show, { id }'),
    user('"/v1/users/:id", "show", { id }'),
    call('"/v1/users/:id", "show", { id }'),
    user('"/v1/staff/:id", (c) => c.show, { id }'),
    user('"/v3/users/:id/card", (c) => c.card, { id }'),
    user('"/v1/users/tags{/:tag}", (c) => c.tags'),
    user('"/v1/users/tags", (c) => c.tags'),
    user("`/v${id}/users/:id`, (c) => c.show, { id }"),
    user("id, (c) => c.show, { id }"),
    call('id, "show", { id }'),
    admin('"/v1/admin/people/:id", (c) => c.person, { id }'),
  ],
  invalid: [
    moved(
      admin('"/v1/people/:id", (c) => c.person, { id }'),
      '"/v1/people/:id"',
      '"/v1/admin/people/:id"',
    ),
    moved(
      admin("'/api/v1/admin/people/:id', (c) => c.person, { id }"),
      "'/api/v1/admin/people/:id'",
      "'/v1/admin/people/:id'",
    ),
    moved(
      admin('"/v1/admin/people/:key", (c) => c.person, { id }'),
      '"/v1/admin/people/:key"',
      '"/v1/admin/people/:id"',
    ),
    moved(
      admin('"/v1/old/:id", (c) => c.person, values'),
      '"/v1/old/:id"',
      '"/v1/admin/people/:id"',
    ),
    ...[
      // The values do not suit the new route, or cannot be seen to.
      ['"/v1/old/:key"', "(c) => c.person, { key: id }", '"/v1/admin/people/:id"'],
      ['"/v1/old/:id"', "(c) => c.team, { id }", '"/v1/admin/people/:id/teams/:team"'],
      ['"/v1/old/:key"', "(c) => c.person, values", '"/v1/admin/people/:id"'],
      // The URL leads to a page as it is.
      ['"/v1/admin/People/:id/"', "(c) => c.person, { id }", '"/v1/admin/people/:id"'],
      ['"/v1/roles/:id"', "(c) => c.person, { id }", '"/v1/admin/people/:id"'],
    ].map(([route = "", rest = "", better]) =>
      wrong(admin(`${route}, ${rest}`), route, "wrongRoute", better),
    ),
    wrong(
      user('"/v3/users/:id/badge", (c) => c.card, { id }'),
      '"/v3/users/:id/badge"',
      "wrongRoute",
      '"/v3/users/:id/card"',
    ),
    wrong(user('"/v1/users/:id", (c) => c.shwo, { id }'), "shwo", "unknownAction", "show"),
    wrong(call('"/v1/users/:id", "shwo", { id }'), '"shwo"', "unknownAction", '"show"'),
    wrong(call('"/v1/p/:id", "person"'), '"/v1/p/:id"', "wrongRoute", '"/v1/admin/people/:id"'),
    wrong(call('"/v1/nope", "nope"'), '"/v1/nope"', "unknownRoute"),
    byPosition('(c) => c.show(id, "a")', '(c) => c.show, { id, tab: "a" }'),
    byPosition(
      '(c, _) => c.show("1", _), { fragment: "a" }',
      '(c) => c.show, { id: "1" }, { fragment: "a" }',
    ),
    wrong(user('"/v1/users/:id", (c) => c.show, [id]'), "[id]", "routeArguments"),
    wrong(call('"show", "Users", { id }'), '"Users"', "unconnected"),
    wrong(user('"Users", (c) => c.show(id)'), '"Users"', "unconnected"),
  ],
});

tester.run("valid-route-values on the helper that needs no app", validRouteValues, {
  valid: [
    user('"/v1/users/:id", (c) => c.show, { id, tab: "a" }'),
    user('"/v1/users/tags{/:tag}", (c) => c.tags'),
    user('"/v1/users", (c) => c.list, { page_size: 5, sortBy: "a", q: "b" }'),
    user('"/v1/users/wider", (c) => c.wider, { page: 1 }'),
    user("`/v1/users/${id}`, (c) => c.show"),
    call("UsersController, (c) => c.list({ q: id })"),
    call("RolesController, (c) => c.info, { id: 1 }"),
    `${HELPER}import { Key } from "./controllers.js";
    url.action(RolesController, (c) => c.key(new Key()));
    url.action(RolesController, (c) => c.key, { key: new Key() });`,
    redirecting("301", "return url.redirect(UsersController, (c) => c.show(id), { status: 308 });"),
    redirecting("301", 'return url.redirect("list", "Users", {}, { status: 301 });'),
    redirecting("301", "return { url: url.action(UsersController, (c) => c.show(id)) };"),
    redirecting(
      "301",
      "const to = url.redirect(UsersController, (c) => c.show(id)); to.statusCode = 301; return to;",
    ),
    redirecting("302", "return url.redirect(UsersController, (c) => c.show(id));"),
    redirecting("HttpStatus.FOUND", "return url.redirect(UsersController, (c) => c.show(id));"),
  ],
  invalid: [
    wrong(user('"/v1/users/:id", (c) => c.show, { idd: 1 }'), "idd", "unknownKey", "id"),
    wrong(user('"/v1/users/:id", (c) => c.show, { tab: "a" }'), '{ tab: "a" }', "missing"),
    wrong(user('"/v1/users/tags/:tag", (c) => c.tags'), "tags", "missing"),
    wrong(call('"/v1/users/:id", "show", { id: [1, 2] }'), "[1, 2]", "unbindable"),
    {
      ...wrong(user('"/v1/users/:id", (c) => c.show, { ID: 1 }'), "ID", "unknownKey"),
      output: user('"/v1/users/:id", (c) => c.show, { id: 1 }'),
    },
    wrong(
      call("UsersController, (c) => c.list, { pageSize: 5 }"),
      "pageSize",
      "renamedKey",
      "page_size",
    ),
    wrong(call("UsersController, (c) => c.list({ pageSize: 5 })"), "pageSize", "renamedKey"),
    wrong(call("UsersController, (c) => c.list(new Filter())"), "new Filter()", "renamedKey"),
    wrong(
      `${HELPER}declare const role: Role; url.action(RolesController, (c) => c.info(role));`,
      "role",
      "converted",
    ),
    overriding(
      "301",
      "return url.redirect(UsersController, (c) => c.show(id));",
      "return url.redirect(UsersController, (c) => c.show(id), { status: 301 });",
    ),
    overriding(
      "HttpStatus.SEE_OTHER",
      "const to = url.redirect(UsersController, (c) => c.list); return id ? to : {};",
      "const to = url.redirect(UsersController, (c) => c.list, {}, { status: HttpStatus.SEE_OTHER }); return id ? to : {};",
    ),
    overriding(
      "301",
      'return url.redirect("show", "Users", { id }, { fragment: "a" });',
      'return url.redirect("show", "Users", { id }, { fragment: "a", status: 301 });',
    ),
  ],
});

ruleTesterFor(
  helperSite({
    options: '() => ({ globalPrefix: process.env.PREFIX, versioning: { defaultVersion: "1" } })',
    setup: `app.setGlobalPrefix(String(process.env.PREFIX));
      function start(helper: typeof url) { helper.connect(app); }
      start(url);`,
  }),
).run("no-unknown-action, connected through a parameter under any prefix", noUnknownAction, {
  valid: [call('"show", "Users", { id }'), user('"/v1/users/:id", (c) => c.show, { id }')],
  invalid: [
    wrong(
      user('"/v2/users/:id", (c) => c.show'),
      '"/v2/users/:id"',
      "wrongRoute",
      '"/v1/users/:id"',
    ),
  ],
});

// The helper is beside the first app, and the linted file is part of the second.
ruleTesterFor({
  ...helperSite(),
  "src/jobs/main.ts": `
    import { Controller, Get, Module } from "@nestjs/common";
    import { NestFactory } from "@nestjs/core";
    import { UsersController } from "../controllers.js";
    import "../file.js";
    @Controller("jobs") export class JobsController { @Get() all() {} }
    @Module({ controllers: [JobsController, UsersController] }) class JobsModule {}
    await NestFactory.create(JobsModule);`,
}).run("no-unknown-action, where two apps could own the helper", noUnknownAction, {
  valid: [
    user('"/v1/users/:id", (c) => c.show, { id }'),
    user('"/users/:id", (c) => c.show, { id }'),
    admin('"/v1/admin/people/:id", (c) => c.person, { id }'),
    call('"/jobs", "all"'),
  ],
  invalid: [
    wrong(user('"/user/:id", (c) => c.show, { id }'), '"/user/:id"', "wrongRoute", '"/users/:id"'),
  ],
});
