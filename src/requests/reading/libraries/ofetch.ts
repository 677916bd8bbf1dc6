// ofetch, which is also Nuxt's `$fetch` and what its `useFetch` sends with.
import { currentValue } from "../../../interpreter/fields.js";
import { ABSENT } from "../../../interpreter/values.js";
import { textOf } from "../../../text/pieces.js";
import { Client, type Library, argumentAt, newInstance } from "../client.js";
import { type Join, bySlash } from "../joins.js";
import { allOf, givenIn, optionOf, plainForm } from "../options.js";

/** A URL that starts with the base does not get it again. */
const once: Join = (base, url) => {
  const [start, own] = [textOf(base).replace(/\/$/, ""), textOf(url)];
  if (own.startsWith(start) && /^([/?]|$)/.test(own.slice(start.length)) && start) return [[], url];
  return own === "/" ? [base, []] : bySlash(base, url);
};

const NUXT_FETCHES = ["", "#app", "#imports", "nuxt/app"].flatMap((from) => [
  `${from}:useFetch`,
  `${from}:useLazyFetch`,
]);

export const ofetch: Library = {
  name: "ofetch",
  label: "ofetch",
  clients: ["ofetch:ofetch", "ofetch:$fetch", ":$fetch", ...NUXT_FETCHES],
  types: ["ofetch:$Fetch"],
  sending(call) {
    const { evaluator, method, args } = call;
    if (method && method !== "raw") return undefined;
    const input = currentValue(evaluator, argumentAt(call, 0));
    const { url, verb, options } = plainForm({ ...call, args: [() => input, ...args.slice(1)] });
    // `useFetch` can be told to send with another instance.
    const sender = givenIn(evaluator, options, "$fetch");
    const own = sender instanceof Client ? { ...call, defaults: sender.state.defaults } : call;
    const isOpaque = sender !== ABSENT && own === call;
    return {
      url,
      verb,
      base: isOpaque ? sender : currentValue(evaluator, optionOf(own, options, "baseURL")),
      join: once,
      headers: allOf(own, options, "headers"),
      hooks: allOf(own, options, "onRequest"),
    };
  },
  result: (call) => (call.method === "create" ? newInstance(call) : undefined),
};
