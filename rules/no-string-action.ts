import type { ResolvedCall } from "../src/calls/call.js";
import { gate } from "../src/fixes/gate.js";
import { changeStringAction } from "../src/fixes/string-action.js";
import { createRule } from "../src/lint/create-rule.js";
import { CALLS } from "../src/lint/inspect.js";

export default createRule<ResolvedCall, "stringAction" | "homeGrown" | "useClass">({
  meta: {
    type: "suggestion",
    docs: {
      description:
        "Disallow naming an action by strings, which tsc cannot check and a rename leaves behind",
    },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages: {
      stringAction:
        "{{action}} is named by strings, which tsc cannot check. Pass the controller class and an arrow.{{withheld}}",
      homeGrown:
        '{{action}} is named by strings, which tsc cannot check. To have this rewritten, name your typed helper in settings["safe-url"].typedHelper.',
      useClass: "Pass the controller class and an arrow.",
    },
  },
  subject: CALLS,
  judge(call) {
    // Names that are only known at run time have no typed form.
    if (!call.names) return [];

    const [target] = call.targets;
    const remedy = gate(changeStringAction(call));
    const canBeSetUp = !call.helper && !call.catalog.settings.typedHelper;
    return [
      {
        node: call.action,
        messageId: canBeSetUp ? "homeGrown" : "stringAction",
        data: { action: target ? `"${target.action.label}"` : "This action" },
        remedy,
        suggestion: { messageId: "useClass", rewrite: remedy.rewrite },
      },
    ];
  },
});
