// Where each kind of client takes its verb, URL and base from.
import type ts from "typescript";
import { cached } from "../../collections/cached.js";
import { append } from "../../collections/multimap.js";
import type { Evaluator } from "../../interpreter/evaluator.js";
import { memberOf } from "../../interpreter/members.js";
import { asText } from "../../interpreter/strings.js";
import {
  ABSENT,
  type Lazy,
  type Option,
  type TracedPiece,
  type Value,
  both,
  each,
  optionsOf,
  orElse,
  stringOf,
  text,
  unknown,
} from "../../interpreter/values.js";
import { nameOf } from "../../syntax/nodes.js";
import { verbOfMethod } from "../../text/name-hints.js";
import { HOLE } from "../../text/pieces.js";
import type { Attempt } from "../request.js";
import { type ClientState, TestApp } from "./client.js";

export type Sender = Omit<ClientState, "library"> & {
  readonly library: Attempt["library"];
  /** Whether a call that names no verb may send any. */
  readonly takesAnyVerb?: boolean;
};

export const URL_KEYS = ["url", "path", "endpoint"];

const BASE_KEYS: Partial<Record<Sender["library"], readonly string[]>> = {
  axios: ["baseURL"],
  ofetch: ["baseURL"],
  ky: ["prefixUrl", "prefix", "baseUrl"],
  presumed: ["baseURL"],
};

/** The test apps that requests are sent to, by the call that creates them, which a helper may run twice. */
export const testAppsOf = cached<Evaluator, Map<ts.CallExpression, TestApp[]>>(() => new Map());

const ANY_VERB = unknown("");

interface Parts {
  readonly url: Value;
  /** Absent where the options give it. */
  readonly verb?: Value;
  readonly options: Value;
}

/** The first of `keys` that any of `objects` has. */
export function fieldIn(
  evaluator: Evaluator,
  objects: readonly Value[],
  keys: readonly string[],
): Value {
  return objects
    .flatMap((object) => keys.map((key) => () => memberOf(evaluator, object, key)))
    .reduce<Value>(orElse, ABSENT);
}

function partsOf(evaluator: Evaluator, sender: Sender, args: readonly Lazy[]): Parts | undefined {
  const { library, method } = sender;
  const at = (index: number): Value => args[index]?.() ?? ABSENT;
  const verb = method === undefined ? undefined : verbOfMethod(method);
  if (verb ?? method === HOLE) {
    const takesBody = library === "axios" && verb?.startsWith("P");
    const options = BASE_KEYS[library] && verb ? at(takesBody ? 2 : 1) : ABSENT;
    return { url: at(0), verb: verb ? text({ text: verb }) : ANY_VERB, options };
  }
  if (library === "supertest" || (method && !/^(request|raw)$/.test(method))) return undefined;
  const first = at(0);
  if (library === "angular" || (args.length > 1 && verbOfMethod(stringOf(first) ?? ""))) {
    return { url: at(1), verb: first, options: ABSENT };
  }
  return first.kind === "object"
    ? { url: fieldIn(evaluator, [first], URL_KEYS), options: first }
    : { url: first, options: at(1) };
}

function baseOf(evaluator: Evaluator, sender: Sender, options: Value): Value {
  if (sender.target) return sender.target;
  const keys = BASE_KEYS[sender.library] ?? [];
  // A call's options that cannot be read are taken to hold headers and the like, as nearly all do.
  const own = each(options, (object) => {
    const isWritten =
      object.kind === "object" &&
      object.node.properties.some((property) => keys.includes(nameOf(property) ?? ""));
    return each(fieldIn(evaluator, [object], keys), (base) =>
      base.kind === "unknown" && !isWritten ? ABSENT : base,
    );
  });
  return orElse(own, () => fieldIn(evaluator, sender.defaults, keys));
}

export function piecesOf(value: Value, code: string): Option<readonly TracedPiece[]>[] {
  return optionsOf(asText(value, code)).flatMap(({ value: own, when }) =>
    own.kind === "text" ? { value: own.pieces, when } : [],
  );
}

/** The requests that a call of a client may send. A verb goes with the URL of the same branch. */
export function attemptsOf(evaluator: Evaluator, sender: Sender, args: readonly Lazy[]): Attempt[] {
  const parts = partsOf(evaluator, sender, args);
  if (!parts) return [];
  const verbs = orElse(
    parts.verb ?? fieldIn(evaluator, [parts.options, ...sender.defaults], ["method"]),
    () => (sender.takesAnyVerb ? ANY_VERB : text({ text: "GET" })),
  );
  const bases = optionsOf(baseOf(evaluator, sender, parts.options));

  const attempts: Attempt[] = [];
  for (const url of optionsOf(parts.url)) {
    if (url.value.kind !== "text") continue;
    for (const verb of optionsOf(verbs)) {
      const when = both(url.when, verb.when);
      for (const { value: base, when: condition } of bases) {
        if (!when || !both(when, condition)) continue;
        if (base instanceof TestApp) append(testAppsOf(evaluator), base.node, base);
        const hasBase = base.kind !== "absent" && !(base instanceof TestApp);
        attempts.push({
          verb: verbOfMethod(stringOf(verb.value) ?? ""),
          library: sender.library,
          client: sender.id,
          base: hasBase ? piecesOf(base, "base")[0]?.value : undefined,
          url: url.value.pieces,
          wrapped: 0,
          app: base instanceof TestApp ? base.node : undefined,
        });
      }
    }
  }
  return attempts;
}
