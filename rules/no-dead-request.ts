import { createRequestRule } from "../src/lint/request-rule.js";
import { correctionOf } from "../src/requests/correction.js";
import type { DeadRequest } from "../src/requests/judge.js";
import { describeDeath } from "../src/verdict/description.js";

const messages = {
  unserved: "No route serves {{request}}.{{hint}}",
  wrongVerb: '"{{path}}" is not served for {{verb}}.{{hint}}',
  taken: "{{request}} is taken by {{taker}}, which is declared first.{{hint}}",
  unfitValue:
    '{{request}} lands on {{taker}}, whose "{{parameter}}" cannot be "{{value}}".{{hint}}',
  misspelt:
    '{{request}} lands on {{taker}}, which takes "{{value}}" for its "{{parameter}}".{{hint}}',
  useRoute: 'Use "{{route}}".',
};

function messageFor({ death: { kind }, isSlip }: DeadRequest): keyof typeof messages {
  if (kind === "unfitValue") return isSlip ? "misspelt" : kind;
  return kind === "wrongVerb" || kind === "taken" ? kind : "unserved";
}

export default createRequestRule<keyof typeof messages>({
  meta: {
    type: "problem",
    docs: { description: "Disallow HTTP calls that no route of the server serves" },
    hasSuggestions: true,
    schema: [],
    messages,
  },
  judge(request) {
    const { verb } = request.death;
    const data = describeDeath(request.death);
    return {
      messageId: messageFor(request),
      data: { ...data, request: `${verb ? `${verb} ` : ""}"${data.path}"` },
      suggestion: { messageId: "useRoute", correction: correctionOf(request) },
    };
  },
});
