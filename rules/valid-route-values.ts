import ts from "typescript";
import { createRule } from "../src/lint/create-rule.js";
import { renameKey } from "../src/edits/rename.js";
import { CALLS } from "../src/lint/inspect.js";
import type { Problem } from "../src/lint/report.js";
import { type ValueFault, valueFaults } from "../src/calls/value-faults.js";
import { didYouMean } from "../src/runtime/nearest.js";

const messages = {
  unknownKey: '"{{action}}" has no parameter "{{key}}".{{hint}}',
  missing: '"{{action}}" needs a value for "{{key}}".',
  unbound:
    'The route of "{{action}}" needs a value for "{{key}}". Pass it in the options: { params: { {{key}} } }.',
  unbindable: '"{{action}}" cannot take this value for "{{key}}": {{reason}}.',
  injected:
    'Nest injects "{{key}}" into "{{action}}", so this value never reaches the URL. Skip it with _, the arrow\'s second parameter.',
  useGuess: 'Use "{{guess}}".',
};

function describe(fault: ValueFault): Problem<keyof typeof messages> {
  const { node, key, kind: messageId } = fault;
  const data = { action: fault.target.action.label, key };
  if (fault.kind !== "unknownKey") {
    return {
      node,
      messageId,
      data: { ...data, reason: fault.kind === "unbindable" ? fault.reason : "" },
    };
  }

  const { guess, isCaseOnly } = fault;
  const rewrite = guess ? renameKey(node, guess) : undefined;
  return {
    node: ts.isObjectLiteralElementLike(node) ? (node.name ?? node) : node,
    messageId,
    data: {
      ...data,
      guess: guess ?? "",
      hint: didYouMean(guess) || " Extra query values go in the options: { query }.",
    },
    fix: isCaseOnly ? rewrite : undefined,
    suggestion: { messageId: "useGuess", rewrite },
  };
}

export default createRule({
  meta: {
    type: "problem",
    docs: { description: "Require a URL's values to match its action's parameters" },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages,
  },
  subject: CALLS,
  judge: (call) => valueFaults(call).map(describe),
});
