// A front end is a package with one client: a library, under a base.
import fc from "fast-check";
import type { Files } from "../../support/project.js";
import { type Draft, inScript } from "./places.js";
import { ORIGIN } from "./server.js";

interface Base {
  /** The expression that the client is given. */
  readonly code: string;
  readonly files?: Files;
  /** What a deployment adds, and the source does not show: `VITE_API_URL`, or a proxy's config. */
  readonly variable?: string;
  readonly proxy?: string;
  /** Whether the server's own origin has the page. */
  readonly isServed?: boolean;
  /** Whether a vote fills in where it leads, so that a prefix that moves cannot be seen. */
  readonly isVoted?: boolean;
}

const VARIABLE = "import.meta.env.VITE_API_URL";

function viteConfig(mount: string, start: string) {
  const rewrite = `, rewrite: (path) => path.replace(/^${mount.replaceAll("/", "\\/")}/, "${start}")`;
  return `export default { server: { proxy: { "${mount}": { target: "${ORIGIN}"${mount === start ? "" : rewrite} } } } };\n`;
}

/** Each leads to `start` on the server, which is its prefix or nothing. */
const BASES = {
  "a literal": (start) => ({ code: `"${ORIGIN}${start}"` }),
  "a committed .env": (start) => ({
    code: VARIABLE,
    files: { ".env": `VITE_API_URL=${ORIGIN}${start}\n` },
  }),
  "an origin in .env": (start) => ({
    code: `${VARIABLE} + "${start}"`,
    files: { ".env": `VITE_API_URL=${ORIGIN}\n` },
  }),
  "Vite's proxy at /api": (start) => ({
    code: '"/api"',
    files: { "vite.config.js": viteConfig("/api", start) },
  }),
  "Vite's proxy at /backend": (start) => ({
    code: '"/backend"',
    files: { "vite.config.js": viteConfig("/backend", start) },
  }),
  "the page's origin": (start) => ({ code: `"${start}"`, isServed: true, isVoted: true }),
  "a deployment's variable": (start) => ({
    code: VARIABLE,
    variable: ORIGIN + start,
    isVoted: true,
  }),
  "a deployment's proxy": (start) => ({
    code: '"/backend"',
    proxy: viteConfig("/backend", start),
    isVoted: true,
  }),
} satisfies Record<string, (start: string) => Base>;

interface Library {
  /** Makes a client from `BASE`. */
  readonly setup: string;
  readonly call: (link: Draft) => string;
}

const byMethod = ({ verb, path }: Draft) => `api.${verb.toLowerCase()}(${inScript(path)})`;
const byOption = ({ verb, path }: Draft) => `api(${inScript(path)}, { method: "${verb}" })`;

const LIBRARIES = {
  fetch: {
    setup: "",
    call: ({ verb, path }) => `fetch(BASE + ${inScript(path)}, { method: "${verb}" })`,
  },
  "fetch with an override": {
    setup: "",
    call: ({ verb, path }) =>
      verb === "GET" || verb === "POST"
        ? `fetch(BASE + ${inScript(path)}, { method: "${verb}" })`
        : `fetch(BASE + ${inScript(path)}, { method: "POST", headers: { "X-HTTP-Method-Override": "${verb}" } })`,
  },
  "a wrapper": {
    setup: "const api = (path: string, init: RequestInit) => fetch(`${BASE}${path}`, init);",
    call: byOption,
  },
  axios: {
    setup: 'import axios from "axios";\nconst api = axios.create({ baseURL: BASE });',
    call: byMethod,
  },
  ky: {
    setup: 'import ky from "ky";\nconst api = ky.create({ prefixUrl: BASE + "/" });',
    call: (link) => byMethod({ ...link, path: link.path.slice(1) }),
  },
  ofetch: {
    setup: 'import { ofetch } from "ofetch";\nconst api = ofetch.create({ baseURL: BASE });',
    call: byOption,
  },
  wretch: {
    setup: 'import wretch from "wretch";\nconst api = wretch(BASE);',
    call: ({ verb, path }) => `api.url(${inScript(path)}).${verb.toLowerCase()}().res()`,
  },
} satisfies Record<string, Library>;

const keyOf = <Table extends object>(table: Table) =>
  fc.constantFrom(...(Object.keys(table) as (keyof Table)[]));

export const client = fc.record({
  base: keyOf(BASES),
  library: keyOf(LIBRARIES),
  /** Whether the base has the server's prefix, or each call does. */
  holdsPrefix: fc.boolean(),
});

type Client = typeof client extends fc.Arbitrary<infer Value> ? Value : never;

export interface FrontEnd extends Base, Library {
  readonly title: string;
  readonly folder: string;
  readonly start: string;
}

export function toFrontEnd(own: Client, prefix: string, folder: string): FrontEnd {
  const start = own.holdsPrefix && prefix ? `/${prefix}` : "";
  const title = `${own.library} under ${own.base}, which leads to "${start}"`;
  return { ...BASES[own.base](start), ...LIBRARIES[own.library], title, folder, start };
}

export function frontEndFiles(frontEnd: FrontEnd, links: readonly Draft[]): Files {
  const { folder, code, setup, call, files } = frontEnd;
  const calls = links.map((link) => `export const ${link.key} = (id: number) => ${call(link)};`);
  const all = {
    ...files,
    "package.json": JSON.stringify({ type: "module", dependencies: { ky: "^1", vite: "^8" } }),
    "src/api.ts": [`const BASE = ${code};`, setup, ...calls, ""].join("\n"),
  };
  return Object.fromEntries(Object.entries(all).map(([file, text]) => [`${folder}/${file}`, text]));
}
