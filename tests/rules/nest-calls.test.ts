import noStringAction from "../../rules/no-string-action.js";
import noUnknownAction from "../../rules/no-unknown-action.js";
import validRouteValues from "../../rules/valid-route-values.js";
import { at, ruleTesterFor } from "../support/rule-tester.js";
import { NEST_SITE, inAction } from "./nest-site.js";

const tester = ruleTesterFor(NEST_SITE);
const call = (text: string) => inAction(`this.url.action(${text});`);

function wrong<MessageId extends string>(
  text: string,
  token: string,
  messageId: MessageId,
  better?: string,
) {
  const suggestions = better
    ? [{ messageId: "useGuess" as const, output: call(text.replace(token, better)) }]
    : [];
  return { code: call(text), errors: [{ messageId, ...at(call(text), token), suggestions }] };
}

tester.run("valid-route-values on Nest", validRouteValues, {
  valid: [
    'ShopController, (c) => c.item, { sku: "a" }',
    'ShopController, (c) => c.loose, { skew: "a" }',
    'MembersController, (c) => c.all("4")',
    "UsersController, (c, _) => c.one(_, 1, _)",
    "UsersController, (c) => c.one, { id: 1 }",
    "UsersController, (c) => c.one, [undefined as never, 1, q]",
    "UsersController, (c) => c.list, { page: 1 }",
    'UsersController, (c) => c.ban, { id: "ann" }',
    "UsersController, (c, _) => c.edit(_), { params: { id } }",
  ].map(call),
  invalid: [
    wrong('ShopController, (c) => c.item, { skew: "a" }', "skew", "unknownKey", "sku"),
    wrong('UsersController, (c) => c.one, { id: "ann" }', '"ann"', "unbindable"),
    wrong("UsersController, (c) => c.one(req, 1, q)", "req", "injected"),
    wrong("UsersController, (c, _) => c.edit(_)", "edit", "unbound"),
    wrong('"all", "Members"', '"all"', "missing"),
  ],
});

tester.run("no-unknown-action on Nest", noUnknownAction, {
  valid: ['"one", "Users"', "this, (c) => c.other()"].map(call),
  invalid: [
    wrong("UsersController, (c) => c.helper()", "helper", "notAction"),
    wrong('"item", "Shops"', '"Shops"', "unknownController", '"Shop"'),
  ],
});

tester.run("no-string-action on Nest", noStringAction, {
  valid: [],
  invalid: [
    ['"one", "Users", { id }', "UsersController, (c) => c.one, { id }"],
    ['"list", "Users", { page: 2 }', "UsersController, (c) => c.list({ page: 2 })"],
    ['"edit", "Users", { id }', "UsersController, (c) => c.edit, { id }"],
  ].map(([before = "", after = ""]) => ({
    code: call(before),
    output: call(after),
    errors: [{ messageId: "stringAction" as const }],
  })),
});
