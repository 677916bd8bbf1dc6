import type { ResolvedCall } from "../src/calls/call.js";
import type { Fault } from "../src/calls/faults.js";
import type { ResolvedTemplateCall } from "../src/calls/template.js";
import { gate } from "../src/fixes/gate.js";
import { changeStringAction } from "../src/fixes/string-action.js";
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

const messages = {
  suffixInName:
    '"{{given}}" is not a controller\'s name, which has no suffix. Did you mean "{{meant}}"?',
  missingSuffix:
    'The class "{{className}}" has no "Controller" suffix. Rename it to "{{className}}Controller", or declare routing.name.',
  onlySuffix:
    'The class "Controller" has no name before its suffix. Rename it, or declare routing.name.',
  useGuess: 'Use "{{guess}}".',
};

type MessageId = keyof typeof messages;

function describe<Token>(fault: Fault<Token>): CallFinding<Token, MessageId>[] {
  const { node } = fault;
  if (fault.kind === "suffix") {
    const { given, meant, isReplaceable, doubt } = fault;
    const guess = isReplaceable ? meant : undefined;
    return [
      { node, messageId: "suffixInName", data: { given, meant }, guess, correction: { doubt } },
    ];
  }
  if (fault.kind !== "classSuffix") return [];
  const { className } = fault.controller;
  const messageId = className === "Controller" ? "onlySuffix" : "missingSuffix";
  return [{ node, messageId, data: { className } }];
}

function judge(call: ResolvedCall): Problem<MessageId>[] {
  const problems = call.faults.flatMap(describe).map(problemInCode);
  if (call.helper) return problems;
  // A home-grown helper may need the suffix, so it goes only together with that helper.
  return problems.map((problem) =>
    problem.messageId === "suffixInName"
      ? { ...problem, remedy: gate(changeStringAction(call)) }
      : problem,
  );
}

export function judgeTemplateCall({ faults }: ResolvedTemplateCall): TemplateProblem<MessageId>[] {
  return faults.flatMap(describe).map(problemInTemplate);
}

export default createRule({
  meta: {
    type: "problem",
    docs: {
      description:
        "Require the `Controller` suffix on a controller's class, and disallow it in its name",
    },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages,
  },
  subject: CALLS,
  judge,
  views: { subject: VIEW_CALLS, judge: judgeTemplateCall },
});
