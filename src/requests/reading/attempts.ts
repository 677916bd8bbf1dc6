// The requests that one call of a client may send.
import type ts from "typescript";
import { cached } from "../../collections/cached.js";
import { append } from "../../collections/multimap.js";
import type { Evaluator } from "../../interpreter/evaluator.js";
import { PAGE_ORIGIN, asText, concat } from "../../interpreter/strings.js";
import {
  ABSENT,
  type Option,
  type TracedPiece,
  type Value,
  both,
  each,
  optionsOf,
  orElse,
  stringOf,
  text,
} from "../../interpreter/values.js";
import { verbOfMethod } from "../../text/name-hints.js";
import { HOLE, textOf } from "../../text/pieces.js";
import type { Attempt } from "../request.js";
import type { ClientCall, Library, Sending } from "./client.js";
import { placeholderFault } from "./faults.js";
import { readHeaders } from "./headers.js";
import { mayRewrite } from "./hooks.js";
import { TestApp } from "./test-app.js";

/** The test apps that requests are sent to, by the call that creates them, which a helper may run twice. */
export const testAppsOf = cached<Evaluator, Map<ts.CallExpression, TestApp[]>>(() => new Map());

/** The ids of a library's clients whose URLs a file has rewritten. */
export const rewrittenIn = cached((evaluator: Evaluator) =>
  cached((file: ts.SourceFile) =>
    cached((library: Library) => {
      evaluator.refuel();
      return library.rewrittenIn?.(evaluator, file) ?? [];
    }),
  ),
);

const NAMES_HOST = /^https?:\/\/[^/]*[a-z]\.[a-z]/i;

export function piecesOf(value: Value, code: string): Option<readonly TracedPiece[]>[] {
  return optionsOf(asText(value, code)).flatMap(({ value: own, when }) => {
    if (own.kind !== "text") return [];
    const isRoot = own.pieces.length === 1 && own.pieces[0] === PAGE_ORIGIN;
    return { value: isRoot ? [{ text: "/" }] : text(...own.pieces).pieces, when };
  });
}

/** Whether a hook of the call, or one that is added where the client is made or called, changes the URL. */
function isRewritten(
  { evaluator, node, makers = [], library, id }: ClientCall,
  { hooks = [] }: Sending,
): boolean {
  return (
    hooks.some((hook) => mayRewrite(evaluator, hook)) ||
    [node, ...makers].some((place) =>
      rewrittenIn(evaluator)(place.getSourceFile())(library).includes(id),
    )
  );
}

function baseOf(call: ClientCall, sending: Sending): Value {
  const { base = ABSENT } = sending;
  if (isRewritten(call, sending)) {
    const hole = text({ text: HOLE, code: "base", source: `${call.id}:hook` });
    return each(base, (own) =>
      own.kind === "text" && NAMES_HOST.test(textOf(own.pieces)) ? own : hole,
    );
  }
  return each(call.target ?? ABSENT, (target) => {
    if (target.kind === "absent" || target instanceof TestApp) return base;
    return base === ABSENT ? target : concat([asText(target, "base"), asText(base, "base")]);
  });
}

/** A verb goes with the URL of the same branch. `isDirect` says that no wrapper has had the URL. */
export function attemptsOf(call: ClientCall, isDirect: boolean): Attempt[] {
  const { evaluator, library } = call;
  const sending = library.sending(call);
  const urls = optionsOf(sending?.url ?? ABSENT);
  if (!sending || !urls.some(({ value }) => value.kind === "text")) return [];
  const verbs = optionsOf(orElse(sending.verb, () => text({ text: "GET" })));
  const bases = optionsOf(baseOf(call, sending));
  const headers = readHeaders(evaluator, sending.headers ?? []);
  const apps = optionsOf(call.target ?? ABSENT).map(({ value }) =>
    value instanceof TestApp ? value : undefined,
  );
  for (const app of apps) if (app) append(testAppsOf(evaluator), app.node, app);

  const attempts: Attempt[] = [];
  for (const { value: written, when: urlCondition } of urls) {
    if (written.kind !== "text") continue;
    const isAbsolute = written.pieces[0] === PAGE_ORIGIN;
    const url = text(...written.pieces).pieces;
    const unfilled = isDirect ? placeholderFault(library, url) : undefined;
    for (const verb of verbs) {
      const when = both(urlCondition, verb.when);
      const method = stringOf(verb.value) ?? "";
      for (const { value: base, when: condition } of bases) {
        if (!when || !both(when, condition)) continue;
        const own = base.kind === "absent" ? undefined : piecesOf(base, "base")[0]?.value;
        for (const app of new Set(apps.map((one) => one?.node))) {
          attempts.push({
            verb: verbOfMethod(method),
            library: library.name,
            client: call.id,
            base: isAbsolute ? [] : own,
            join: sending.join,
            url,
            wrapped: 0,
            fault: sending.fault?.(isAbsolute ? HOLE : textOf(url), method) ?? unfilled,
            headers,
            app,
          });
        }
      }
    }
  }
  return attempts;
}
