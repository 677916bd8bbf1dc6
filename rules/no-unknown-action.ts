import type { ResolvedCall } from "../src/calls/call.js";
import type { Fault } from "../src/calls/faults.js";
import { toNamedValues } from "../src/calls/suggestions.js";
import type { ResolvedTemplateCall } from "../src/calls/template.js";
import { misfitDoubt } from "../src/calls/value-faults.js";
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
  unknownController: 'There is no controller named "{{given}}".{{hint}}',
  unlistedController:
    '"{{controller}}" is not among the helper\'s controllers, so no string can name it. Add it to the controllers option.',
  ambiguousController:
    '"{{given}}" names several controllers, in {{files}}. Pass the class and an arrow.',
  notController: '"{{given}}" is not a controller: {{reason}}.',
  wrongName: '"{{given}}" is not the name of "{{controller}}".{{hint}}',
  unknownAction: '"{{controller}}" has no action "{{given}}".{{hint}}',
  otherControllers: '"{{controller}}" has no action "{{given}}". That is an action of "{{owner}}".',
  ambiguousAction:
    '"{{given}}" names several actions of "{{controller}}": {{methods}}. Spell one exactly.',
  notAction: '"{{controller}}.{{given}}" is not an action: {{reason}}.',
  invalidArrow: "The arrow must return one action or one call of it, like (c) => c.show(42).",
  unconnected:
    'The helper is never connected, so it knows no controller by name and this call throws. Pass the class or its route in place of "{{given}}", or call connect(app) on the helper in the bootstrap.',
  wrongRoute: '"{{given}}" is not a route of "{{action}}".{{hint}}{{withheld}}',
  unknownRoute: 'No action "{{method}}" has the route "{{given}}".',
  routeArguments:
    "A route takes its values by name, like (c) => c.show, { id: 42 }. Values by position need the class.",
  useNamedValues: "Pass the values by name.",
  useGuess: 'Use "{{guess}}".',
};

type MessageId = keyof typeof messages;

function describe<Token>(fault: Fault<Token>): CallFinding<Token, MessageId>[] {
  const finding = (
    messageId: MessageId,
    more: Record<string, string> = {},
    guess?: string,
  ): CallFinding<Token, MessageId>[] => {
    const given = "given" in fault ? fault.given : "";
    const controller = "controller" in fault ? fault.controller.className : "";
    const data = { given, controller, hint: didYouMean(guess), ...more };
    return [{ node: fault.node, messageId, data, guess }];
  };
  switch (fault.kind) {
    case "unknownController":
      return finding(fault.kind, {}, fault.guess);
    case "wrongName":
      return finding(fault.kind, {}, fault.controller.name);
    case "wrongRoute":
      return finding(fault.kind, { action: fault.action.label }, fault.guess);
    case "unknownRoute":
      return finding(fault.kind, { method: fault.method });
    case "unknownAction":
      return fault.owner
        ? finding("otherControllers", { owner: fault.owner.className })
        : finding(fault.kind, {}, fault.guess);
    case "ambiguousController": {
      const files = fault.candidates.map(({ node }) =>
        node.getSourceFile().fileName.split("/").slice(-2).join("/"),
      );
      return finding(fault.kind, { files: files.sort().join(" and ") });
    }
    case "ambiguousAction":
      return finding(fault.kind, { methods: fault.candidates.join(", ") });
    case "notController":
    case "notAction":
      return finding(fault.kind, { reason: fault.reason });
    case "unlistedController":
    case "unconnected":
    case "invalidArrow":
    case "routeArguments":
      return finding(fault.kind);
    default:
      return [];
  }
}

function judge(call: ResolvedCall): Problem<MessageId>[] {
  return call.faults.flatMap((fault) =>
    describe(fault).map((finding): Problem<MessageId> => {
      if (fault.kind === "wrongRoute") {
        const doubt = fault.doubt ?? misfitDoubt(call, fault.given, fault.guess);
        return problemInCode({ ...finding, correction: { doubt } });
      }
      const problem = problemInCode(finding);
      return fault.kind === "routeArguments"
        ? { ...problem, suggestion: { messageId: "useNamedValues", rewrite: toNamedValues(call) } }
        : problem;
    }),
  );
}

export function judgeTemplateCall({ faults }: ResolvedTemplateCall): TemplateProblem<MessageId>[] {
  return faults.flatMap(describe).map(problemInTemplate);
}

export default createRule({
  meta: {
    type: "problem",
    docs: { description: "Disallow URLs for controllers and actions that do not exist" },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages,
  },
  subject: CALLS,
  judge,
  views: { subject: VIEW_CALLS, judge: judgeTemplateCall },
});
