// VueUse's `useFetch`, whose verb follows the call: `useFetch(url).post(body)`.
import ts from "typescript";
import { currentValue } from "../../../interpreter/fields.js";
import { ABSENT, orElse } from "../../../interpreter/values.js";
import { type Library, argumentAt, newInstance } from "../client.js";
import { caseFault } from "../faults.js";
import { ANY_VERB, allOf, chainAfter, fieldIn, givenIn, verbNamed } from "../options.js";

export const vueUse: Library = {
  name: "vueuse",
  label: "useFetch",
  clients: ["@vueuse/core:useFetch"],
  functions: { "@vueuse/core:createFetch": "create" },
  sending(call) {
    if (call.method) return undefined;
    const { evaluator, defaults, node } = call;
    const [init, last] = [argumentAt(call, 1), argumentAt(call, 2)];
    const inits = [init, ...allOf(call, ABSENT, "fetchOptions")];
    const settings = [init, last, ...allOf(call, ABSENT, "options")];
    const chained = chainAfter(call)
      .map(({ name }) => verbNamed(name))
      .findLast(Boolean);
    // A result that is kept or returned whole can still be given a verb.
    const isSettled =
      ts.isPropertyAccessExpression(node.parent) ||
      ts.isAwaitExpression(node.parent) ||
      ts.isExpressionStatement(node.parent) ||
      (ts.isVariableDeclaration(node.parent) &&
        /^\{(?![^]*\b(post|put|patch|delete)\b)/.test(node.parent.name.getText()));
    return {
      url: currentValue(evaluator, argumentAt(call, 0)),
      verb: orElse(
        fieldIn(evaluator, inits, ["method"]),
        () => chained ?? (isSettled ? ABSENT : ANY_VERB),
      ),
      base: currentValue(evaluator, fieldIn(evaluator, defaults, ["baseUrl"])),
      headers: inits.map((options) => givenIn(evaluator, options, "headers")),
      hooks: settings.map((options) => givenIn(evaluator, options, "beforeFetch")),
      fault: (_, verb) => caseFault("useFetch", verb),
    };
  },
  result: (call) => (call.method === "create" ? newInstance(call) : undefined),
};
