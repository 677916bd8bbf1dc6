// wretch builds a request step by step: `wretch(base).url(path).post(body, lastPart)`.
import { Fields } from "../../../interpreter/fields.js";
import { asText, concat } from "../../../interpreter/strings.js";
import {
  ABSENT,
  FALSE,
  type Value,
  orElse,
  placeOf,
  unknown,
} from "../../../interpreter/values.js";
import { type ClientCall, type Library, argumentAt, sameClient } from "../client.js";
import { asWritten } from "../joins.js";
import { ANY_VERB, type ChainedCall, allOf, chainAfter, fieldIn, verbNamed } from "../options.js";

const INSTALLS = /^(defer|middlewares)$/;
const SENDS = /^(get|post|put|patch|delete|head|opts|fetch)$/;

/** The verb of a step that sends, and the part of the URL that it adds. */
function sentBy(step: ChainedCall): { verb: Value; url: Value } {
  const { name } = step;
  return {
    verb:
      verbNamed(name === "opts" ? "options" : name) ?? orElse(argumentAt(step, 0), () => ANY_VERB),
    url: argumentAt(step, /^(p|fetch)/.test(name) ? 1 : 0),
  };
}

/** The address that a call of `wretch` or `url` goes on from. `url(path, true)` starts anew. */
function startOf(call: ClientCall): Value {
  const isReplaced = call.method === "url" && call.args.length > 1 && argumentAt(call, 1) !== FALSE;
  return isReplaced ? ABSENT : fieldIn(call.evaluator, call.defaults, ["url"]);
}

export const wretch: Library = {
  name: "wretch",
  label: "wretch",
  clients: ["wretch:"],
  types: ["wretch:Wretch"],
  // A request is read at the last step that adds to its URL.
  sending(call) {
    const steps = [{ name: call.method ?? "url", args: call.args }, ...chainAfter(call)];
    const end = steps.findIndex(({ name }) => SENDS.test(name));
    const last = steps[end];
    if (!last) return undefined;
    const { verb, url } = sentBy(last);
    const later = steps.slice(1, end);
    const isLastPart =
      !end ||
      (steps[0]?.name === "url" && url === ABSENT && !later.some(({ name }) => name === "url"));
    if (!isLastPart) return undefined;
    const given = (pattern: RegExp): Value[] =>
      later.filter(({ name }) => pattern.test(name)).map((step) => argumentAt(step, 0));
    return {
      url: end ? argumentAt(call, 0) : url,
      verb,
      base: startOf(call),
      join: asWritten,
      headers: [...given(/^headers$/), ...allOf(call, ABSENT, "headers")],
      // A middleware hands the URL on as an argument, so any may change it.
      hooks: given(INSTALLS).length || call.plugins?.length ? [unknown("")] : [],
    };
  },
  result(call) {
    const { method = "url", defaults, plugins = [] } = call;
    const first = argumentAt(call, 0);
    if (SENDS.test(method)) return undefined;
    if (INSTALLS.test(method)) return sameClient(call, { plugins: [...plugins, first] });
    if (method !== "url" && method !== "headers") return sameClient(call);
    const parts = [startOf(call), first].filter((part) => part !== ABSENT);
    const value = method === "url" ? concat(parts.map((part) => asText(part, "base"))) : first;
    return sameClient(call, {
      id: call.method ? call.id : placeOf(call.node),
      defaults: [new Fields((name) => (name === method ? value : ABSENT)), ...defaults],
    });
  },
};
