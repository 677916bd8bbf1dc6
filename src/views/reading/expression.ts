// What the engines' tags and inline scripts are read into: just enough to tell which strings they build.
import type { Range } from "../../calls/template-call.js";

export interface Entry {
  readonly key: string;
  /** With its quotes, if it has any. */
  readonly keyRange: Range;
  readonly value: Expression;
}

/** Its range is in the view's file, however deep in strings and attributes it was found. */
export type Expression = { readonly range: Range } & (
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "literal"; readonly value: number | boolean | null }
  /** A string or a concatenation. */
  | { readonly kind: "join"; readonly items: readonly Expression[] }
  | { readonly kind: "choice"; readonly items: readonly Expression[] }
  /** An object, or the keyword arguments of a call. If it is open, it may have more keys. */
  | { readonly kind: "object"; readonly entries: readonly Entry[]; readonly isOpen: boolean }
  /** Also a helper, a filter, a macro or an include. */
  | { readonly kind: "call"; readonly callee: string; readonly items: readonly Expression[] }
  | { readonly kind: "assignment"; readonly target: string; readonly value: Expression }
  /** The use of a constant. */
  | { readonly kind: "alias"; readonly target: () => Expression }
  | { readonly kind: "unknown"; readonly items: readonly Expression[] }
);

export type Call = Extract<Expression, { kind: "call" }>;

export function unknown(range: Range, items: readonly Expression[] = []): Expression {
  return { kind: "unknown", range, items };
}

export function emptyString(range: Range): Expression {
  return { kind: "join", range, items: [] };
}

export function childrenOf(expression: Expression): readonly Expression[] {
  if (expression.kind === "object") return expression.entries.map(({ value }) => value);
  if (expression.kind === "assignment") return [expression.value];
  return "items" in expression ? expression.items : [];
}

/** The runs of a string, in order. */
export function runsOf(expression: Expression): readonly Expression[] {
  if (expression.kind !== "join") return [expression];
  const { items } = expression;
  return items.some(({ kind }) => kind === "join") ? items.flatMap(runsOf) : items;
}

/** The text of a string that is written out in full. */
export function stringOf(expression: Expression | undefined): string | undefined {
  const runs = expression && runsOf(expression);
  return runs?.every((run) => run.kind === "text")
    ? runs.map(({ text }) => text).join("")
    : undefined;
}

/** What an expression may be, one for each branch. */
export function optionsOf(expression: Expression): Expression[] {
  const runs = runsOf(expression);
  const [only] = runs;
  return runs.length === 1 && only?.kind === "choice"
    ? only.items.flatMap(optionsOf)
    : [expression];
}

export function entryOf(object: Expression | undefined, key: RegExp): Expression | undefined {
  return object?.kind === "object"
    ? object.entries.findLast((entry) => key.test(entry.key))?.value
    : undefined;
}

/** A call's keyword arguments as its last argument, if it has any. */
export function keywords(entries: readonly Entry[]): Expression[] {
  const [first, last] = [entries[0], entries.at(-1)];
  return first && last
    ? [{ kind: "object", range: [first.keyRange[0], last.value.range[1]], entries, isOpen: false }]
    : [];
}
