// How calls are read where they need a browser or a framework to run, or their values are not known.
import { expect, it } from "vitest";
import { type Files, TestProject } from "../support/project.js";
import { logOf, readingIn } from "./client-reading.js";

const AXIOS = 'import axios from "axios";';
const ANGULAR = `import { HttpClient, HttpRequest, httpResource } from "@angular/common/http";
  import { inject } from "@angular/core"; const http = inject(HttpClient);`;
const VUE_USE =
  'import { createFetch, useFetch } from "@vueuse/core"; import { computed } from "vue";';

/** A name, the file that is read, what it sends, and the files beside it. */
const ROWS: [name: string, code: string, sent: string[], others?: Files][] = [
  [
    "env-base.ts",
    `${AXIOS} axios.create({ baseURL: import.meta.env.API }).get("/a");`,
    ["GET */a"],
  ],
  [
    "fallback-base.ts",
    `${AXIOS} axios.create({ baseURL: process.env.API ?? "/api" }).get("a");`,
    ["GET */a", "GET /api/a"],
  ],
  [
    "null-base.ts",
    `${AXIOS} axios.create({ baseURL: "/api" }).get("/a", { baseURL: null });`,
    ["GET /a"],
  ],
  [
    "page-origin.ts",
    `${AXIOS} axios.create({ baseURL: "/api" }).get(\`\${location.origin}/a\`);`,
    ["GET /a"],
  ],
  [
    "leading-id.ts",
    `${AXIOS} export const f = (id) => axios.create({ baseURL: "/api" }).put(\`\${id}/a\`);`,
    ["PUT /api/*/a"],
  ],
  [
    "slashes-after-a-value.ts",
    "fetch(`${process.env.API}/` + '/a'); fetch(`${location.protocol}//${host}/b`);",
    ["GET *//a", "GET */b"],
  ],
  [
    "joined.ts",
    'import join from "url-join"; fetch(join(process.env.API, "/a/", "/b"));',
    ["GET */a/b"],
  ],
  ["presumed-slashes.ts", 'api.get("/a//b");', ["GET /a/b"]],
  [
    "empty-field.ts",
    'class A { root = ""; static base = ""; f() { fetch(`${this.root}/a`); fetch(A.base + "/b"); } }',
    ["GET */a", "GET */b"],
  ],
  [
    "empty-setting.ts",
    'const config = { apiUrl: "" }; let base = ""; const NONE = ""; fetch(config.apiUrl + "/a"); fetch(base + "/b"); fetch(NONE + "/c");',
    ["GET */a", "GET */b", "GET /c"],
  ],
  ["deploy-token.ts", 'const API = "__API_URL__"; fetch(API + "/a");', ["GET */a"]],
  [
    "same-name-elsewhere.ts",
    'function make() { const url = "/a"; return { url }; } let url; url = make().url; fetch(url);',
    ["GET /a"],
  ],
  ["setting.ts", 'service.get("DATABASE_HOST"); service.get("users", "fallback");', ["GET /users"]],
  [
    "filled-settings.ts",
    `${AXIOS} const KEY = "api"; const fixed = { [KEY]: "/api" }; const loaded = { name: "" }; Object.assign(loaded, window.settings);
    class Config { constructor() { this.all = {}; for (const key in env) this.all[key] = env[key]; } }
    axios.create({ baseURL: fixed[KEY] }).get("/a"); axios.create({ baseURL: loaded.api }).get("/b");
    axios.create({ baseURL: new Config().all[KEY] }).get("/c");`,
    ["GET /api/a", "GET */b", "GET */c"],
  ],
  ["colon.ts", 'fetch("/a/:id");', ["fails"]],
  ["quoted.ts", `${AXIOS} export const f = (id) => axios.get('/a/\${id}');`, ["fails"]],
  [
    "filled.ts",
    `${AXIOS} axios.get("/a/:id"); axios.get('/b/\${id}'); fetch("/c/:id".replace(":id", id)); fetch("/d?at=/:id");
    function fill(url, values) { for (const key in values) url = url.replace(\`{\${key}}\`, values[key]); return url; }
    fetch(fill("/e/{id}", { id }));`,
    ["GET /a/*", "GET /b/*", "GET /c/*", "GET /d", "GET /e/*"],
  ],
  [
    "node-fetch.ts",
    'import fetch from "node-fetch"; fetch("/a", { method: "patch" });',
    ["PATCH /a"],
  ],
  [
    "ofetch-once.ts",
    'const api = $fetch.create({ baseURL: "/api" }); api("/api/a"); api("/api-keys");',
    ["GET /api/a", "GET /api/api-keys"],
  ],
  [
    "beacon.ts",
    'navigator.sendBeacon("/a", data); window.navigator.sendBeacon("/b");',
    ["POST /a", "POST /b"],
  ],
  [
    "xhr-case.ts",
    'const own = new XMLHttpRequest(); own.open("patch", "/a"); window.open("/b");',
    ["fails"],
  ],
  [
    "unsent-request.ts",
    'caches.match(new Request("/a")); const request = new Request("/b"); fetch(request);',
    ["GET /b"],
  ],
  [
    "jquery.js",
    '$.get("/a", { method: "x" }, done); $.post("/b", done); $.getJSON("/c"); jQuery.ajax({ url: "/d", type: "put" }); $.ajax("/e", { method: "patch" }); $("a[href=/f]");',
    ["GET /a", "POST /b", "GET /c", "PUT /d", "PATCH /e"],
  ],
  [
    "jquery-prefilter.js",
    '$.ajaxPrefilter((options) => { options.url = "/v2" + options.url; }); $.get("/a");',
    ["GET */a"],
  ],
  [
    "angular.ts",
    `${ANGULAR} http.request(new HttpRequest("PUT", "/a", {})); httpResource(() => \`/b/\${id()}\`);
    httpResource.text(() => ({ url: "/c", method: "POST" })); http.post("/d", {}, { headers: { "X-HTTP-Method-Override": "PUT" } });`,
    ["PUT /a", "GET /b/*", "POST /c", "POST /d as PUT"],
  ],
  [
    "vueuse.ts",
    `${VUE_USE} useFetch("/a").post(body).json(); const { data } = useFetch(computed(() => "/b")); const later = useFetch("/c");
    const useApi = createFetch({ baseUrl: "/api" }); useApi("d", { method: "PUT" });
    createFetch({ options: { beforeFetch: ({ url }) => ({ url: "/v2" + url }) } })("/e");`,
    ["POST /a", "GET /b", "* /c", "PUT /api/d", "GET */e"],
  ],
  [
    "use-axios.ts",
    `${AXIOS} import { useAxios } from "@vueuse/integrations/useAxios"; const api = axios.create({ baseURL: "/api" });
    useAxios("/a"); useAxios("/b", api); useAxios("c", { method: "PUT" }, api);`,
    ["GET /a", "GET /api/b", "PUT /api/c"],
  ],
  [
    "verb-hook.ts",
    'import { usePost } from "hooks"; const save = usePost("a/b");',
    ["POST /a/b", "POST /a/b/*"],
  ],
  [
    "supertest.ts",
    'import request from "supertest"; request("http://localhost:3000/api").post("/a").set({ "x-http-method-override": "PUT" });',
    ["POST /api/a as PUT"],
  ],
  [
    "nuxt/app/pages/a.vue",
    '<script setup>useFetch(() => `/a/${id}`); useShop("b"); loadPage("c/d"); useLazyFetch("/e", { $fetch: useNuxtApp().$api });</script>',
    ["GET /a/*", "GET /api/b", "PUT /c/d", "GET */e"],
    {
      "nuxt/package.json": "{}",
      "nuxt/nuxt.config.ts": "export default {};",
      "nuxt/app/composables/shop.ts":
        'export const useShop = (url) => useFetch(url, { baseURL: "/api" });',
      "nuxt/app/utils/load-page.ts":
        'export default (path) => $fetch(`/${path}`, { method: "PUT" });',
    },
  ],
  [
    "kit/src/routes/a.svelte",
    `<script context="module">fetch("/a")</script><script type="application/ld+json">fetch("/no")</script>
    <script lang="ts">import { load } from "$lib/api"; export let base = "/x"; let id = "0";
    $: load(\`/b/\${id}\`); fetch(base + "/c");</script><input bind:value={id}> fetch("/no")`,
    ["GET /a", "GET /api/b/*", "GET */c"],
    {
      "kit/package.json": "{}",
      "kit/src/lib/api.ts": 'export const load = (path) => fetch("/api" + path);',
    },
  ],
  [
    "a.astro",
    '---\nawait fetch("/a");\n---\n<script src="/x.js" /><p>fetch("/no")</p><script>fetch("/b")</script>',
    ["GET /a", "GET /b"],
  ],
];

