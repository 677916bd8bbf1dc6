// As much of a browser as links need. It reaches the running app, and no other address.
import { runInNewContext } from "node:vm";
import { DomUtils, parseDocument } from "htmlparser2";
import { ORIGIN } from "./server.js";

/** A rule of Vite's `server.proxy`, by the start of the paths that it takes. */
export type Proxy = Record<string, { target: string; rewrite?: (path: string) => string }>;

export const DEV_ORIGIN = "http://localhost:5173";

export interface Sending {
  readonly method: string;
  readonly headers?: Headers;
  readonly body?: URLSearchParams;
}

export class Browser {
  /** The last request that it made, as its verb and URL. */
  sent = "";

  constructor(
    /** Where the app really listens. */
    private readonly address: string,
    private readonly proxy: Proxy = {},
  ) {}

  async #request({ origin, pathname, search }: URL, sending: Sending): Promise<Response> {
    const path = pathname + search;
    this.sent = `${sending.method} ${path}`;
    if (origin === ORIGIN) return fetch(this.address + path, { ...sending, redirect: "manual" });
    const [, rule] = Object.entries(this.proxy).find(([start]) => path.startsWith(start)) ?? [];
    if (origin !== DEV_ORIGIN || !rule) throw new Error(`Nothing leads to ${origin}${path}.`);
    return this.#request(new URL(rule.target + (rule.rewrite?.(path) ?? path)), sending);
  }

  /** Follows redirects as the Fetch standard does. */
  async send(url: URL, sending: Sending): Promise<Response> {
    const response = await this.#request(url, sending);
    const location = response.headers.get("location");
    if (!location) return response;
    await response.arrayBuffer();
    const { status } = response;
    const becomesGet = status === 303 || (status < 303 && sending.method === "POST");
    return this.send(new URL(location, url), becomesGet ? { method: "GET" } : sending);
  }

  /** Loads a page, and gives the way to follow or submit its element of some id. */
  async open(page: URL) {
    const document = parseDocument(await (await this.send(page, { method: "GET" })).text());
    return (id: string) => {
      const element = DomUtils.getElementById(id, document);
      if (!element) throw new Error(`${page.href} has no element ${id}.`);
      const { href, src, action, method = "" } = element.attribs;
      const [name = "hx-get", path = href ?? src ?? action ?? ""] =
        Object.entries(element.attribs).find(([key]) => key.startsWith("hx-")) ?? [];
      const url = new URL(path, page);
      if (method.toUpperCase() !== "POST") {
        return this.send(url, { method: name.slice("hx-".length).toUpperCase() });
      }
      const fields = DomUtils.getElementsByTagName("input", element).map(
        ({ attribs }): [string, string] => [attribs.name ?? "", attribs.value ?? ""],
      );
      return this.send(url, { method: "POST", body: new URLSearchParams(fields) });
    };
  }

  /** Runs a CommonJS bundle in a page, and gives the way to call an export and see the response that it got. */
  run(script: string, page: string) {
    let received: Response | undefined;
    class PageRequest extends Request {
      constructor(input: string | URL | Request, init?: RequestInit) {
        super(input instanceof Request ? input : new URL(input, page), init);
      }
    }
    const module = { exports: {} as Record<string, (value: unknown) => Promise<unknown>> };
    // In a function, since a library may have a variable named `fetch`.
    runInNewContext(`(() => { const self = globalThis; ${script} })()`, {
      ...{ AbortController, AbortSignal, Blob, FormData, Headers, ReadableStream, Response },
      ...{ TextDecoder, TextEncoder, URL, URLSearchParams, clearTimeout, setTimeout },
      module,
      Request: PageRequest,
      fetch: async (...given: ConstructorParameters<typeof PageRequest>) => {
        const { url, method, headers } = new PageRequest(...given);
        const response = await this.send(new URL(url), { method, headers });
        const body = await response.text();
        received = new Response(body, response);
        return new Response(body, response);
      },
    });
    const take = () => {
      const response = received;
      received = undefined;
      return response;
    };
    return async (name: string, value: unknown) => {
      // Most clients throw on a 404, which is an answer like any other.
      const cause = await module.exports[name]?.(value).catch((error: unknown) => error);
      const response = take();
      if (!response) throw new Error(`${name} sent nothing.`, { cause });
      return response;
    };
  }
}
