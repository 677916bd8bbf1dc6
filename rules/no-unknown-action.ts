import { createRule } from "../src/lint/create-rule.js";
import { renameReference } from "../src/edits/rename.js";
import { CALLS } from "../src/lint/inspect.js";
import type { Problem } from "../src/lint/report.js";
import type { Fault } from "../src/calls/faults.js";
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
  useGuess: 'Use "{{guess}}".',
};

type Report = Omit<Problem<keyof typeof messages>, "node">;

function guessing(
  { node }: Fault,
  messageId: Report["messageId"],
  data: Record<string, string>,
  guess: string | undefined,
): Report {
  const rewrite = guess ? renameReference(node, guess) : undefined;
  return {
    messageId,
    data: { ...data, guess: guess ?? "", hint: didYouMean(guess) },
    suggestion: { messageId: "useGuess", rewrite },
  };
}

function describe(fault: Fault): Report | undefined {
  const data = {
    given: "given" in fault ? fault.given : "",
    controller: "controller" in fault ? fault.controller.className : "",
  };
  switch (fault.kind) {
    case "unknownController":
      return guessing(fault, fault.kind, data, fault.guess);
    case "wrongName":
      return guessing(fault, fault.kind, data, fault.controller.name);
    case "unknownAction":
      return fault.owner
        ? { messageId: "otherControllers", data: { ...data, owner: fault.owner.className } }
        : guessing(fault, fault.kind, data, fault.guess);
    case "ambiguousController": {
      const files = fault.candidates.map(({ node }) =>
        node.getSourceFile().fileName.split("/").slice(-2).join("/"),
      );
      return { messageId: fault.kind, data: { ...data, files: files.sort().join(" and ") } };
    }
    case "ambiguousAction":
      return { messageId: fault.kind, data: { ...data, methods: fault.candidates.join(", ") } };
    case "notController":
    case "notAction":
      return { messageId: fault.kind, data: { ...data, reason: fault.reason } };
    case "unlistedController":
    case "invalidArrow":
      return { messageId: fault.kind, data };
    default:
      return undefined;
  }
}

export default createRule({
  meta: {
    type: "problem",
    docs: { description: "Disallow URLs for controllers and actions that do not exist" },
    hasSuggestions: true,
    schema: [],
    messages,
  },
  subject: CALLS,
  judge: ({ faults }) =>
    faults.flatMap((fault) => {
      const report = describe(fault);
      return report ? { ...report, node: fault.node } : [];
    }),
});