const INTERCEPTOR =
  'import type { HttpInterceptorFn } from "@angular/common/http"; export const own: HttpInterceptorFn =';

const project = new TestProject({
  ...Object.fromEntries(
    ROWS.flatMap(([name, code, , others = {}]) => [[name, code], ...Object.entries(others)]),
  ),
  "moves.ts": `${INTERCEPTOR} (request, next) => next(request.clone({ url: "/api" + request.url }));`,
  "signs.ts": `${INTERCEPTOR} (request, next) => next(request.clone({ setHeaders: { url: request.url } }));`,
  "main.ts": `${AXIOS} axios.interceptors.request.use((config) => Object.assign(config, { baseURL: "/api" }));`,
  "trimmed.ts": 'fetch(process.env.API.replace(/\\/$/, "") + "/a");',
});

it.each(ROWS)("reads %s", (name, _, sent) => {
  expect(logOf(readingIn(project, name))).toEqual(sent);
});

it.each([
  ["moves.ts", ["angular"]],
  ["signs.ts", []],
  ["main.ts", ["axios"]],
])("tells whose URLs %s rewrites", (name, clients) => {
  expect([...readingIn(project, name).rewritesUrls]).toEqual(clients);
});

it("knows where a base comes from after its slash is trimmed", () => {
  const [request] = readingIn(project, "trimmed.ts").requests;
  expect(request?.attempts[0]?.url[0]?.source).toBe(":process.env.API");
});
