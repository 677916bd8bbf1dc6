// What an expression may be, as far as its syntax tells.
import type ts from "typescript";
import { HOLE, type Piece, textOf } from "../text/pieces.js";
import type { Evaluator } from "./evaluator.js";

export interface TracedPiece extends Piece {
  readonly literal?: ts.Node | undefined;
  /** The `id` of the value that a hole stands for. */
  readonly source?: string | undefined;
  /** Whether it is only the first value of a variable that is assigned again. */
  readonly mayBeUnused?: boolean;
}

/** Arguments are worked out only when they are used, since that may take other files. */
export type Lazy = () => Value;

/** What is bound while a function runs, or what `this` is within a class or an object. */
export interface Frame {
  readonly owner: ts.Node;
  readonly args?: readonly Lazy[] | undefined;
  readonly self?: Value;
  readonly parent: Frame | undefined;
}

export interface Text {
  readonly kind: "text";
  readonly pieces: readonly TracedPiece[];
}

export interface Unknown {
  readonly kind: "unknown";
  /** Equal for values that come from one place: `axios:create`, `:process.env.API`, or a position. */
  readonly id: string;
  /** The package, class or type that it is known to come from. */
  readonly origin: string;
}

interface Closure<Kind, Node> {
  readonly kind: Kind;
  readonly node: Node;
  readonly frame: Frame | undefined;
}

export type FunctionValue = Closure<"function", ts.FunctionLikeDeclaration>;
export type ClassValue = Closure<"class", ts.ClassLikeDeclaration>;

export interface ObjectValue extends Closure<"object", ts.ObjectLiteralExpression> {
  /** The parameters that it was passed as, where their functions assign to its properties. */
  readonly holders?: readonly Closure<"parameter", ts.ParameterDeclaration>[];
}

export type Call = ts.CallExpression | ts.NewExpression;

export interface Instance extends Closure<"instance", ts.ClassLikeDeclaration> {
  /** Absent where it is known only by its type. */
  readonly args?: readonly Lazy[] | undefined;
  /** Whether it is the `this` of code that a subclass may inherit. */
  readonly maybeSubclass?: boolean;
}

/** A package's object that the interpreter's user knows how to follow, such as an HTTP client. */
export interface Native {
  readonly kind: "native";
  member(name: string): Value;
  call(call: Call, args: readonly Lazy[], evaluator: Evaluator): Value;
}

/** Which way the conditions went, by their source text. */
export type Conditions = ReadonlyMap<string, boolean>;

export interface Option<Item = Single> {
  readonly value: Item;
  readonly when: Conditions;
}

export type Single =
  | Text
  | Unknown
  | FunctionValue
  | ClassValue
  | ObjectValue
  | Instance
  | Native
  | { readonly kind: "absent" }
  | { readonly kind: "list"; readonly items: readonly Lazy[] }
  | { readonly kind: "enum"; readonly node: ts.EnumDeclaration }
  | { readonly kind: "module"; readonly fileName: string };

export type Value = Single | { readonly kind: "choice"; readonly options: readonly Option[] };

export const ABSENT: Single = { kind: "absent" };
export const FALSE: Single = unknown(":false");
export const ALWAYS: Conditions = new Map();

const MAX_OPTIONS = 24;

export function unknown(id: string, origin = ""): Unknown {
  return { kind: "unknown", id, origin };
}

export function placeOf(node: ts.Node): string {
  return `${node.getSourceFile().fileName}@${String(node.pos)}-${String(node.end)}`;
}

export function unknownAt(node: ts.Node, origin = ""): Unknown {
  return unknown(placeOf(node), origin);
}

export function text(...pieces: TracedPiece[]): Text {
  return { kind: "text", pieces: pieces.filter((piece) => piece.text) };
}

/** The string that a value is for sure. */
export function stringOf(value: Value): string | undefined {
  const all = value.kind === "text" ? textOf(value.pieces) : HOLE;
  return all.includes(HOLE) ? undefined : all;
}

export function lazy(compute: Lazy): Lazy {
  let value: Value | undefined;
  return () => (value ??= compute());
}

export function optionsOf(value: Value): readonly Option[] {
  return value.kind === "choice" ? value.options : [{ value, when: ALWAYS }];
}

/** Both sets of conditions, unless they contradict each other. */
export function both(a: Conditions, b: Conditions): Conditions | undefined {
  if (!a.size || !b.size) return a.size ? a : b;
  return [...a].some(([key, holds]) => b.get(key) === !holds) ? undefined : new Map([...a, ...b]);
}

export function choice(branches: readonly Option<Value>[]): Value {
  const options: Option[] = [];
  for (const branch of branches) {
    for (const { value, when: inner } of optionsOf(branch.value)) {
      const when = both(branch.when, inner);
      if (when) options.push({ value, when });
    }
  }
  const [first] = options;
  if (!first || options.length > MAX_OPTIONS) return unknown("");
  return options.every(({ value }) => value === first.value) && !first.when.size
    ? first.value
    : { kind: "choice", options };
}

export function anyOf(values: readonly Value[]): Value {
  return choice(values.map((value) => ({ value, when: ALWAYS })));
}

/** Applies `change` to each thing that a value may be. */
export function each(value: Value, change: (single: Single) => Value): Value {
  return value.kind === "choice"
    ? choice(value.options.map((option) => ({ ...option, value: change(option.value) })))
    : change(value);
}

/** `value`, or `fallback` where it is absent. */
export function orElse(value: Value, fallback: Lazy): Value {
  return each(value, (single) => (single.kind === "absent" ? fallback() : single));
}
