// superagent, and supertest, which is built on it.
import { Fields, Maker } from "../../../interpreter/fields.js";
import { asText, concat } from "../../../interpreter/strings.js";
import { ABSENT, type Value, placeOf } from "../../../interpreter/values.js";
import { textOf } from "../../../text/pieces.js";
import { type ClientCall, type Library, type Sending, argumentAt, sameClient } from "../client.js";
import { headersSetBy } from "../headers.js";
import { hookedIn } from "../hooks.js";
import type { Join } from "../joins.js";
import { chainAfter, verbNamed } from "../options.js";

/** The plugin superagent-prefix, whose `prefix` is read as a base. */
const PREFIX_PLUGIN = new Maker((args) => new Fields(() => argumentAt({ args }, 0)));

/** Only a URL that starts with a slash gets the prefix. */
const beforeSlash: Join = (base, url) => [textOf(url).startsWith("/") ? base : [], url];

/** What a request gets from its agent, and from the methods that are called on it. */
function additions(call: ClientCall): Omit<Sending, "url" | "verb"> {
  const chain = chainAfter(call);
  const plugins = [
    ...(call.plugins ?? []),
    ...chain.filter(({ name }) => name === "use").map((use) => argumentAt(use, 0)),
  ];
  const prefixes = plugins.flatMap((plugin) =>
    plugin instanceof Fields ? plugin.member("prefix") : [],
  );
  return {
    base: prefixes.length
      ? concat(prefixes.reverse().map((prefix) => asText(prefix, "prefix")))
      : ABSENT,
    hooks: plugins,
    headers: [
      ...chain
        .filter(({ name }) => name === "set")
        .map(({ args }) => headersSetBy(args))
        .reverse(),
      ...call.defaults,
    ],
  };
}

/** An agent's settings each give the agent. Its `defaults` are its headers. */
function agentAfter(call: ClientCall): Value | undefined {
  const { method = "", defaults, plugins = [], args } = call;
  if (method === "use") return sameClient(call, { plugins: [...plugins, argumentAt(call, 0)] });
  if (method === "set") return sameClient(call, { defaults: [headersSetBy(args), ...defaults] });
  return /^(auth|accept|type|timeout|retry|query|withCredentials|redirects|ok|on)$/.test(method)
    ? sameClient(call)
    : undefined;
}

export const superagent: Library = {
  name: "superagent",
  label: "superagent",
  clients: ["superagent:"],
  functions: { "superagent:agent": "agent" },
  values: { "superagent-prefix:": PREFIX_PLUGIN },
  sending(call) {
    const first = argumentAt(call, 0);
    const hasVerb = !call.method && call.args.length > 1 && argumentAt(call, 1).kind !== "function";
    const verb = call.method ? verbNamed(call.method) : hasVerb ? first : ABSENT;
    return (
      verb && {
        url: argumentAt(call, hasVerb ? 1 : 0),
        verb,
        join: beforeSlash,
        ...additions(call),
      }
    );
  },
  result: (call) =>
    call.method === "agent"
      ? sameClient(call, { id: placeOf(call.node), makers: [call.node] })
      : agentAfter(call),
  rewrittenIn: (evaluator, file) =>
    file.text.includes("superagent") ? hookedIn(evaluator, file, superagent, /\.use$/) : [],
};

export const supertest: Library = {
  name: "supertest",
  label: "supertest",
  clients: ["supertest:"],
  functions: { "supertest:agent": "agent" },
  sending(call) {
    const verb = verbNamed(call.method);
    return verb && { url: argumentAt(call, 0), verb, ...additions(call) };
  },
  rewrittenIn: (evaluator, file) =>
    file.text.includes("superagent-prefix") ? hookedIn(evaluator, file, supertest, /\.use$/) : [],
  result(call) {
    const isAimed = !call.target && (!call.method || call.method === "agent");
    return isAimed ? sameClient(call, { target: argumentAt(call, 0) }) : agentAfter(call);
  },
};
