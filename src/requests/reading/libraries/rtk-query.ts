// RTK Query: an endpoint's `query` gives a path or a config, and the API's `baseQuery` sends it.
import ts from "typescript";
import { Fields, Maker } from "../../../interpreter/fields.js";
import { memberOf } from "../../../interpreter/members.js";
import { placeOf, ABSENT, type Value, anyOf, each, unknown } from "../../../interpreter/values.js";
import { nameOf, unwrap, valueOf } from "../../../syntax/nodes.js";
import { returnsOf } from "../../../syntax/returns.js";
import { bindingOf } from "../../../syntax/scopes.js";
import { Client, type Library, argumentAt, newInstance } from "../client.js";
import { caseFault } from "../faults.js";
import { allOf, fieldIn, plainForm } from "../options.js";

const ENTRIES = ["@reduxjs/toolkit/query", "@reduxjs/toolkit/query/react"];

/** An API, which is known by its `baseQuery`. Adding endpoints gives the same API. */
function apiOf(baseQuery: Value): Value {
  const api: Value = new Fields((name) => {
    if (name === "baseQuery") return baseQuery;
    return /^(inject|enhance)Endpoints$/.test(name) ? new Maker(() => api) : unknown("");
  });
  return api;
}

const CREATE_API = new Maker((args, evaluator) =>
  apiOf(fieldIn(evaluator, [argumentAt({ args }, 0)], ["baseQuery"])),
);
const RETRY = new Maker((args) => argumentAt({ args }, 0));

/** The call of `createApi` or `injectEndpoints` whose builder is used in `builder.query(...)`. */
function ownerOf({ expression }: ts.CallExpression): ts.Expression | undefined {
  const isEndpoint =
    ts.isPropertyAccessExpression(expression) &&
    /^(query|mutation|infiniteQuery)$/.test(expression.name.text);
  const builder =
    isEndpoint && ts.isIdentifier(expression.expression)
      ? bindingOf(expression.expression)
      : undefined;
  const endpoints =
    builder && ts.isParameter(builder)
      ? ts.findAncestor(builder, ts.isObjectLiteralElementLike)
      : undefined;
  return endpoints && nameOf(endpoints) === "endpoints"
    ? ts.findAncestor(endpoints, ts.isCallExpression)
    : undefined;
}

export const rtkQuery: Library = {
  name: "rtk",
  label: "RTK Query",
  clients: [],
  functions: Object.fromEntries(ENTRIES.map((entry) => [`${entry}:fetchBaseQuery`, "create"])),
  values: Object.fromEntries(
    ENTRIES.flatMap((entry) => [
      [`${entry}:createApi`, CREATE_API],
      [`${entry}:retry`, RETRY],
    ]),
  ),
  sending(call) {
    if (call.method) return undefined;
    const { url, verb, options } = plainForm({ ...call, args: call.args.slice(0, 1) });
    return {
      url,
      verb,
      base: fieldIn(call.evaluator, call.defaults, ["baseUrl"]),
      headers: allOf(call, options, "headers"),
      hooks: allOf(call, ABSENT, "fetchFn"),
      fault: (_, method) => caseFault("RTK Query", method),
    };
  },
  result: (call) => (call.method === "create" ? newInstance(call) : undefined),
  declaredBy(evaluator, call) {
    const owner = ownerOf(call);
    const definition = owner && call.arguments[0] && unwrap(call.arguments[0]);
    if (!definition || !ts.isObjectLiteralExpression(definition)) return undefined;
    const property = definition.properties.find((candidate) => nameOf(candidate) === "query");
    if (!property) return undefined;
    evaluator.refuel();
    // The function is run on arguments that are not known.
    const request = each(
      memberOf(evaluator, evaluator.evaluate(definition, undefined), "query"),
      (query) =>
        query.kind === "function"
          ? anyOf(returnsOf(query.node).map((node) => evaluator.evaluate(node, query.frame)))
          : query,
    );
    // A `baseQuery` that cannot be read is taken for `fetchBaseQuery` with a base that is not known.
    const callee = each(
      memberOf(evaluator, evaluator.evaluate(owner, undefined), "baseQuery"),
      (own) =>
        own.kind === "unknown"
          ? new Client({ library: rtkQuery, id: own.id || placeOf(owner), defaults: [own] })
          : own,
    );
    return { written: valueOf(property) ?? property, relay: { callee, args: [() => request] } };
  },
};
