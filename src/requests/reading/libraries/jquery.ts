import { ABSENT, orElse, text } from "../../../interpreter/values.js";
import type { Library } from "../client.js";
import { hookedIn } from "../hooks.js";
import { allOf, plainForm } from "../options.js";

export const jquery: Library = {
  name: "jquery",
  label: "jQuery",
  clients: ["jquery:", "jquery:$", "jquery:jQuery", ":$", ":jQuery"],
  sending(call) {
    const { method = "", args } = call;
    if (!/^(ajax|get|getJSON|post)$/.test(method)) return undefined;
    // In the short forms, data follows the URL.
    const own = { ...call, args: method === "ajax" ? args : args.slice(0, 1) };
    const { url, verb, options } = plainForm(own, ["method", "type"]);
    return {
      url,
      verb: orElse(verb, () => (method === "post" ? text({ text: "POST" }) : ABSENT)),
      headers: allOf(call, options, "headers"),
      hooks: allOf(call, options, "beforeSend"),
    };
  },
  rewrittenIn: (evaluator, file) =>
    file.text.includes("ajaxPrefilter")
      ? hookedIn(evaluator, file, jquery, /\.ajaxPrefilter$/)
      : [],
};
