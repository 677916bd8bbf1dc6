import { createRule } from "../src/lint/create-rule.js";
import { renameReference } from "../src/edits/rename.js";
import { CALLS } from "../src/lint/inspect.js";
import type { Problem } from "../src/lint/report.js";

export default createRule({
  meta: {
    type: "problem",
    docs: {
      description:
        "Require the `Controller` suffix on a controller's class, and disallow it in its name",
    },
    fixable: "code",
    schema: [],
    messages: {
      suffixInName:
        '"{{given}}" is not a controller\'s name, which has no suffix. Did you mean "{{meant}}"?',
      missingSuffix:
        'The class "{{className}}" has no "Controller" suffix. Rename it to "{{className}}Controller", or declare routing.name.',
      onlySuffix:
        'The class "Controller" has no name before its suffix. Rename it, or declare routing.name.',
    },
  },
  subject: CALLS,
  judge: ({ faults }) =>
    faults.flatMap((fault): Problem<"suffixInName" | "missingSuffix" | "onlySuffix">[] => {
      const { node } = fault;
      if (fault.kind === "suffix") {
        const { given, meant, isReplaceable } = fault;
        return [
          {
            node,
            messageId: "suffixInName",
            data: { given, meant },
            fix: isReplaceable ? renameReference(node, meant) : undefined,
          },
        ];
      }
      if (fault.kind !== "classSuffix") return [];
      const { className } = fault.controller;
      return [
        {
          node,
          messageId: className === "Controller" ? "onlySuffix" : "missingSuffix",
          data: { className },
        },
      ];
    }),
});
