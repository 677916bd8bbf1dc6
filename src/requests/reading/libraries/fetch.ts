import { Fields, Maker } from "../../../interpreter/fields.js";
import { ABSENT, each } from "../../../interpreter/values.js";
import { type Library, argumentAt } from "../client.js";
import { caseFault } from "../faults.js";
import { HEADERS_CLASS } from "../headers.js";
import { allOf, fieldIn, isConfig, plainForm } from "../options.js";

/** `new Request(input, init)` is read as a config with a `url`. Its input may be another request. */
const REQUEST_CLASS = new Maker((args, evaluator) =>
  each(
    argumentAt({ args }, 0),
    (input) =>
      new Fields((name) => {
        if (name === "url") return isConfig(input) ? fieldIn(evaluator, [input], [name]) : input;
        if (name !== "method" && name !== "headers") return ABSENT;
        return fieldIn(
          evaluator,
          [argumentAt({ args }, 1), input.kind === "text" ? ABSENT : input],
          [name],
        );
      }),
  ),
);

/** These upper-case any verb. */
export const nodeFetch: Library = {
  name: "fetch",
  label: "fetch",
  clients: [
    "node-fetch:",
    "cross-fetch:",
    "cross-fetch:fetch",
    "isomorphic-fetch:",
    "isomorphic-unfetch:",
  ],
  values: { "node-fetch:Request": REQUEST_CLASS },
  hasNoHooks: true,
  sending(call) {
    if (call.method) return undefined;
    const { url, verb, options } = plainForm(call);
    return { url, verb, headers: allOf(call, options, "headers") };
  },
};

export const fetch: Library = {
  ...nodeFetch,
  clients: [":fetch", "undici:fetch"],
  values: { ":Request": REQUEST_CLASS, "undici:Request": REQUEST_CLASS, ":Headers": HEADERS_CLASS },
  sending(call) {
    const sending = nodeFetch.sending(call);
    return sending && { ...sending, fault: (_, verb) => caseFault("fetch", verb) };
  },
};
