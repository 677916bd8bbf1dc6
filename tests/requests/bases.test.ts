import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { checkRequests } from "../../src/requests/check.js";
import type { Settings } from "../../src/settings.js";
import { type Files, TestProject } from "../support/project.js";
import { compare, lint, linter, packages, server } from "./shop.js";

const AXIOS = 'import axios from "axios";\n';
const PATHS = ["/orders", "/orders/recent", "/users/me"];

/** Three calls that the server at `/api` on port 3000 serves, if `start` leads there. */
const calls = (client: string, start: string, mark = "") =>
  PATHS.map((path) => `${client}(\`${start}${path}\`);${mark && ` //! ${mark}`}`).join("\n");
const live = (start: string, client = "fetch") =>
  `${calls(client, start)}\n${client}(\`${start}/nothing/like/it\`); //! unserved`;
const dead = (start: string, client = "fetch") => calls(client, start, "unserved");
const vite = (rule: string) => `export default defineConfig({ server: { proxy: { ${rule} } } });`;
const ENV = "${import.meta.env.VITE_API}";
const OURS = "http://localhost:3000";

const CASES: Record<string, Files> = {
  "a literal base that is right": { "a.js": live(`${OURS}/api`) },
  "a literal base that lacks the prefix": { "a.js": dead(OURS) },
  "a literal base with a segment too many": { "a.js": dead(`${OURS}/backend/api`) },
  "a base at the page's origin with another prefix": {
    "a.js": `${AXIOS}const api = axios.create({ baseURL: "/v2" });\n${dead("", "api.get")}`,
  },
  "fetch with no prefix": { "a.js": dead("") },
  "axios with no prefix, which a file may give it": {
    "a.js": AXIOS + live("", "axios.get"),
    "setup.js":
      "export const configure = (client) => Object.assign(client.defaults, { baseURL: where() });",
  },
  "a committed default that is right": {
    "a.js": live(ENV),
    ".env.example": `VITE_API=${OURS}/api/\n`,
  },
  "a committed default that is wrong": {
    "a.js": dead(ENV),
    ".env.development": `export VITE_API="${OURS}" # dev\r\n`,
  },
  "a developer's own files, which are not read": {
    "a.js": live(ENV),
    ".gitignore": ".env\n",
    ".env": `VITE_API=${OURS}`,
    ".env.local": `VITE_API=${OURS}`,
  },
  "a deployed host, which may have a proxy": {
    "a.js": live(ENV),
    ".env.production": "VITE_API=https://shop.example",
  },
  "a fallback in the code": {
    "a.js": `const API = process.env.API ?? "${OURS}";\n${dead("${API}")}`,
  },
  "an empty fallback": { "a.js": `const API = process.env.API ?? "";\n${live("${API}")}` },
  "Angular's environments": {
    "src/environments/environment.ts":
      'export const environment = { urls: { api: "https://shop.example" } };',
    "src/environments/environment.development.ts": `export const environment = { urls: { api: "${OURS}/api" } };`,
    "src/a.ts": `import { environment } from "./environments/environment";\n${live("${environment.urls.api}")}`,
  },
  "Nuxt's runtime config, from the environment": {
    "nuxt.config.js":
      'export default defineNuxtConfig({ runtimeConfig: { public: { apiBase: process.env.API_BASE || "" } } });',
    ".env.example": `API_BASE=${OURS}`,
    "a.js": `const { apiBase } = useRuntimeConfig().public;\n${dead("${apiBase}")}`,
  },
  "Nuxt's runtime config, with a variable that replaces it": {
    "nuxt.config.js": `export default { runtimeConfig: { public: { apiBase: "${OURS}" } } };`,
    ".env.example": `NUXT_PUBLIC_API_BASE=${OURS}/api`,
    "a.js": `const config = useRuntimeConfig();\n${live("${config.public.apiBase}")}`,
  },
  "axios with no prefix, beside another client's base": {
    "a.js": AXIOS + dead("", "axios.get"),
    "other.js": `${AXIOS}export const other = axios.create({ baseURL: where() });`,
  },
  "Vite's rewrite": {
    "vite.config.js": vite(
      `"/srv": { target: "${OURS}", rewrite: (path) => path.replace(/^\\/srv/, "/api") }`,
    ),
    "a.js": live("/srv"),
  },
  "Vite, which has no pathRewrite": {
    "vite.config.js": vite(`"/srv": { target: "${OURS}", pathRewrite: { "^/srv": "/api" } }`),
    "a.js": dead("/srv"),
  },
  "a rewrite that takes off the server's own prefix": {
    "vite.config.js": vite(
      `"^/api/.*": { target: "${OURS}", rewrite: (p) => p.replace(/^\\/api/, "") }`,
    ),
    "a.js": dead("/api"),
  },
  "a rewrite that cannot be read": {
    "vite.config.js": vite(`"/srv": { target: "${OURS}", rewrite: (path) => translate(path) }`),
    "a.js": live("/srv"),
  },
  "a proxy to another server, whose paths mirror none of ours": {
    "vite.config.js": vite(`"/api/ml": "http://localhost:5000", "/api": "${OURS}"`),
    "a.js": `${live("/api")}\nfetch("/api/ml/predict");`,
  },
  "a target from the environment": {
    "vite.config.js": vite(
      '"/srv": { target: process.env.TARGET, rewrite: (p) => p.replace("/srv", "") }',
    ),
    ".env": `TARGET=${OURS}`,
    "a.js": dead("/srv"),
  },
  "Angular's proxy, to a container": {
    "proxy.conf.json": JSON.stringify({
      "/srv/**": { target: "http://api:3000", pathRewrite: { "^/srv": "" } },
    }),
    "a.js": dead("/srv"),
  },
  "webpack's list of proxies": {
    "webpack.config.js": `module.exports = { devServer: { proxy: [{ context: ["/srv"], target: "${OURS}/api", pathRewrite: { "^/srv": "" } }] } };`,
    "a.js": live("/srv"),
  },
  "Next's rewrites": {
    "next.config.js": `module.exports = { async rewrites() { return [{ source: "/srv/:path*", destination: "${OURS}/:path*" }]; } };`,
    "a.js": dead("/srv"),
  },
  "Nuxt's route rules": {
    "nuxt.config.js": `export default { routeRules: { "/srv/**": { proxy: "${OURS}/api/**" } } };`,
    "a.js": live("/srv"),
  },
  "Nitro's proxy, which takes its key off": {
    "nuxt.config.js": `export default { nitro: { devProxy: { "/api": { target: "${OURS}" } } } };`,
    "a.js": dead("/api"),
  },
  "Create React App's proxy": {
    "package.json": JSON.stringify({ proxy: OURS }),
    "a.js": dead("/srv"),
  },
  "a slip that costs the vote its quorum": {
    "a.js": `fetch(\`${ENV}/orders/recent\`); fetch(\`${ENV}/users/me\`);\nfetch(\`${ENV}/ordres\`); //! unserved`,
  },
  "a controller under another name": {
    "a.js": ["recent", "1/invoice", ""]
      .map((path) => `fetch(\`${ENV}/purchases/${path}\`); //! unserved`)
      .join("\n"),
  },
  "controllers that have left a module's path": {
    "a.js": ["shop/orders/recent", "billing/orders/1/invoice", "people/users/me"]
      .map((path) => `fetch(\`${ENV}/${path}\`); //! unserved`)
      .join("\n"),
  },
  "another server's resource, which would fit any controller": {
    "a.js": `fetch(\`${ENV}/posts\`); fetch(\`${ENV}/posts/1\`); fetch(\`${ENV}/posts\`, { method: "POST" });\n${live("/api")}`,
  },
  "a call without its leading slash": {
    "a.js": `${AXIOS}${calls("axios.get", "/api")}\naxios.get("api/orders/1/nope"); //! unserved`,
  },
  "the same under a base that is not known": {
    "a.js": `import { ofetch } from "ofetch";\nconst http = ofetch.create({ baseURL: where() });\n${calls("http", "")}\nhttp("nothing/like/it"); //! unserved`,
  },
  "words that a deep base would make values": {
    "a.js": `import { read } from "some-config";\nread("/alpha"); read("/beta"); read("/gamma"); read("/a/b/c");\n${live("/api")}`,
  },
  "a function that is known only by its paths": {
    "a.js": `import { dispatch } from "some-sdk";\n${live("/api", "dispatch")}`,
  },
  "a property that is known only by its paths": {
    "a.js": `export default [\n${PATHS.map((path) => `{ source: "${path}" },`).join("\n")}\n{ source: "/orders/1/nope" }, //! unserved\n];`,
  },
  "a function whose paths are the front end's pages": {
    "a.js": `import { show } from "some-router";\n${calls("show", "")}\nshow("/about");\n${live("/api")}`,
    "menu.js": `export default [${PATHS.map((path) => `{ title: "", path: "${path}" }`).join()}];`,
  },
};

const SETTINGS = { servers: ["server"] };
const project = new TestProject({ ...server(), ...packages(CASES), "web/package.json": "{}" });
const reports = await lint(project, SETTINGS, ["."]);

it.each(Object.keys(CASES).map((name, index) => [name, index] as const))("heeds %s", (_, index) => {
  const { actual, expected } = compare(project, reports, `case${String(index)}/`);
  expect(expected).not.toEqual([]);
  expect(actual).toEqual(expected);
});

async function messagesFor(code: string, settings: Settings = {}) {
  const [result] = await linter(project, { ...SETTINGS, ...settings }).lintText(code, {
    filePath: project.path("web/a.js"),
  });
  return result?.messages.map(({ message }) => message);
}

it.each([
  [OURS, 'under "/api"'],
  [`${OURS}/v2`, 'with "/api" in place of "/v2"'],
])("says under which base the calls at %s would match", async (start, hint) => {
  expect(await messagesFor(calls("fetch", start))).toEqual(
    PATHS.map(() => expect.stringContaining(`It would match ${hint}.`) as unknown),
  );
});

it.each<[string, Settings["bases"], number]>([
  [calls("fetch", OURS), {}, 3],
  [calls("fetch", OURS), { [OURS]: "/api" }, 0],
  [calls("fetch", OURS), { [OURS]: false }, 0],
  [calls("fetch", ENV), { VITE_API: "/" }, 3],
  [calls("fetch", "/srv"), { "/srv": "/", "/": false }, 3],
  [`fetch(\`${ENV}/nope\`);`, {}, 0],
  [`fetch(\`${ENV}/nope\`);`, { VITE_API: "/api" }, 1],
  ['dispatch("/nope");', { dispatch: "/api" }, 1],
  ['fetch("/version");', { "/": "/" }, 1],
  [calls("fetch", OURS), undefined, 3],
])("lets the setting win: %j under %j", async (code, bases, count) => {
  expect(await messagesFor(code, bases && { bases })).toHaveLength(count);
});

it("leaves out the files that the setting ignores", async () => {
  expect(await messagesFor(calls("fetch", OURS), { ignores: ["web/*.js"] })).toEqual([]);
  expect(await messagesFor(calls("fetch", OURS), { ignores: ["other/"] })).toHaveLength(3);
});

it("reads only the .env files that git tracks, and shows no credentials", () => {
  const repository = new TestProject({
    ...server(),
    "web/package.json": "{}",
    "web/.env.example": "VITE_API=http://admin:hunter2@localhost:3000\nSECRET=hunter2",
    "web/.env": `VITE_API=${OURS}/api`,
  });
  for (const args of [
    ["init", "-q"],
    ["add", "web/package.json", "web/.env.example"],
  ]) {
    execFileSync("git", args, { cwd: repository.directory });
  }
  const findings = checkRequests("web/a.js", calls("fetch", ENV), SETTINGS, repository.directory);
  expect(findings.map(({ verdict, address }) => [verdict.state, address.origin])).toEqual(
    PATHS.map(() => ["dead", OURS]),
  );
});

it("quotes a placeholder as the source has it", async () => {
  const code = `import { api } from "some-sdk";\n${calls("api.get", "/api")}\napi.get("/api/orders/{id}/nope", { id });`;
  expect(await messagesFor(code)).toEqual([expect.stringContaining('"/api/orders/{id}/nope"')]);
});
