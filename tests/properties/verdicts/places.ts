// Where a server writes a link: in a handler, or in a view. Each takes one line, which holds the link's key.
import { posix } from "node:path";
import { ORIGIN, type Server, type Verb, pathOf } from "./server.js";

/** A link as it is to be written. `:id` in its path is filled at run time. */
export interface Draft {
  readonly key: string;
  readonly verb: Verb;
  readonly path: string;
}

export interface Place {
  readonly kind: "code" | "view";
  readonly canHold: (link: Draft, server: Server) => boolean;
  readonly write: (link: Draft, server: Server) => string;
  /** The verb of a handler that redirects to the link. Without one, the link is in a page. */
  readonly calledWith?: (link: Draft) => Verb;
}

export function inScript(path: string) {
  return path.includes(":id") ? `\`${path.replace(":id", "${id}")}\`` : `"${path}"`;
}

const isGet = ({ verb }: Draft) => verb === "GET";
const needsOverride = ({ verb }: Draft) => verb !== "GET" && verb !== "POST";

function handler({ key }: Draft, verb: Verb, body: string, decorator = "") {
  const name = verb.charAt(0) + verb.slice(1).toLowerCase();
  const parameters = `@Query("id") id: string${body.startsWith("res.") ? ", @Res() res: Response" : ""}`;
  return `  @${name}("${key}") ${decorator} ${key}(${parameters}) { ${body} }`;
}

function redirect(status: number, from: Verb | "its own", canHold: Place["canHold"]): Place {
  const calledWith = ({ verb }: Draft) => (from === "its own" ? verb : from);
  return {
    kind: "code",
    canHold,
    calledWith,
    write(link, { isFastify }) {
      const [path, code] = [inScript(link.path), String(status)];
      const onExpress = status === 302 ? path : `${code}, ${path}`;
      const call = `res.redirect(${isFastify ? `${path}, ${code}` : onExpress});`;
      return handler(link, calledWith(link), call);
    },
  };
}

function inView(canHold: Place["canHold"], write: (link: Draft, server: Server) => string): Place {
  return {
    kind: "view",
    canHold,
    write: (link, server) =>
      write(link, server).replace(":id", server.engine === "hbs" ? "{{id}}" : "<%= id %>"),
  };
}

export const PLACES: Place[] = [
  redirect(302, "GET", isGet),
  redirect(302, "POST", isGet),
  redirect(303, "DELETE", isGet),
  redirect(307, "its own", (link) => !isGet(link)),
  // Behind an override, the verb that follows depends on who calls.
  redirect(302, "its own", (link, { override }) => needsOverride(link) && override === "none"),
  {
    kind: "code",
    canHold: (link) => isGet(link) && !link.path.includes(":id"),
    calledWith: () => "GET",
    write: (link) => handler(link, "GET", "", `@Redirect("${link.path}")`),
  },
  {
    kind: "code",
    canHold: isGet,
    calledWith: () => "GET",
    write: (link) => handler(link, "GET", `return { url: ${inScript(link.path)} };`, "@Redirect()"),
  },
  {
    kind: "code",
    canHold: isGet,
    write: (link) =>
      handler(link, "GET", `return ${inScript(`<a id='${link.key}' href='${link.path}'>Go</a>`)};`),
  },

  inView(isGet, ({ key, path }) => `<a id="${key}" href="${path}">Go</a>`),
  inView(isGet, ({ key, path }) => `<a id="${key}" href="${path}?page=2#top">Go</a>`),
  inView(isGet, ({ key, path }) => `<a id="${key}" href="${ORIGIN}${path}">Go</a>`),
  inView(isGet, ({ key, path }, server) => {
    const relative = posix.relative(pathOf(server, { name: "go" }), path);
    return `<a id="${key}" href="${relative}${path.endsWith("/") ? "/" : ""}">Go</a>`;
  }),
  inView(
    (link) => isGet(link) && link.path.includes("."),
    ({ key, path }) => `<img id="${key}" src="${path}">`,
  ),
  // A browser sends any method but POST as GET.
  inView(
    () => true,
    ({ key, path, verb }) => `<form id="${key}" method="${verb}" action="${path}"></form>`,
  ),
  inView(
    needsOverride,
    ({ key, path, verb }) =>
      `<form id="${key}" method="post" action="${path}?_method=${verb}"></form>`,
  ),
  inView(
    needsOverride,
    ({ key, path, verb }) =>
      `<form id="${key}" method="post" action="${path}"><input type="hidden" name="_method" value="${verb}"></form>`,
  ),
  inView(
    () => true,
    ({ key, path, verb }) => `<button id="${key}" hx-${verb.toLowerCase()}="${path}">Go</button>`,
  ),
];
