import type { ResolvedCall } from "../src/calls/call.js";
import { overriddenStatus } from "../src/calls/redirect-status.js";
import { addStatus } from "../src/calls/suggestions.js";
import type { ResolvedTemplateCall } from "../src/calls/template.js";
import type { ValueFault } from "../src/calls/value-check.js";
import { valueFaults } from "../src/calls/value-faults.js";
import {
  type CallFinding,
  type TemplateProblem,
  problemInCode,
  problemInTemplate,
} from "../src/lint/call-report.js";
import { createRule } from "../src/lint/create-rule.js";
import { VIEW_CALLS } from "../src/lint/inspect-view.js";
import { CALLS } from "../src/lint/inspect.js";
import type { Problem } from "../src/lint/report.js";
import { didYouMean } from "../src/runtime/nearest.js";

const messages = {
  unknownKey: '"{{action}}" has no parameter "{{key}}".{{hint}}',
  missing: '"{{action}}" needs a value for "{{key}}".',
  unbound:
    'The route of "{{action}}" needs a value for "{{key}}". Pass it in the options: { params: { {{key}} } }.',
  unbindable: '"{{action}}" cannot take this value for "{{key}}": {{reason}}.',
  injected:
    'Nest injects "{{key}}" into "{{action}}", so this value never reaches the URL. Skip it with _, the arrow\'s second parameter.',
  converted:
    'A pipe makes this object from the text of "{{key}}", and "{{action}}" needs that text. Pass named values: (c) => c.{{method}}, { {{key}}: ... }.',
  renamedKey: '"{{action}}" reads "{{key}}" from the key "{{guess}}".{{hint}}',
  overriddenStatus:
    "This sends 302, as its result overrides the {{status}} of @Redirect. Pass it in the options: { status: {{status}} }.",
  useStatus: "Pass the status {{status}}.",
  useGuess: 'Use "{{guess}}".',
};

type MessageId = keyof typeof messages;

function describe<Token>(fault: ValueFault<Token>): CallFinding<Token, MessageId> {
  const { node, key, kind: messageId } = fault;
  const { label: action, method } = fault.target.action;
  const data = { action, method, key };
  switch (fault.kind) {
    case "unknownKey": {
      const { guess, doubt } = fault;
      const hint = didYouMean(guess) || " Extra query values go in the options: { query }.";
      return {
        node,
        messageId,
        data: { ...data, hint },
        guess,
        isKey: true,
        correction: { doubt },
      };
    }
    case "renamedKey": {
      const { guess, isArgument } = fault;
      const hint = isArgument ? ` Pass named values: (c) => c.${method}, { ${guess}: ... }.` : "";
      const rename = isArgument ? {} : { guess, isKey: true };
      return { node, messageId, data: { ...data, guess, hint }, ...rename };
    }
    case "unbindable":
      return { node, messageId, data: { ...data, reason: fault.reason } };
    default:
      return { node, messageId, data };
  }
}

function judge(call: ResolvedCall): Problem<MessageId>[] {
  const problems = valueFaults(call).map(describe).map(problemInCode);
  const status = overriddenStatus(call);
  if (status) {
    problems.push({
      node: call.node.expression,
      messageId: "overriddenStatus",
      data: { status: status.getText() },
      suggestion: { messageId: "useStatus", rewrite: addStatus(call, status) },
    });
  }
  return problems;
}

export function judgeTemplateCall(call: ResolvedTemplateCall): TemplateProblem<MessageId>[] {
  return call.valueFaults.map(describe).map(problemInTemplate);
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
  judge,
  views: { subject: VIEW_CALLS, judge: judgeTemplateCall },
});
