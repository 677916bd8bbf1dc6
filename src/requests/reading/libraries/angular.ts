import ts from "typescript";
import { Fields, Maker, currentValue } from "../../../interpreter/fields.js";
import { ABSENT } from "../../../interpreter/values.js";
import { lastName } from "../../../syntax/nodes.js";
import { walk } from "../../../syntax/walk.js";
import { type ClientCall, type Library, argumentAt } from "../client.js";
import { HEADERS_CLASS } from "../headers.js";
import { setsAddress } from "../hooks.js";
import { type Form, allOf, isConfig, plainForm, usualForm } from "../options.js";

const HTTP = "@angular/common/http";

/** `new HttpRequest(method, url)` is read as a config. */
const REQUEST_CLASS = new Maker(
  (args) => new Fields((name) => argumentAt({ args }, ["method", "url"].indexOf(name))),
);

function formOf(call: ClientCall): Form | undefined {
  const { evaluator, method = "" } = call;
  const first = argumentAt(call, 0);
  if (method.startsWith("resource")) {
    return plainForm({ ...call, args: [() => currentValue(evaluator, first)] });
  }
  if (method === "jsonp") return { url: first, verb: ABSENT, options: ABSENT };
  if (method !== "request") return usualForm(call, { takesBody: true });
  return isConfig(first)
    ? plainForm(call)
    : { verb: first, url: argumentAt(call, 1), options: argumentAt(call, 2) };
}

export const angular: Library = {
  name: "angular",
  label: "HttpClient",
  clients: [],
  functions: { [`${HTTP}:httpResource`]: "resource" },
  values: { [`${HTTP}:HttpRequest`]: REQUEST_CLASS, [`${HTTP}:HttpHeaders`]: HEADERS_CLASS },
  types: [`${HTTP}:HttpClient`],
  sending(call) {
    const form = formOf(call);
    return form && { ...form, headers: allOf(call, form.options, "headers") };
  },
  // An interceptor applies to the whole app, and changes a URL by making another request.
  rewrittenIn(_, file) {
    if (!/Interceptor|HttpHandler|\bHttpRequest\s*</.test(file.text)) return [];
    const found: ts.Node[] = [];
    const makesAnew = /\bHttp(Interceptor|Handler)/.test(file.text);
    walk(file, (node) => {
      const isClone = ts.isCallExpression(node) && lastName(node.expression) === "clone";
      if (isClone) {
        found.push(
          ...node.arguments.filter(
            (changes) => !ts.isObjectLiteralExpression(changes) || setsAddress(changes),
          ),
        );
      }
      if (makesAnew && ts.isNewExpression(node) && setsAddress(node)) found.push(node);
    });
    return found.length ? ["angular"] : [];
  },
};
