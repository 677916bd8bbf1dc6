// The libraries that send requests. To add one, give it a file in libraries/ and a place in this list.
import type { Packages } from "../../interpreter/packages.js";
import { PAGE_ORIGIN } from "../../interpreter/strings.js";
import { type Single, unknown } from "../../interpreter/values.js";
import { lastName, unwrap } from "../../syntax/nodes.js";
import { autoImport } from "./auto-imports.js";
import { Client, type Library, sharedClient } from "./client.js";
import { angular } from "./libraries/angular.js";
import { axios, redaxios } from "./libraries/axios.js";
import { beacon, eventSource, xhr } from "./libraries/browser.js";
import { fetch, nodeFetch } from "./libraries/fetch.js";
import { got } from "./libraries/got.js";
import { inject } from "./libraries/inject.js";
import { jquery } from "./libraries/jquery.js";
import { ky } from "./libraries/ky.js";
import { ofetch } from "./libraries/ofetch.js";
import { presumed } from "./libraries/presumed.js";
import { rtkQuery } from "./libraries/rtk-query.js";
import { superagent, supertest } from "./libraries/superagent.js";
import { vueUse } from "./libraries/vueuse.js";
import { wretch } from "./libraries/wretch.js";
import { TestApp } from "./test-app.js";

export const LIBRARIES: readonly Library[] = [
  angular,
  axios,
  beacon,
  eventSource,
  fetch,
  got,
  inject,
  jquery,
  ky,
  nodeFetch,
  ofetch,
  presumed,
  redaxios,
  rtkQuery,
  superagent,
  supertest,
  vueUse,
  wretch,
  xhr,
];

const KNOWN = new Map<string, Single>([
  [":location.origin", { kind: "text", pieces: [PAGE_ORIGIN] }],
]);
for (const library of LIBRARIES) {
  const { clients, functions = {}, values = {} } = library;
  for (const id of clients) KNOWN.set(id, sharedClient(library));
  for (const [id, method] of Object.entries(functions)) {
    KNOWN.set(id, sharedClient(library, method));
  }
  for (const [id, value] of Object.entries(values)) KNOWN.set(id, value);
}

const PACKAGES = new Set([...KNOWN.keys()].map((id) => id.replace(/:.*/, "")));

export const HTTP_PACKAGES: Packages = {
  isKnown: (name) =>
    PACKAGES.has(name) || /^(@angular\/|@nestjs\/|node:|(react|vue|swr|rxjs)($|\/))/.test(name),
  valueOf: (id) => KNOWN.get(id),
  autoImport,
  mattersAsType: (name) =>
    /api|http|client|service|axios|ky|got|wretch|fetch|request|rest|agent|config|map|cache/i.test(
      name,
    ),
  instanceOf(type, id) {
    const library = LIBRARIES.find(({ types }) => types?.includes(type.id));
    // An injected client is the app's only one. Any other was made with options that are not seen.
    if (library === angular) return sharedClient(angular);
    return library && new Client({ library, id, defaults: [unknown(id)] });
  },
  resultOf(evaluator, call, frame) {
    const name = lastName(unwrap(call.expression));
    const callee = name === "create" ? evaluator.evaluate(call.expression, frame) : undefined;
    const isFactory = callee?.kind === "unknown" && callee.id === "@nestjs/core:NestFactory.create";
    return isFactory || name === "createNestApplication" ? new TestApp(call, frame) : undefined;
  },
};
