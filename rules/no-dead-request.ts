import { createRequestRule } from "../src/lint/request-rule.js";
import { showRebase } from "../src/requests/bases/rebase.js";
import { type DeadRequest, correctionOf } from "../src/requests/correction.js";
import { describeDeath } from "../src/verdict/description.js";

const messages = {
  unserved: "No route serves {{request}}.{{hint}}",
  wrongVerb: '"{{path}}" is not served for {{verb}}.{{hint}}',
  taken: "{{request}} is taken by {{taker}}, which is declared first.{{hint}}",
  unfitValue:
    '{{request}} lands on {{taker}}, whose "{{parameter}}" cannot be "{{value}}".{{hint}}',
  misspelt:
    '{{request}} lands on {{taker}}, which takes "{{value}}" for its "{{parameter}}".{{hint}}',
  unsendable: "{{request}} fails whatever the server serves, as {{fault}}.",
  useRoute: 'Use "{{route}}".',
};

function messageFor({ verdict: { kind }, address }: DeadRequest): keyof typeof messages {
  if (address.attempt.fault) return "unsendable";
  const hasOwn =
    kind === "unfitValue" || kind === "wrongVerb" || kind === "taken" || kind === "misspelt";
  return hasOwn ? kind : "unserved";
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
    const { verdict, rival, address } = request;
    const { verb } = verdict;
    const { hint, ...data } = describeDeath(verdict);
    return {
      messageId: messageFor(request),
      data: {
        ...data,
        fault: address.attempt.fault ?? "",
        hint: rival
          ? ` It would match ${showRebase(rival)}. Mend its client's base, or state it in settings["safe-url"].bases.`
          : hint,
        request: `${verb ? `${verb} ` : ""}"${data.path}"`,
      },
      suggestion: { messageId: "useRoute", correction: correctionOf(request) },
    };
  },
});
