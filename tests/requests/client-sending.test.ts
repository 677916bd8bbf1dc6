// Each call is run with the real library, against a server on loopback, and is read from the same source.
import { once } from "node:events";
import { mkdirSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ROOT } from "../support/paths.js";
import { TestProject, output } from "../support/project.js";
import { logOf, readingIn } from "./client-reading.js";

interface Suite {
  readonly imports: string;
  /** `~` stands for the server's origin. */
  readonly calls: readonly string[];
  /** Calls whose hooks add `/v2`, so that the base must be read as unknown. */
  readonly rewritten?: readonly string[];
}

const OVERRIDE = '{ "X-HTTP-Method-Override": "PUT" }';

/** Every way to write the slash between a base and a path. */
function joints(call: (base: string, path: string) => string): string[] {
  return ['"~/api"', '"~/api/"'].flatMap((base) =>
    ['"a/b"', '"/a/b"', '"a//b"'].map((path) => call(base, path)),
  );
}

const SUITES: Record<string, Suite> = {
  fetch: {
    imports: 'const BASE = "~/api/"; const id = 7;',
    calls: [
      'fetch("~/a", { method: "put" })',
      'fetch("~/a", { method: "patch" })',
      'fetch("~/a", { method: "patch".toUpperCase() })',
      'fetch("~//a")',
      "fetch(`${BASE}/a`)",
      'fetch(`${BASE.replace(/\\/+$/, "")}/a`)',
      'fetch(`${BASE}/a`.replace(/([^:]\\/)\\/+/g, "$1"))',
      'fetch((BASE.endsWith("/") ? BASE.slice(0, -1) : BASE) + "/a")',
      'fetch(new URL("a/b", BASE))',
      'fetch(new URL("/a/b", BASE))',
      'fetch(new Request("~/a", { method: "DELETE" }))',
      'fetch(new Request("~/a", { method: "DELETE" }), { method: "PUT" })',
      `fetch("~/a", { method: "POST", headers: new Headers(${OVERRIDE}) })`,
      'const send = (init) => { init.url = BASE + init.url; return fetch(init.url, init); }; await send({ url: "a/b" })',
      'const send = (init) => { init.method = init.method.toUpperCase(); return fetch(init.url, init); }; await send({ url: "~/a", method: "patch" })',
    ],
  },
  axios: {
    imports: 'import axios from "axios";',
    calls: [
      ...joints((base, path) => `axios.create({ baseURL: ${base} }).get(${path})`),
      'axios.create({ baseURL: "~/api" }).get("~/a")',
      'axios.create({ baseURL: "~/api" }).post("/a", {}, { baseURL: "~/v2" })',
      'axios.create({ baseURL: "~/api" }).get("/a", { baseURL: undefined })',
      'axios({ url: "~/a", method: "patch" })',
      `axios.post("~/a", {}, { headers: ${OVERRIDE} })`,
      'const api = axios.create({ baseURL: "~/api" }); api.defaults.method = "post"; await api("/a")',
      'const api = axios.create({ baseURL: "~/api" }); api.defaults.baseURL = "~/v2"; await api.get("/a")',
      'const api = axios.create({ baseURL: "~/api" }); api.interceptors.request.use((config) => { config.headers.from = config.url; return config; }); await api.get("/a")',
      'const get = (url, { fake = false } = {}) => axios.create({ baseURL: "~/api" }).get(url, { ...(fake && { baseURL: "~/fake" }) }); await get("/a")',
    ],
    rewritten: [
      'const api = axios.create({ baseURL: "~" }); api.interceptors.request.use((config) => { config.url = "/v2" + config.url; return config; }); await api.get("/a")',
      'const api = axios.create(); api.interceptors.request.use((config) => ({ ...config, baseURL: "~/v2" })); await api.get("/a")',
      'const move = (config) => { config.baseURL += "/v2"; return config; }; const setUp = (own) => own.interceptors.request.use((config) => move(config)); const api = axios.create({ baseURL: "~" }); setUp(api); await api.get("/a")',
    ],
  },
  redaxios: {
    imports: 'import axios from "redaxios";',
    calls: joints((base, path) => `axios.create({ baseURL: ${base} }).get(${path})`).filter(
      (call) => !call.includes("a//b"),
    ),
  },
  ky1: {
    imports: 'import ky from "ky";',
    calls: [
      ...joints((base, path) => `ky.create({ prefixUrl: ${base} }).get(${path})`),
      'ky("~/a", { method: "patch" })',
      'ky.create({ prefixUrl: "~/api" }).extend({ method: "put" })("a/b")',
    ],
    rewritten: [
      'ky.create({ prefixUrl: "~", hooks: { beforeRequest: [() => new Request("~/v2/a")] } }).get("a")',
    ],
  },
  ky2: {
    imports: 'import ky from "ky";',
    calls: [
      ...joints((base, path) => `ky.create({ prefix: ${base} }).get(${path})`),
      ...joints((base, path) => `ky.create({ baseUrl: ${base} }).post(${path})`),
      'ky.create({ baseUrl: "~/api/", prefix: "v1" }).get("/a")',
      'ky.create({ baseUrl: "~/api/", prefix: "/v1" }).get("a")',
      'ky.create({ prefixUrl: "~/api" }).get("a")',
    ],
  },
  got: {
    imports: 'import got from "got";',
    calls: [
      ...joints((base, path) => `got.extend({ prefixUrl: ${base} }).post(${path})`),
      'got("~/a", { method: "patch" })',
    ],
    rewritten: [
      'got.extend({ prefixUrl: "~", hooks: { beforeRequest: [(options) => { options.url.pathname = "/v2/a"; }] } }).get("a")',
    ],
  },
  ofetch: {
    imports: 'import { ofetch } from "ofetch";',
    calls: [
      ...joints((base, path) => `ofetch.create({ baseURL: ${base} })(${path})`),
      'ofetch("/", { baseURL: "~/api/a" })',
      'ofetch.raw("~/a", { method: "patch" })',
    ],
    rewritten: ['ofetch.create({ onRequest({ options }) { options.baseURL = "~/v2"; } })("/a")'],
  },
  wretch: {
    imports: 'import wretch from "wretch";',
    calls: [
      ...joints((base, path) => `wretch(${base}).get(${path}).res()`),
      'wretch("~/a").delete().res()',
      'wretch("~/api").url("/a").url("/b").patch({}).res()',
      'wretch("~/api").url("~/a", true).get().res()',
      'const api = wretch("~/api").auth("secret"); await api.post({}, "/a").res()',
      `wretch("~/api").url("/a").headers(${OVERRIDE}).post().res()`,
    ],
    rewritten: [
      'wretch().middlewares([(next) => (url, init) => next("~/v2" + url, init)]).get("/a").res()',
    ],
  },
  superagent: {
    imports: 'import request from "superagent"; import prefix from "superagent-prefix";',
    calls: [
      'request("~/a")',
      'request("PUT", "~/a")',
      'request.del("~/a")',
      'request.post("~/a").send({}).set("X-HTTP-Method-Override", "PUT")',
      'request.get("/a").use(prefix("~/api"))',
      'request.get("/a").use(prefix("~/api/"))',
      'const agent = request.agent().use(prefix("~/api")); await agent.get("/a")',
    ],
    rewritten: [
      'request.get("/a").use((own) => { own.url = "~/v2" + own.url; })',
      'const agent = request.agent(); agent.use(prefix("~/v2")); await agent.get("/a")',
    ],
  },
  "RTK Query": {
    imports: `import { configureStore } from "@reduxjs/toolkit";
      import { createApi, fetchBaseQuery, retry } from "@reduxjs/toolkit/query";
      const run = (api) => configureStore({ reducer: { api: api.reducer }, middleware: (all) => all().concat(api.middleware) })
        .dispatch(api.endpoints.one.initiate());`,
    calls: [
      ...joints(
        (base, path) =>
          `run(createApi({ baseQuery: fetchBaseQuery({ baseUrl: ${base} }), endpoints: (build) => ({ one: build.mutation({ query: () => ${path} }) }) }))`,
      ),
      ...["PATCH", "patch"].map(
        (verb) =>
          `const api = createApi({ baseQuery: retry(fetchBaseQuery({ baseUrl: "~/api" }), { maxRetries: 0 }), endpoints: () => ({}) });
          await run(api.injectEndpoints({ endpoints(build) { return { one: build.mutation({ query() { return { url: "a", method: "${verb}" }; } }) }; } }))`,
      ),
      'const inner = fetchBaseQuery({ baseUrl: "~/api" }); await run(createApi({ baseQuery: async (args, api, extra) => inner(args, api, extra), endpoints: (build) => ({ one: build.mutation({ query: () => ({ url: "a", method: "PUT" }) }) }) }))',
    ],
  },
  jQuery: {
    imports: 'import "../page.js";',
    calls: [
      '$.get("~/a/b", "", () => {})',
      '$.post("~/a", { method: "PUT" })',
      '$.getJSON("~/a")',
      '$.ajax({ url: "~/a", type: "put" })',
      '$.ajax("~/a", { method: "patch" })',
      `$.post({ url: "~/a", headers: ${OVERRIDE} })`,
    ],
    rewritten: ['$.ajax("/a", { beforeSend(_, settings) { settings.url = "~/v2/a"; } })'],
  },
  XMLHttpRequest: {
    imports: "const sent = (own) => new Promise((done) => { own.onloadend = done; own.send(); });",
    calls: [
      'const xhr = new XMLHttpRequest(); xhr.open("put", "~/a"); await sent(xhr)',
      'const xhr = new XMLHttpRequest(); xhr.open("POST", "~/a"); xhr.setRequestHeader("X-HTTP-Method-Override", "PUT"); await sent(xhr)',
    ],
  },
  EventSource: {
    imports: "",
    calls: [
      'const source = new EventSource("~/a"); await new Promise((done) => (source.onerror = done)); source.close()',
    ],
  },
};

