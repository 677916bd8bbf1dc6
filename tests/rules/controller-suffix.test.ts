import rule from "../../rules/controller-suffix.js";
import { at, ruleTesterFor } from "../support/rule-tester.js";
import { HEADER, HOME_GROWN, PLAIN_SITE } from "./plain-site.js";

function suffixed(header: string, name: string, meant: string | null = '"Home"') {
  const code = `${header}url.action("index", ${name});`;
  return {
    code,
    output: meant && `${header}url.action("index", ${meant});`,
    errors: [{ messageId: "suffixInName" as const, ...at(code, name) }],
  };
}

/** A helper that is keyed by class name works only with the suffix. */
function suggested(header: string) {
  const code = `${header}url.action("index", "HomeController");`;
  const output = code.replace('"HomeController"', '"Home"');
  const suggestions = [{ messageId: "useGuess" as const, output }];
  return { code, errors: [{ messageId: "suffixInName" as const, suggestions }] };
}

const OLD_HELPER = HOME_GROWN.replace("url", "urlHelper");
const USED = `${HEADER}void HomeController;\n`;

ruleTesterFor(PLAIN_SITE).run("controller-suffix", rule, {
  valid: [
    `${HEADER}url.action("index", "Home");`,
    `${HEADER}url.action("index", HomeController.name.replace(/Controller$/, ""));`,
    `${HEADER}url.action(HomeController, (c) => c.index());`,
    `${HEADER}url.action("index", "AbortController");`,
    `${HEADER}url.action("index", "HomeCollection");`,
  ],
  invalid: [
    suffixed(HEADER, '"HomeController"'),
    suffixed(HEADER, "'homecontroller'", "'Home'"),
    suffixed(HEADER, '"HomeControllerController"'),
    suffixed(HEADER, '"HomeContoller"'),
    suffixed(HEADER, '"StaffController"', '"People"'),
    suffixed(HEADER, '"BillController"', null),
    suffixed(USED, "HomeController.name"),
    suggested(HOME_GROWN),
    {
      code: `${HEADER}${OLD_HELPER}urlHelper.action("about", "HomeController");`,
      settings: { "safe-url": { typedHelper: { module: "./src/url.ts" } } },
      output: `${HEADER}${OLD_HELPER}url.action(HomeController, (c) => c.about());`,
      errors: [{ messageId: "suffixInName" }],
    },
    {
      code: `${HEADER}url.action("index", HomeController.name);`,
      output: `${HEADER.replace("HomeController, ", "")}url.action("index", "Home");`,
      errors: [{ messageId: "suffixInName", data: { given: "HomeController", meant: "Home" } }],
    },
    {
      code: `${HEADER}url.action<HomeController>("HomeController", (c) => c.index());`,
      output: `${HEADER}url.action<HomeController>("Home", (c) => c.index());`,
      errors: [{ messageId: "suffixInName" }],
    },
    {
      code: `${HEADER}import { Controller, Legacy } from "./controllers.js"; url.action(Legacy, "index"); url.action(Controller, "index");`,
      errors: [
        { messageId: "missingSuffix", data: { className: "Legacy" } },
        { messageId: "onlySuffix" },
      ],
    },
  ],
});
