// The packages and globals that make HTTP clients.
import type { Packages } from "../../interpreter/packages.js";
import { type Single, type Value, text, unknown } from "../../interpreter/values.js";
import { lastName, unwrap } from "../../syntax/nodes.js";
import { Client, type Library, TestApp } from "./client.js";

function client(
  library: Library,
  id: string = library,
  defaults: Value[] = [],
  method?: string,
): Client {
  return new Client({ library, id, defaults, method });
}

const KNOWN: ReadonlyMap<string, Single> = new Map<string, Single>([
  ...["axios:", "redaxios:"].map((id) => [id, client("axios")] as const),
  ...["ky:", "ky-universal:"].map((id) => [id, client("ky")] as const),
  ...[
    ":fetch",
    "node-fetch:",
    "cross-fetch:",
    "cross-fetch:fetch",
    "isomorphic-fetch:",
    "isomorphic-unfetch:",
    "undici:fetch",
  ].map((id) => [id, client("fetch")] as const),
  ...["ofetch:ofetch", "ofetch:$fetch", ":$fetch"].map((id) => [id, client("ofetch")] as const),
  ["supertest:", client("supertest")],
  [":location.origin", text()],
  ["supertest:agent", client("supertest", "supertest", [], "agent")],
  ["axios:create", client("axios", "axios", [], "create")],
]);

const PACKAGES = new Set([...KNOWN.keys()].map((id) => id.replace(/:.*/, "")));

export const HTTP_PACKAGES: Packages = {
  isKnown: (name) =>
    PACKAGES.has(name) || /^(@angular\/|@nestjs\/|node:|(react|vue|swr|rxjs)($|\/))/.test(name),
  valueOf: (id) => KNOWN.get(id),
  mattersAsType: (name) =>
    /api|http|client|service|axios|ky|fetch|request|rest|agent|config|map|cache/i.test(name),
  instanceOf(type, id) {
    if (type.id === "@angular/common/http:HttpClient") return client("angular");
    if (/^axios:Axios(Instance)?$/.test(type.id)) return client("axios", id, [unknown(id)]);
    return type.id === "ky:KyInstance" ? client("ky", id, [unknown(id)]) : undefined;
  },
  resultOf(evaluator, call, frame) {
    const name = lastName(unwrap(call.expression));
    const callee = name === "create" ? evaluator.evaluate(call.expression, frame) : undefined;
    const isFactory = callee?.kind === "unknown" && callee.id === "@nestjs/core:NestFactory.create";
    return isFactory || name === "createNestApplication" ? new TestApp(call, frame) : undefined;
  },
};
