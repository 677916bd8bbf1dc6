import type { Files } from "../support/project.js";

const AXIOS = 'import axios from "axios";';
const INSTANCE = `${AXIOS} export const api = axios.create({ baseURL: "/api" });`;

/** Three calls that win a vote for whatever `get` stands for. */
const votes = (get: string, start = "") =>
  ["/orders", "/orders/recent", "/users/me"]
    .map((path) => `${get}(\`${start}${path}\`);`)
    .join("\n");

/** Front ends of the shop, whose routes are under /api. `//! messageId` marks each line with a report. */
export const CLIENT_CASES: Record<string, Files> = {
  "axios in each of its forms": {
    "a.js": `${AXIOS}
      axios.get("/api/orders?page=2");
      axios.get("/api/orders/"); axios.head("/api/orders");
      axios.get("/api/ordres"); //! unserved
      axios.delete("/api/orders"); //! wrongVerb
      axios.postForm(\`/api/orders/\${id}/cancle\`, form); //! unserved
      axios.post("/api/orders", { url: "/api/nowhere" });
      axios("/api/orders/1/cancel"); //! wrongVerb
      axios("/api/orders/1/cancel", { method: "post" });
      axios({ method: "PUT", url: "/api/orders" }); //! wrongVerb
      axios.request({ url: "/orders/recnt", baseURL: "/api" }); //! unfitValue
      axios[verb]("/api/orders/1/cancel");
      axios[verb]("/api/orders/1/refund"); //! unserved
      axios.options("/api/orders");`,
    "b.cjs": `const { default: http } = require("axios");
      http.get("/api/orders/1/nope"); //! unserved`,
  },
  "an instance behind a barrel and an alias": {
    "tsconfig.json": '{ "compilerOptions": { "paths": { "~lib": ["./src/lib/index.ts"] } } }',
    "src/lib/index.ts": 'export * from "./other"; export * from "./api.js";',
    "src/lib/other.ts": "export const other = 1;",
    "src/lib/api.ts": INSTANCE,
    "src/a.tsx": `import { api as axios } from "~lib";
      export const A = () => <a onClick={() => axios.get<Order[]>("orders/recent")} />;
      axios.get("orders/1/invoices"); //! unserved
      axios.get("/api/orders"); //! unserved`,
    "src/b.jsx": `import * as lib from "@/lib";
      export const B = () => <a onClick={() => lib.api.put("/users/1")} />; //! wrongVerb`,
  },
  "a base that is only a slash": {
    "a.js": `${AXIOS} const api = axios.create({ baseURL: "/" });
      api.get("/api/orders/1/nope"); //! unserved
      api.get("//example.com/api/orders/1/nope");`,
  },
  "a base that another file assigns": {
    "main.js": `${AXIOS} axios.defaults.baseURL = "/api/";`,
    "a.js": `${AXIOS}
      axios.get("/orders/1/nope"); //! unserved
      axios.get("/orders/1/nope", { baseURL: "https://example.com" });`,
  },
  "Vue components": {
    "api.js": INSTANCE,
    "A.vue": `<template><p>api.get("/nope") 🎉</p><!-- <script>api.get("/nope")</script> --></template>
      <script lang="ts">import { api } from "./api"; const ORDERS: string = "/orders";</script>
      <script setup lang="ts" generic="T extends Array<string>">
      api.get(\`\${ORDERS}/recent\`);
      api.get(\`\${ORDERS}/\${id}/nope\`); //! unserved
      </script>`,
    "B.vue": `<script>export default { methods: { load() {
      ${votes("this.$http.get")}
      this.$http.post("/users/me/nope"); //! unserved
      } } };</script>`,
  },
  "Angular's HttpClient": {
    "environment.ts": 'export const environment = { api: { base: "http://localhost:3000/api" } };',
    "a.ts": `import { HttpClient } from "@angular/common/http";
      import { inject } from "@angular/core";
      import { environment } from "./environment";
      export class Orders {
        private readonly url = \`\${environment.api.base}/orders\`;
        static readonly USERS = "/api/users";
        private readonly web = inject(HttpClient);
        order = { id: "" };
        constructor(private readonly sender: HttpClient) {}
        all() { return this.sender.get<Order[]>(this.url); }
        save() { return this.sender.put(\`\${this.url}/\${this.order.id}\`, this.order); }
        drop(id: number) { return this.sender.delete(this.url + "/" + id); } //! wrongVerb
        find() { return this.web.request("POST", \`\${Orders.USERS}/search\`); } //! wrongVerb
        texts() { return this.web.get("/assets/i18n/en.json"); }
      }`,
  },
  "an interceptor that adds the base": {
    "a.ts": `import { HttpClient } from "@angular/common/http";
      export function load(http: HttpClient) {
        ${votes("http.get")}
        http.get("/api/orders");
        http.get("/orders/1/nope"); //! unserved
      }`,
  },
  "ky, ofetch and Nuxt": {
    "a.ts": `import ky from "ky";
      import { ofetch } from "ofetch";
      const shop = ky.create({ prefixUrl: "/api" }).extend({ retry: 0 });
      shop.post("orders").json();
      shop("orders", { method: "patch" }); //! wrongVerb
      const load = ofetch.create({ baseURL: "/api" });
      load("/api/orders");
      load("/orders/1/nope"); //! unserved
      $fetch("/api/orders/1/cancel", { method: "POST" });
      useFetch("/api/orders/1/cancel"); //! wrongVerb
      $fetch("/api/session");`,
    "server/api/session.get.ts": "export default () => 1;",
  },
  "fetch, and URLs that are put together": {
    "a.ts": `enum Area { Orders = "orders" }
      const ROUTES = { invoice: (id: number) => \`/api/orders/\${id}/invoce\`, user: "/api/users/:id/friends" } as const;
      export function load(id: number, query: string, options: RequestInit, tab: string, path: string) {
        window.fetch(\`\${location.origin}/api/\${Area.Orders}/\${id}/nope\`); //! unserved
        fetch(ROUTES.invoice(id)); //! unserved
        fetch(ROUTES.user.replace(":id", String(id)));
        fetch(ROUTES.user); //! unsendable
        fetch(new URL("/api/orders/1/nope", location.origin)); //! unserved
        fetch(["/api", "orders", id, "nope"].join("/")); //! unserved
        fetch(\`/api/orders\${query}\`);
        fetch(\`/api/orders/\${id}/\${tab}\`);
        fetch(\`/api/\${path}\`, { method: "DELETE" });
        fetch("/api/orders/1/cancel", options);
        fetch("/api/orders/1/cancel", { headers: {}, ...options });
        fetch("/api/orders/1/cancel", { headers: {} }); //! wrongVerb
        const init: RequestInit = {};
        init.method = "POST";
        fetch("/api/orders/1/cancel", init);
        let url = "/api/users/name";
        url += "/" + tab;
        fetch(url);
        let other = "/api/nothing";
        if (id) other = "/api/orders"; else other = "/api/users/me";
        fetch(other);
      }`,
  },
  "a verb and a path from one condition": {
    "a.js": `export function save(id, isNew) {
      fetch(id ? \`/api/orders/\${id}\` : "/api/orders", { method: id ? "PUT" : "POST" });
      fetch(!id ? "/api/orders" : \`/api/orders/\${id}\`, { method: id ? "PUT" : "POST" });
      fetch(id ? \`/api/orders/\${id}\` : "/api/orders", { method: isNew ? "POST" : "PUT" });
      fetch(id ? \`/api/orders/\${id}\` : "/api/orders", { method: id ? "POST" : "PUT" }); //! wrongVerb
      fetch(id ? "/api/orders/recent" : "/api/orders/1/nope"); //! unserved
      fetch(\`/api/orders/\${id ?? ""}\`, { method: "PUT" });
    }`,
  },
  "the app's own wrappers": {
    "http.ts": `${AXIOS}
      async function send(path: string, { method = "GET", ...rest }: RequestInit = {}) {
        const url = path.startsWith("/") ? \`/api\${path}\` : \`/api/\${path}\`;
        return fetch(url, { ...rest, method });
      }
      export const shop = { read: (path: string) => send(path), write(path: string) { return send(path, { method: "POST" }); } };
      export function call(path: string, verb = "get") {
        switch (verb) {
          case "get": return axios.get("/api" + path);
          default: return axios.post("/api" + path);
        }
      }
      export const make = (base: string) => (path: string) => fetch(base + path);
      export function logIn(returnTo: string) { return fetch(\`/api/users/me?next=\${returnTo}\`); }
      export function user(id: string) { return fetch(\`/api/users/\${id}/nope\`); } //! unserved
      export abstract class Resource {
        constructor(private readonly base: string) {}
        protected get(path: string) { return fetch(\`\${this.base}\${path}\`); }
      }`,
    "a.ts": `import { Resource, call, logIn, make, shop, user } from "./http";
      shop.read("/orders"); shop.write("/orders");
      shop.write("/orders/recent"); //! wrongVerb
      shop.read("orders/1/nope"); //! unserved
      call("/orders/1/cancel", "post");
      call("/orders/1/cancel"); //! wrongVerb
      const load = make("/api");
      load("/orders/1/nope"); //! unserved
      logIn("/orders/1/nope");
      user("me");
      export class Orders extends Resource {
        constructor() { super("/api/orders"); }
        recent() { return this.get("/recent"); }
        old() { return this.get("/1/nope"); } //! unserved
      }`,
  },
  "keys of SWR, where the fetcher sends them": {
    "a.js": `import useSWR from "swr";
      const fetcher = (...args) => fetch(...args).then((response) => response.json());
      useSWR("/api/orders/1/nope", fetcher); //! unserved
      useSWR(["/api/orders/2/nope", token], ([url]) => fetch(url)); //! unserved
      useSWR("/api/orders/cached/list", () => fetch("/api/orders"));`,
  },
  "a fetch from a hook, whose base a vote finds across files": {
    "hook.js":
      'import { useContext } from "react"; export const useFetch = () => useContext(Client);',
    "a.js": `import { useFetch } from "./hook"; const fetch = useFetch(); ${votes("fetch")}`,
    "b.js": `import { useFetch } from "./hook";
      const fetch = useFetch();
      fetch("/comments"); //! unserved`,
  },
  "a base from the environment": {
    "a.js": `const API = import.meta.env.VITE_API;
      ${votes("fetch", "${API}")}
      fetch(\`\${API}/orders/1/nope\`); //! unserved
      fetch(\`\${import.meta.env.VITE_SEARCH}/orders/1/nope\`);`,
  },
  "too few calls to vote": {
    "a.js": `${AXIOS} const api = axios.create({ baseURL: process.env.API });
      api.get("/orders"); api.get("/orders/recent"); api.get("/orders/1/nope");`,
  },
  "a vote in which a call that is made twice counts twice, but makes no quorum": {
    "a.js": `${votes("fetch", "${process.env.A}")} ${votes("fetch", "${process.env.A}")}
      ${["a", "b", "c", "d"].map((name) => `fetch(process.env.A + "/orders/1/${name}"); //! unserved`).join("\n")}
      ${'fetch(process.env.B + "/orders");'.repeat(3)} fetch(process.env.B + "/orders/1/nope");`,
  },
  "a proxy that changes the base": {
    "a.js": `${votes("fetch", "/backend")}
      fetch("/backend/orders/1/nope"); //! unserved
      fetch("/grafana/orders/1/nope");`,
  },
  "clients of other servers": {
    "a.js": `${AXIOS}
      const github = axios.create({ baseURL: "https://api.github.com" });
      ${votes("github.get", "/api")} github.get("/api/orders/1/nope");
      const search = axios.create({ baseURL: "http://localhost:9200/api" });
      search.get("/users/me"); search.get("/users/1/_doc");
      const cms = axios.create({ baseURL: process.env.CMS });
      ${votes("cms.get")} cms.get("/a"); cms.get("/b"); cms.get("/c"); cms.get("/d");
      const billing = axios.create({ baseURL: "/api" });
      billing.get("/plans"); billing.get("/coupons"); billing.post("/checkout");`,
  },
  "a listed origin": {
    "a.js": 'fetch("https://shop.example/api/nope"); //! unserved',
  },
  "what else answers at the page's origin": {
    "vite.config.js":
      'export default { server: { proxy: { "/api/ml": "http://localhost:5000", "/api": "" } } };',
    "app/api/auth/[...all]/route.ts": "export const GET = () => 1;",
    "pages/api/[...proxy].ts": "export default () => 1;",
    "a.js": `${votes("fetch", "/api")} fetch("/api/users/search"); fetch("/api/users/1");
      fetch("/api/ml/predict"); fetch("/api/auth/session"); fetch("/api/graphql"); fetch("/api/legacy");
      fetch("/version"); fetch("/logo.svg"); fetch("./orders/nope"); fetch("data:text/plain,a/b");
      fetch("/api/nope"); //! unserved
      fetch("/orders/recent"); //! unserved`,
  },
  "things that send nothing": {
    "a.js": `import { http } from "msw";
      const cache = new Map(); const client = new Map();
      ${votes("cache.get", "/api")} cache.get("/api/nope");
      ${votes("client.get", "/api")} client.get("/api/nope");
      http.get("/api/orders", () => 1); http.get("/api/orders/recent", () => 1);
      http.get("/api/users/me", () => 1); http.get("/api/nope", () => 1);
      ${votes("router.prefetch", "/api")} router.prefetch("/api/nope");
      function own(fetch) { fetch("/api/nope"); }
      // fetch("/api/nope");`,
    "a.test.js": 'fetch("/api/made-up");',
  },
  "words that land on a parameter": {
    "a.js": `fetch("/api/users/alice"); fetch("/api/orders/12");
      fetch("/api/orders/latest"); //! unfitValue
      fetch("/api/users/reset", { method: "DELETE" }); //! taken
      fetch("/api/users/serach"); //! misspelt
      fetch(\`/api/users/\${id}/freinds\`); //! unserved`,
  },
  "values that refer to themselves": {
    "a.js": `import { loop } from "./b";
      let options = {}; options = { ...options, a: 1 };
      const again = (path) => again(path + "/x") + again(path);
      class A extends A { go() { this.state = { ...this.state }; fetch("/api/orders", this.state); } }
      fetch(again("/api")); again("/api/x"); fetch(loop); fetch("/api/orders", options);
      fetch("/api/orders/" ${'+ a + "/" '.repeat(300)});
      fetch("/api/orders/1/nope"); //! unserved`,
    "b.js": 'export * from "./b"; export { loop } from "./b";',
  },
};
