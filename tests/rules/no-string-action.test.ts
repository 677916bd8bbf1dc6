import rule from "../../rules/no-string-action.js";
import { at, ruleTesterFor } from "../support/rule-tester.js";
import { HEADER, HOME_GROWN, PLAIN_SITE } from "./plain-site.js";

// What fixes do to a running program is tested under tests/fixes.
function reported(
  code: string,
  output: string | null,
  messageId: "stringAction" | "homeGrown" = "stringAction",
) {
  return { code, output, errors: [{ messageId }] };
}

const first = `${HEADER}url.action("Show", "Users", { id: 1 });`;

ruleTesterFor(PLAIN_SITE).run("no-string-action", rule, {
  valid: [
    `${HEADER}url.action(UsersController, (c) => c.show(1));`,
    `${HEADER}url.action(UsersController, "show", { id: 1 });`,
    `${HEADER}url.action<UsersController>("Users", (c) => c.show(1));`,
    `${HEADER}declare const name: string; url.action(name, "Users"); url.action("show", name);`,
    `${HEADER}declare const names: [string, string]; url.action(...names);`,
    `${HEADER}const names = { action: "show" }; url.action(names.action, "Users");`,
    'declare const form: { action(a: string, b: string): void }; form.action("Show", "Users");',
    `${HOME_GROWN}url.action("click");`,
  ],
  invalid: [
    {
      code: first,
      output: `${HEADER}url.action(UsersController, (c) => c.show(1));`,
      errors: [
        {
          messageId: "stringAction",
          data: { action: '"UsersController.show"', withheld: "" },
          ...at(first, '"Show"'),
        },
      ],
    },
    reported(
      `${HEADER}function view(links: Pick<typeof url, "link">) { links.link("about", "Home", {}, { text: "a" }); }`,
      `${HEADER}function view(links: Pick<typeof url, "link">) { links.link(HomeController, (c) => c.about(), { text: "a" }); }`,
    ),
    reported(
      `${HEADER}const { action } = url; action("about", "Home");`,
      `${HEADER}const { action } = url; action(HomeController, (c) => c.about());`,
    ),
    reported(`${HEADER}url.action("shwo", "Users");`, null),
    reported(`${HEADER}url.action("show", "Users", { identity: 1 });`, null),
    reported(`${HEADER}url.action("pay", "Bill");`, null),
    reported(`${HEADER}declare const name: "about" | "index"; url.action(name, "Home");`, null),
    reported(`${HEADER}declare function next(): "about"; url.action(next(), "Home");`, null),
    reported(`${HOME_GROWN}url.action("about", "Home");`, null, "homeGrown"),
    reported('declare const app: any; app.UrlHelper.Action("about", "Home");', null, "homeGrown"),
  ],
});

ruleTesterFor({}).run("no-string-action, in a program without controllers", rule, {
  valid: [`${HOME_GROWN}url.action("about", "Home");`],
  invalid: [],
});
