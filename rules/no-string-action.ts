import { createRule } from "../src/lint/create-rule.js";
import { rewriteStringAction } from "../src/fixes/string-action.js";
import { CALLS } from "../src/lint/inspect.js";

export default createRule({
  meta: {
    type: "suggestion",
    docs: {
      description:
        "Disallow naming an action by strings, which tsc cannot check and a rename leaves behind",
    },
    fixable: "code",
    schema: [],
    messages: {
      stringAction:
        "{{action}} is named by strings, which tsc cannot check. Pass the controller class and an arrow.",
      homeGrown:
        '{{action}} is named by strings, which tsc cannot check. To have this rewritten, name your typed helper in settings["safe-url"].typedHelper.',
    },
  },
  subject: CALLS,
  judge(call) {
    // Names that are only known at run time have no typed form.
    if (!call.names) return [];

    const [target] = call.targets;
    const canBeSetUp =
      !call.helper &&
      !call.catalog.settings.typedHelper &&
      target?.action.controller.framework !== "nest";
    return [
      {
        node: call.action,
        messageId: canBeSetUp ? "homeGrown" : "stringAction",
        data: { action: target ? `"${target.action.label}"` : "This action" },
        fix: rewriteStringAction(call),
      },
    ];
  },
});
