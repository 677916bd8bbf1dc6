// The packages and globals that make HTTP clients, or pass a value on.
import ts from "typescript";
import type { Evaluator } from "./evaluator.js";
import { resultOf } from "./invocation.js";
import { asText, joinPaths } from "./strings.js";
import {
  ABSENT,
  type Client,
  type Frame,
  type Lazy,
  type Library,
  type Single,
  type Unknown,
  type Value,
  each,
  placeOf,
  text,
  unknown,
  unknownAt,
} from "./values.js";

function client(library: Library, id: string = library, defaults: Value[] = []): Client {
  return { kind: "client", library, id, defaults };
}

/** By id: a package and an export, where a global has no package and a default export no name. */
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
  [":undefined", ABSENT],
]);

const PACKAGES = new Set([...KNOWN.keys()].map((id) => id.replace(/:.*/, "")));

/** Whether a package is known by name, so that its files need not be looked for. */
export function isKnownPackage(name: string): boolean {
  return (
    PACKAGES.has(name) || /^(@angular\/|@nestjs\/|node:|(react|vue|swr|rxjs)($|\/))/.test(name)
  );
}

function byId(id: string, origin: string): Single {
  return KNOWN.get(id) ?? unknown(id, origin);
}

export function globalValue(name: string): Single {
  return byId(/^(window|globalThis|self|global)$/.test(name) ? ":" : `:${name}`, "");
}

export function packageExport(name: string, exported: string): Single {
  const whole = byId(`${name}:`, name);
  if (exported === "*" || exported === "default") return whole;
  const named = byId(`${name}:${exported}`, name);
  const isMethod = named.kind === "unknown" && /^(agent|create)$/.test(exported);
  return isMethod && whole.kind === "client" ? { ...whole, method: exported } : named;
}

export function unknownMember({ id, origin }: Unknown, name: string): Single {
  if (!id) return unknown("");
  return byId(id.endsWith(":") ? id + name : `${id}.${name}`, origin);
}

/** An instance of a class or type that is known only by its name. `id` tells it from others. */
export function instanceOf(type: Value, id: string): Value | undefined {
  if (type.kind === "class") return { ...type, kind: "instance" };
  if (type.kind !== "unknown") return undefined;
  if (type.id === "@angular/common/http:HttpClient") return client("angular");
  if (/^axios:Axios(Instance)?$/.test(type.id)) return client("axios", id, [unknown(id)]);
  return type.id === "ky:KyInstance" ? client("ky", id, [unknown(id)]) : undefined;
}

/** What a call of a client gives, where that is another client. */
export function callClient(target: Client, call: ts.CallExpression, args: readonly Lazy[]): Value {
  const { library, method } = target;
  const first = args[0] ?? (() => ABSENT);
  if (library === "supertest" && !target.target && (!method || method === "agent")) {
    return { ...target, method: undefined, target: first() };
  }
  // An agent's `set` and `auth` give the agent.
  if (library === "supertest" && /^(set|auth|use)$/.test(method ?? "")) {
    return { ...target, method: undefined };
  }
  if (method !== "create" && method !== "extend") return unknownAt(call);
  const inherited = library === "ky" && method === "create" ? [] : target.defaults;
  return client(library, placeOf(call), [first(), ...inherited]);
}

const GIVES_ARGUMENT =
  /^(react:useCallback|:(Object\.freeze|String|encodeURI|Promise\.resolve)|vue:(markRaw|readonly))$/;
const JOINS_PATHS = /^(url-join:|ufo:joinURL|(node:)?path:(posix\.)?join)$/;

export function callLibrary(
  evaluator: Evaluator,
  { id, origin }: Unknown,
  call: ts.CallExpression,
  args: readonly Lazy[],
  frame: Frame | undefined,
): Value {
  const first = (): Value => args[0]?.() ?? ABSENT;
  if (GIVES_ARGUMENT.test(id)) return first();
  if (JOINS_PATHS.test(id)) return joinPaths(args.map((arg) => asText(arg(), "…")));
  if (id === "@nestjs/core:NestFactory.create") return { kind: "app", node: call, frame };
  if (id === "@angular/core:inject") return instanceOf(first(), placeOf(call)) ?? unknownAt(call);
  if (id === "react:useMemo") {
    return each(first(), (make) =>
      make.kind === "function" ? resultOf(evaluator, make, []) : unknownAt(call),
    );
  }
  // `config.get("API_URL")` is the same value wherever it is written.
  const keys = call.arguments.filter(ts.isStringLiteralLike).map((key) => key.text);
  return id && keys.length === call.arguments.length
    ? unknown(`${id}(${keys.join()})`, origin)
    : unknownAt(call, origin);
}
