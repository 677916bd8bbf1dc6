import { type Library, newInstance } from "../client.js";
import { allOf, optionOf, usualForm } from "../options.js";

export const got: Library = {
  name: "got",
  label: "got",
  clients: ["got:", "got:got"],
  types: ["got:Got"],
  sending(call) {
    const method = call.method?.replace(/^(stream|paginate(\.all|\.each)?)(\.|$)/, "");
    const form = usualForm({ ...call, method: method === "" ? undefined : method });
    if (!form) return undefined;
    const { url, verb, options } = form;
    return {
      url,
      verb,
      base: optionOf(call, options, "prefixUrl"),
      headers: allOf(call, options, "headers"),
      hooks: [
        ...["init", "beforeRequest"].flatMap((name) => allOf(call, options, "hooks", name)),
        ...allOf(call, options, "handlers"),
      ],
      fault: (text) =>
        text.startsWith("/") ? "got refuses a URL that starts with a slash" : undefined,
    };
  },
  result: (call) => (call.method === "extend" ? newInstance(call) : undefined),
};
