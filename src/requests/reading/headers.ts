// The headers that a call is seen to set.
import ts from "typescript";
import type { Evaluator } from "../../interpreter/evaluator.js";
import { Maker } from "../../interpreter/fields.js";
import { ABSENT, type Lazy, type Value, optionsOf, stringOf } from "../../interpreter/values.js";
import { valueOf } from "../../syntax/nodes.js";
import { HOLE } from "../../text/pieces.js";

const MAX_SPREADS = 4;

type Header = [name: string | undefined, value: Lazy];

/** A class of headers, whose instance is read as the object that it is made from. */
export const HEADERS_CLASS = new Maker(([init]) => init?.() ?? ABSENT);

/** The headers that `set(name, value)` or `set(headers)` gives. */
export function headersSetBy([first, second]: readonly Lazy[]): Value {
  if (!first || !second) return first?.() ?? ABSENT;
  return { kind: "list", items: [() => ({ kind: "list", items: [first, second] })] };
}

function entriesOf(evaluator: Evaluator, headers: Value, depth: number): Header[] {
  return optionsOf(headers).flatMap(({ value }): Header[] => {
    if (value.kind === "list") {
      return value.items.flatMap((item): Header[] => {
        const pair = item();
        const [name, own] = pair.kind === "list" ? pair.items : [];
        return name && own ? [[stringOf(name()), own]] : [];
      });
    }
    if (value.kind !== "object" || depth > MAX_SPREADS) return [];
    const evaluate = (node: ts.Expression | undefined): Value =>
      evaluator.evaluate(node, value.frame);
    return value.node.properties.flatMap((property): Header[] => {
      if (ts.isSpreadAssignment(property)) {
        return entriesOf(evaluator, evaluate(property.expression), depth + 1);
      }
      const { name } = property;
      const key = ts.isComputedPropertyName(name) ? stringOf(evaluate(name.expression)) : name.text;
      const written = valueOf(property);
      // Working out a token may take many files, and says nothing about the route.
      const matters = /method/i.test(key ?? "") || (!!written && ts.isStringLiteralLike(written));
      return [[key, () => (matters ? evaluate(written) : ABSENT)]];
    });
  });
}

/** Headers by their names in lower case. Of `sources`, the first wins. */
export function readHeaders(
  evaluator: Evaluator,
  sources: readonly Value[],
): Map<string, string> | undefined {
  const headers = new Map<string, string>();
  for (const [name, value] of sources
    .toReversed()
    .flatMap((source) => entriesOf(evaluator, source, 0))) {
    if (name) headers.set(name.toLowerCase(), stringOf(value()) ?? HOLE);
  }
  return headers.size ? headers : undefined;
}
