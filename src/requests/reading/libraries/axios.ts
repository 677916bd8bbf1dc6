import type ts from "typescript";
import type { Evaluator } from "../../../interpreter/evaluator.js";
import { isTopLevel } from "../../../interpreter/placeholders.js";
import { ABSENT, type Value, anyOf, optionsOf, orElse } from "../../../interpreter/values.js";
import { lastName } from "../../../syntax/nodes.js";
import { writesToProperty } from "../../../syntax/scopes.js";
import { textOf } from "../../../text/pieces.js";
import { Client, type ClientCall, type Library, newInstance } from "../client.js";
import { hookedIn } from "../hooks.js";
import type { Join } from "../joins.js";
import { allOf, fieldIn, givenIn, usualForm } from "../options.js";

/** The assignments of a file to `client.defaults[key]`, with the client's id. */
export function assignedDefaults(
  evaluator: Evaluator,
  file: ts.SourceFile,
  key: string,
): { id: string; value: ts.Expression }[] {
  if (!file.text.includes("defaults")) return [];
  return writesToProperty(file, key, (owner) => lastName(owner) === "defaults").flatMap(
    ({ target, value }) =>
      optionsOf(evaluator.evaluate(target, undefined)).flatMap(({ value: client }) =>
        client instanceof Client && value ? { id: client.state.id, value } : [],
      ),
  );
}

/** A client's default: as it was made, or as it is assigned there or beside the call. Either may hold. */
function defaultOf({ evaluator, node, makers = [], id, defaults }: ClientCall, key: string): Value {
  const given = fieldIn(evaluator, defaults, [key]);
  const assigned = [...new Set([node, ...makers].map((place) => place.getSourceFile()))]
    .flatMap((file) => assignedDefaults(evaluator, file, key))
    .filter((write) => write.id === id);
  const values = assigned.map(({ value }) => evaluator.evaluate(value, undefined));
  const isReplaced = given === ABSENT || assigned.some(({ value }) => isTopLevel(value));
  return values.length ? anyOf(isReplaced ? values : [given, ...values]) : given;
}

export const axios: Library = {
  name: "axios",
  label: "axios",
  clients: ["axios:"],
  functions: { "axios:create": "create" },
  types: ["axios:Axios", "axios:AxiosInstance"],
  sending(call) {
    const { evaluator, method, defaults } = call;
    const own = { ...call, defaults: [], method: method === "request" ? undefined : method };
    const form = usualForm(own, { takesBody: true });
    if (!form) return undefined;
    // A client with no base of its own gets those that any file assigns, from the census.
    const hasBase = fieldIn(evaluator, defaults, ["baseURL"]) !== ABSENT;
    return {
      url: form.url,
      verb: orElse(form.verb, () => defaultOf(call, "method")),
      base: orElse(givenIn(evaluator, form.options, "baseURL"), () =>
        hasBase ? defaultOf(call, "baseURL") : ABSENT,
      ),
      headers: allOf(call, form.options, "headers"),
    };
  },
  result: (call) => (call.method === "create" ? newInstance(call) : undefined),
  rewrittenIn: (evaluator, file) =>
    /interceptors|axios/i.test(file.text)
      ? hookedIn(evaluator, file, axios, /\.interceptors\.request\.use$/)
      : [],
};

/** It keeps the slash that a base ends with, and adds its own. */
const byAddedSlash: Join = (base, url) =>
  textOf(url).startsWith("/")
    ? [base, url]
    : [[...base, { text: "/", literal: url[0]?.literal }], url];

export const redaxios: Library = {
  name: "axios",
  label: "axios",
  clients: ["redaxios:"],
  sending(call) {
    const sending = axios.sending(call);
    return sending && { ...sending, join: byAddedSlash };
  },
  result: (call) => (call.method === "create" ? newInstance(call, []) : undefined),
};
