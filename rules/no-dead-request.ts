import { describeDeath } from "../src/links/description.js";
import { createRequestRule } from "../src/lint/request-rule.js";
import { correctionOf } from "../src/requests/correction.js";

const messages = {
  unserved: "No route serves {{request}}.{{hint}}",
  wrongVerb: '"{{path}}" is not served for {{verb}}.{{hint}}',
  taken:
    "{{request}} is taken by {{taker}}, which is declared before the route that it names.{{hint}}",
  unfitValue:
    '{{request}} lands on {{taker}}, whose "{{parameter}}" cannot be "{{value}}".{{hint}}',
  useRoute: 'Use "{{route}}".',
};

export default createRequestRule<keyof typeof messages>({
  meta: {
    type: "problem",
    docs: { description: "Disallow HTTP calls that no route of the server serves" },
    hasSuggestions: true,
    schema: [],
    messages,
  },
  judge(request) {
    const { kind, verb } = request.death;
    const data = describeDeath(request.death);
    return {
      messageId:
        kind === "wrongVerb" || kind === "taken" || kind === "unfitValue" ? kind : "unserved",
      data: { ...data, request: `${verb ? `${verb} ` : ""}"${data.path}"` },
      suggestion: { messageId: "useRoute", correction: correctionOf(request) },
    };
  },
});
