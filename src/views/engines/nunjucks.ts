import {
  type Entry,
  type Expression,
  emptyString,
  keywords,
  unknown,
} from "../reading/expression.js";
import type { Scan } from "../reading/template.js";
import { type BraceSyntax, scanBraces } from "./braces.js";
import { type Tokens, tokenPattern } from "./tokens.js";

const COMPARATORS = "in is not == != === !== < > <= >=".split(" ");
const OPERATORS = "and - * / %".split(" ");
const CLOSERS = ["", ")", "]", "}"];

/** The items between brackets, the first of which is taken. Those with `sign` after a key are named. */
function readItems(tokens: Tokens, sign: string): { items: Expression[]; entries: Entry[] } {
  const items: Expression[] = [];
  const entries: Entry[] = [];
  while (!CLOSERS.includes(tokens.peek())) {
    const key = tokens.peek(1) === sign ? tokens.key() : undefined;
    if (key && tokens.skip(sign)) entries.push({ ...key, value: readExpression(tokens) });
    else items.push(readExpression(tokens));
    tokens.skip(",");
  }
  tokens.next();
  return { items, entries };
}

function readArguments(tokens: Tokens): Expression[] {
  const { items, entries } = readItems(tokens, "=");
  return [...items, ...keywords(entries)];
}

function readPrimary(tokens: Tokens): Expression {
  const start = tokens.position;
  if (tokens.skip("{")) {
    const { items, entries } = readItems(tokens, ":");
    return { kind: "object", range: tokens.rangeFrom(start), entries, isOpen: items.length > 0 };
  }
  const isGroup = tokens.peek() === "(";
  if (!tokens.skip("(", "[")) return tokens.atom();
  const items = readArguments(tokens);
  return (isGroup && items.length === 1 && items[0]) || unknown(tokens.rangeFrom(start), items);
}

/** A value with its members, calls and filters. */
function readOperand(tokens: Tokens): Expression {
  while (tokens.skip("not", "-"));
  const start = tokens.position;
  const callee = tokens.peek();
  let value = readPrimary(tokens);
  for (;;) {
    const { text: sign } = /^[|([.]$/.test(tokens.peek()) ? tokens.next() : { text: "" };
    if (!sign) return value;
    const name = sign === "|" || sign === "." ? tokens.next().text : callee;
    const isCall = sign === "(" || (sign !== "[" && tokens.skip("("));
    const items = isCall || sign === "[" ? readArguments(tokens) : [];
    const range = tokens.rangeFrom(start);
    if (sign === "(") value = { kind: "call", range, callee, items };
    else if (sign !== "|") value = unknown(range, [value, ...items]);
    else if (/^(default|d)$/.test(name)) {
      value = { kind: "choice", range, items: [value, ...items.slice(0, 1)] };
    } else if (!/^(safe|escape|e|string|trim)$/.test(name)) {
      value = { kind: "call", range, callee: name, items: [value, ...items] };
    }
  }
}

/** A reader of operands with these operators between them. */
function series(
  kind: "join" | "choice" | "unknown",
  operators: string[],
  read: (tokens: Tokens) => Expression,
): (tokens: Tokens) => Expression {
  return (tokens) => {
    const start = tokens.position;
    const first = read(tokens);
    const items = [first];
    while (tokens.skip(...operators)) items.push(read(tokens));
    return items.length > 1 ? { kind, range: tokens.rangeFrom(start), items } : first;
  };
}

const readSum = series("join", ["+", "~"], readOperand);
const readCompared = series("unknown", COMPARATORS, readSum);

function readComparison(tokens: Tokens): Expression {
  const start = tokens.position;
  const first = readSum(tokens);
  if (!tokens.skip(...COMPARATORS)) return first;
  const items = [first, readCompared(tokens)];
  return { kind: "call", range: tokens.rangeFrom(start), callee: "compare", items };
}

const readAlternatives = series("choice", ["or"], series("unknown", OPERATORS, readComparison));

function readExpression(tokens: Tokens): Expression {
  const start = tokens.position;
  const value = readAlternatives(tokens);
  if (!tokens.skip("if")) return value;
  readAlternatives(tokens);
  const other = tokens.skip("else") ? readExpression(tokens) : emptyString(value.range);
  return { kind: "choice", range: tokens.rangeFrom(start), items: [value, other] };
}

function readParameters(tokens: Tokens): string[] {
  const names: string[] = [];
  while (tokens.skip("(", ",")) {
    names.push(tokens.next().text);
    if (tokens.skip("=")) readExpression(tokens);
  }
  return names;
}

const NUNJUCKS: BraceSyntax = {
  opener: /\{[{%#]-?/g,
  token: tokenPattern(/[\p{ID_Continue}$]+(?:\.[\p{ID_Continue}$]+)*|[=!]==?|[<>]=/u),
  roles: {
    if: /^(if|ifAsync|switch)$/,
    else: /^(else|elif|elseif|case|default)$/,
    block: /^(for|asyncEach|asyncAll|block|macro|call|filter|set)$/,
  },
  readOutput: readExpression,
  escapes: (code) => !code.includes("safe"),
  readStatement(name, tokens, { macros }) {
    const start = tokens.position;
    if (name === "macro") {
      macros.push({ name: tokens.next().text, parameters: readParameters(tokens) });
      return undefined;
    }
    if (name === "set" && tokens.peek(1) === "=") {
      const target = tokens.next().text;
      tokens.next();
      const value = readExpression(tokens);
      return { kind: "assignment", range: tokens.rangeFrom(start), target, value };
    }
    const items: Expression[] = [];
    while (tokens.peek()) items.push(readExpression(tokens));
    const range = tokens.rangeFrom(start);
    return /^(include|extends|import|from)$/.test(name)
      ? { kind: "call", range, callee: "include", items }
      : unknown(range, items);
  },
};

export const scanNunjucks = (text: string): Scan => scanBraces(text, NUNJUCKS);
