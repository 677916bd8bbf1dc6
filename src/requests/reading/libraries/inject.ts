// Fastify's `inject`, which tests call on their app.
import type { Library } from "../client.js";
import { allOf, plainForm } from "../options.js";

export const inject: Library = {
  name: "inject",
  label: "inject",
  clients: [],
  sending(call) {
    const { url, verb, options } = plainForm(call);
    return { url, verb, headers: allOf(call, options, "headers") };
  },
};