const rows = Object.entries(SUITES).flatMap(([library, { imports, calls, rewritten = [] }]) =>
  [...calls, ...rewritten].map((call, index) => ({
    library,
    call,
    code: `${imports}\n${call.startsWith("const") ? "" : "await "}${call};`,
    file: `${library.replace(" ", "-")}/${String(index)}.js`,
    isRewritten: index >= calls.length,
  })),
);

const arrivals = new Map<string, string[]>();
let current: string[] = [];
const server = createServer(({ method = "", url = "", headers }, response) => {
  const override = headers["x-http-method-override"];
  if (url.startsWith("/next/")) arrivals.set(url.slice("/next/".length), (current = []));
  else current.push(`${method} ${url}${override ? ` as ${String(override)}` : ""}`);
  response.setHeader("content-type", "application/json").end("{}");
});
await once(server.listen(0, "127.0.0.1"), "listening");
const origin = `http://127.0.0.1:${String((server.address() as AddressInfo).port)}`;

const project = new TestProject({
  ...Object.fromEntries(rows.map(({ file, code }) => [file, code.replaceAll("~", origin)])),
  // As much of a browser as jQuery needs to load.
  "page.js": `import jquery from "jquery"; import { parseHTML } from "linkedom"; import XMLHttpRequest from "xhr2";
    const page = () => parseHTML("<html><body></body></html>").document;
    const document = Object.assign(page(), { implementation: { createHTMLDocument: page } });
    globalThis.$ = jquery({ document, XMLHttpRequest, location: new URL("${origin}"), setTimeout, addEventListener() {} });`,
  "run.js": `import xhr2 from "xhr2";
    for (const file of ${JSON.stringify(rows.map(({ file }) => file))}) {
      // Other libraries would take it for a sign of a browser.
      if (file.startsWith("XMLHttpRequest")) globalThis.XMLHttpRequest = xhr2;
      await fetch("${origin}/next/" + file);
      await import("./" + file).catch(() => {});
    }
    process.exit();`,
});
for (const major of ["ky1", "ky2"]) {
  mkdirSync(project.path(`${major}/node_modules`));
  symlinkSync(
    join(ROOT, "node_modules", major),
    project.path(`${major}/node_modules/ky`),
    "junction",
  );
}
try {
  await output(process.execPath, ["--experimental-eventsource", "run.js"], project.directory, {
    no_proxy: "*",
  });
} finally {
  server.close();
}

describe.each(Object.keys(SUITES))("%s", (library) => {
  const own = rows.filter((row) => row.library === library);

  it.each(own)("$call", ({ file, isRewritten }) => {
    const arrived = arrivals.get(file);
    const read = logOf(readingIn(project, file));
    if (isRewritten) expect([arrived, read]).toEqual([["GET /v2/a"], ["GET */a"]]);
    else expect(read).toEqual(arrived?.length ? arrived : ["fails"]);
  });
});
