import rule from "../../rules/valid-route-values.js";
import { at, ruleTesterFor } from "../support/rule-tester.js";
import { HEADER, HOME_GROWN, PLAIN_SITE } from "./plain-site.js";

type MessageId = keyof typeof rule.meta.messages;

function wrong(header: string, call: string, token: string, messageId: MessageId, better?: string) {
  const code = header + call;
  const suggestions = better
    ? [{ messageId: "useGuess" as const, output: header + call.replace(token, better) }]
    : [];
  return { code, errors: [{ messageId, ...at(code, token), suggestions }] };
}

const HANDLERS = `${HEADER}import type { NextFunction, Request, Response } from "express";
interface Authed extends Request { user: string }
class PagesController {
  show(req: Request, res: Response) {}
  own(req: Authed, res: { json(body: unknown): void }, next: NextFunction) {}
  tabs(req: Request, tab?: string) {}
}
`;

const STAFF = `${HEADER}import { StaffController } from "./controllers.js";\n`;

ruleTesterFor(PLAIN_SITE).run("valid-route-values", rule, {
  valid: [
    ...[
      'url.action("show", "Users", { id: 1, tab: "a" });',
      'url.action("show", "Users", { id: "42" });',
      'url.action("edit", "Users", { id: 1 });',
      'url.action("index", "Users", { order: "asc" });',
      'url.action("search", "Users", { min: 1 });',
      'url.action("loose", "Users", { anything: "a" });',
      'declare const text: string; url.action("show", "Users", { id: text });',
      'declare const values: any; url.action("show", "Users", values);',
      'declare const values: Record<string, string>; url.action("show", "Users", { ...values });',
      'declare const key: string; url.action("show", "Users", { [key]: 1 });',
      'class Values { id = 1; describe() {} } url.action("show", "Users", new Values());',
      'url.action("show", "Users", { toQueryParams: () => ({ id: 1 }) });',
      'url.action(UsersController, (c) => c.show, { id: 1 }, { query: { utm: "a" } });',
      "url.pattern(UsersController, (c) => c.show);",
    ].map((call) => HEADER + call),
    `${STAFF}url.action(StaffController, (c) => c.team("a"), { params: { org: "b" } });`,
    `${HANDLERS}url.action(PagesController, (c) => c.show, { id: 1, path: [1], page: 2 });`,
    `${HANDLERS}url.action(PagesController, (c) => c.own, { id: 1, user: 2 });`,
    `${HANDLERS}url.action(PagesController, (c) => c.tabs, { id: 1, tab: "a" });`,
  ],
  invalid: [
    wrong(HANDLERS, "url.action(PagesController, (c) => c.tabs, { iz: 1 });", "iz", "unknownKey"),
    // A key that differs only in case is left alone where the call may work as it is.
    wrong(HOME_GROWN, 'url.action("show", "Users", { ID: 1 });', "ID", "unknownKey", "id"),
    wrong(
      HANDLERS,
      'url.action(PagesController, (c) => c.tabs, { Tab: "a" });',
      "Tab",
      "unknownKey",
      "tab",
    ),
    wrong(
      `${HEADER}declare const more: Record<string, string>;`,
      'url.action("show", "Users", { ...more, ID: 1 });',
      "ID",
      "unknownKey",
      "id",
    ),
    wrong(
      HEADER,
      'url.action("show", "Users", { id: 1, Tab: "a" }, { query: { tab: "b" } });',
      "Tab",
      "unknownKey",
    ),
    wrong(HEADER, 'url.action("show", "Users", { identity: 1 });', "identity", "unknownKey", "id"),
    wrong(
      HOME_GROWN,
      'url.action("show", "Users", { id: 1, tabs: "a" });',
      "tabs",
      "unknownKey",
      "tab",
    ),
    wrong(
      HEADER,
      "url.action(UsersController, (c) => c.search, { mix: 1, min: 0 });",
      "mix",
      "unknownKey",
      "max",
    ),
    wrong(HEADER, 'url.action("about", "Home", { id: 1 });', "id", "unknownKey"),
    wrong(HEADER, 'url.action("about", "Home", { constructor: 1 });', "constructor", "unknownKey"),
    wrong(
      HEADER,
      'const values = { identity: 1 }; url.action("show", "Users", values);',
      "values",
      "unknownKey",
    ),
    wrong(
      HEADER,
      'const more = { page: 1 }; url.action("show", "Users", { id: 1, ...more });',
      "more",
      "unknownKey",
    ),
    wrong(HEADER, 'url.action("show", "Users");', '"show"', "missing"),
    wrong(
      HEADER,
      'url.action("show", "Users", { id: undefined });',
      "{ id: undefined }",
      "missing",
    ),
    wrong(HEADER, 'url.action("show", "Users", { id: "abc" });', '"abc"', "unbindable"),
    wrong(HEADER, 'url.action("show", "Users", { id: true });', "true", "unbindable"),
    wrong(HEADER, 'url.action("show", "Users", { id: [1, 2] });', "[1, 2]", "unbindable"),
    wrong(
      HEADER,
      'url.action("show", "Users", { id: Promise.resolve(1) });',
      "Promise.resolve(1)",
      "unbindable",
    ),
    wrong(HEADER, 'url.action("index", "Users", { order: "up" });', '"up"', "unbindable"),
    wrong(
      HEADER,
      'url.action("search", "Users", { filter: { min: 1 } });',
      "{ min: 1 }",
      "unbindable",
    ),
    wrong(STAFF, 'url.action(StaffController, (c) => c.team("a"));', "team", "unbound"),
    wrong(
      STAFF,
      'url.action(StaffController, (c) => c.team(""), { params: { org: 1 } });',
      '""',
      "unbindable",
    ),
    wrong(
      STAFF,
      "url.action(StaffController, (c, _) => c.team(_), { params: { org: 1 } });",
      "_",
      "missing",
    ),
    wrong(
      STAFF,
      'url.action(StaffController, (c) => c.team("a"), { params: { orgs: 1 } });',
      "orgs",
      "unknownKey",
      "org",
    ),
    {
      code: `${HEADER}const ID = 1; url.action("show", "Users", { ID, "Tab": "a" });`,
      output: `${HEADER}const ID = 1; url.action("show", "Users", { id: ID, "tab": "a" });`,
      errors: [
        {
          messageId: "unknownKey",
          data: { action: "UsersController.show", key: "ID", hint: ' Did you mean "id"?' },
        },
        { messageId: "unknownKey" },
      ],
    },
  ],
});
