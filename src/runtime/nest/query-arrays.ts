// A query has no arrays, only repeated keys. This finds those that would not arrive as given.
import { DefaultValuePipe, ParseArrayPipe, ValidationPipe } from "@nestjs/common";
import type { Plan } from "../plan.js";
import type { NestBinding } from "./bindings.js";
import type { RunningApp } from "./running-app.js";

/** The number of repeats above which `qs` may stop giving an array. */
const QS_ARRAY_LIMIT = 20;

const ARRIVES_AS_STRING =
  "a one-item array would arrive as a string; pass the item, or add a pipe such as ParseArrayPipe";

/** Whether a pipe, given as a class or an instance, does just what `kind` does. */
function behavesAs(pipe: unknown, kind: { prototype: object }): boolean {
  const own = (typeof pipe === "function" ? pipe.prototype : pipe) as object;
  return Reflect.get(own, "transform") === Reflect.get(kind.prototype, "transform");
}

/** `ParseArrayPipe` trims and splits a lone value, though not repeated ones. */
function splitFault(pipe: unknown, item: unknown): string | undefined {
  const { separator } = (pipe as { options?: { separator?: string } }).options ?? {};
  const text = String(item);
  return text && text === text.trim() && !text.includes(separator ?? ",")
    ? undefined
    : "ParseArrayPipe would split, trim or refuse this one item";
}

/** A DTO's `@Transform` may make the array. Only class-transformer knows of that, and it is not ours to load. */
function isDto({ type }: NestBinding): boolean {
  return type !== Object;
}

function loneItemFault(
  binding: NestBinding,
  item: unknown,
  app: RunningApp | undefined,
): string | undefined {
  const pipes = [...(app?.globalPipes() ?? []), ...binding.pipes];
  const first = pipes.find(
    (pipe) => !behavesAs(pipe, ValidationPipe) && !behavesAs(pipe, DefaultValuePipe),
  );
  if (first) return behavesAs(first, ParseArrayPipe) ? splitFault(first, item) : undefined;
  if (binding.isObject) {
    return (pipes.length || !app) && isDto(binding) ? undefined : ARRIVES_AS_STRING;
  }
  // The compiler writes `Object` for `string[] | undefined`.
  const { type = Array } = binding;
  return type === Array || type === Object ? ARRIVES_AS_STRING : undefined;
}

/** Without an app, global pipes and the query parser are not known. */
export function arrayVetter(
  bindings: readonly NestBinding[],
  app: RunningApp | undefined,
): Plan["vetArray"] {
  const inQuery = bindings.filter(({ source }) => source === "query");
  return (key, items) => {
    if (items.length > QS_ARRAY_LIMIT && app?.parsesAsArray(items.length) === false) {
      return `the server's query parser does not read ${String(items.length)} repeats as an array`;
    }
    if (items.length !== 1) return undefined;
    const binding =
      inQuery.find(({ name }) => name === key) ?? inQuery.find(({ isObject }) => isObject);
    return binding && loneItemFault(binding, items[0], app);
  };
}
