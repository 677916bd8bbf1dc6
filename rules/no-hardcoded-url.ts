import { gate } from "../src/fixes/gate.js";
import { rewriteHardcodedUrl } from "../src/fixes/hardcoded-url.js";
import { hardcodedMatch } from "../src/links/hardcoded.js";
import { showCode } from "../src/links/path-text.js";
import type { ResolvedPath } from "../src/links/path.js";
import { createRule } from "../src/lint/create-rule.js";
import { PATHS } from "../src/lint/inspect.js";
import { LINKS } from "../src/lint/links.js";

const messages = {
  hardcoded:
    '"{{path}}" is a hard-coded URL of "{{action}}". Build it with url.action, so that it follows the route.{{withheld}}',
  useHelper: "Build it with url.action.",
  addHelper: "Add the helper, and build it with url.action.",
};

interface Options {
  autoInject?: boolean;
  everywhere?: boolean;
}

export default createRule<ResolvedPath, keyof typeof messages, [Options]>({
  meta: {
    type: "suggestion",
    docs: { description: "Disallow hard-coded paths that an action serves" },
    fixable: "code",
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          autoInject: {
            type: "boolean",
            description: "Let `--fix` inject `UrlHelper`, or import a helper of plain controllers.",
          },
          everywhere: {
            type: "boolean",
            description: "Also report links in the places that are learnt from the project.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ autoInject: false, everywhere: false }],
    messages,
  },
  subject: ([{ everywhere }]) => (everywhere ? LINKS : PATHS),
  judge(path, [{ autoInject = false }]) {
    const match = hardcodedMatch(path);
    if (!match) return [];

    const change = rewriteHardcodedUrl(path, match, autoInject);
    const remedy = gate(change);
    const addsHelper = typeof change !== "string" && change.helper.addition;
    return [
      {
        node: path.node,
        messageId: "hardcoded",
        data: { path: showCode(path.path), action: match.route.action.label },
        remedy,
        suggestion: { messageId: addsHelper ? "addHelper" : "useHelper", rewrite: remedy.rewrite },
      },
    ];
  },
});
