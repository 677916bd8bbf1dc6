import rule from "../../rules/no-unknown-action.js";
import { at, ruleTesterFor } from "../support/rule-tester.js";
import { HEADER, HOME_GROWN, PLAIN_SITE } from "./plain-site.js";

type MessageId = keyof typeof rule.meta.messages;

function wrong(
  call: string,
  token: string,
  messageId: MessageId,
  better?: string,
  header = HEADER,
) {
  const code = header + call;
  const suggestions = better
    ? [{ messageId: "useGuess" as const, output: header + call.replace(token, better) }]
    : [];
  return { code, errors: [{ messageId, ...at(code, token), suggestions }] };
}

function wrongArrow(arrow: string) {
  return wrong(`url.action(UsersController, ${arrow});`, arrow, "invalidArrow");
}

ruleTesterFor(PLAIN_SITE).run("no-unknown-action", rule, {
  valid: [
    ...[
      'url.action("SHOW", "users");',
      'url.action("one", "Dogs");',
      'url.action("all", "People");',
      'url.action("show", "UsersController");',
      'declare const name: string; url.action(name, "Users"); url.action("x", name);',
      'declare const pair: { a: "show" | "about"; c: "Users" | "Home" }; url.action(pair.a, pair.c);',
      "url.action(UsersController, (c) => (Math.random() ? c.show(1) : c.index()));",
      "url.action(UsersController, function (c) { const id = 1; return c.show(id); });",
      "url.action(UsersController, (c) => c.show(1, url.action(HomeController, (c) => c.about())));",
      'url.action<UsersController>("users", (c) => c.show(1));',
      "abstract class Base { one() { return url.action(this, (c) => c.one()); } }",
    ].map((call) => HEADER + call),
    `${HOME_GROWN}url.action("handler", "Users"); url.action("index", "Unlisted");`,
    `${HOME_GROWN}declare const mixin: any; class MixedController extends mixin {} url.action("any", "Mixed");`,
  ],
  invalid: [
    wrong('url.action("show", "User");', '"User"', "unknownController", '"Users"'),
    wrong('url.action("abort", "Abort");', '"Abort"', "unknownController"),
    wrong('url.action("one", "Pets");', '"Pets"', "unknownController"),
    wrong('url.action("index", "Unlisted");', '"Unlisted"', "unlistedController"),
    wrong('url.action("pay", "Bill");', '"Bill"', "ambiguousController"),
    wrong('url.action("shwo", "Users");', '"shwo"', "unknownAction", '"show"'),
    wrong('url.action("listAll", "People");', '"listAll"', "unknownAction", '"all"'),
    wrong('url.action("toString", "Users");', '"toString"', "unknownAction"),
    wrong('url.action("about", "Users");', '"about"', "otherControllers"),
    wrong("url.action(UsersController, (c) => c.shwo(1));", "shwo", "unknownAction", "show"),
    wrong('url.pattern(UsersController, "shwo");', '"shwo"', "unknownAction", '"show"'),
    ...["secret", "guarded", "create", "handler"].map((name) =>
      wrong(`url.action("${name}", "Users");`, `"${name}"`, "notAction"),
    ),
    wrong('url.action("audit", "People");', '"audit"', "notAction"),
    wrong(
      'import { PetsController as P } from "./controllers.js"; url.action(P, "one");',
      "P",
      "notController",
    ),
    wrong(
      'url.action<UsersController>("Home", (c) => c.index());',
      '"Home"',
      "wrongName",
      '"Users"',
    ),
    wrong(
      'class TwoController { a() { url.action("AB"); } ab() {} aB() {} }',
      '"AB"',
      "ambiguousAction",
      undefined,
      HOME_GROWN,
    ),
    wrong(
      'class OwnController { list() { url.action("lsit", { a: 1 }); } }',
      '"lsit"',
      "unknownAction",
      '"list"',
      HOME_GROWN,
    ),
    wrongArrow("(c) => { c.show(1); }"),
    wrongArrow("(c) => { c.index(); return c.show(1); }"),
    wrongArrow("(c) => c.show(1) + 'x'"),
    wrongArrow("(c) => c.show(1).toString()"),
    wrongArrow("async (c) => c.show(1)"),
    wrongArrow("(c) => c"),
    wrongArrow("(c) => new HomeController().about()"),
    {
      ...wrong(
        'links.to("Users", "shwo");',
        '"shwo"',
        "unknownAction",
        '"show"',
        "declare const links: any;\n",
      ),
      settings: {
        "safe-url": {
          helpers: [{ callee: "links.to", arguments: ["controller", "action", "values"] }],
        },
      },
    },
  ],
});
