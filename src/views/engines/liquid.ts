import { type Entry, type Expression, keywords, unknown } from "../reading/expression.js";
import type { Scan } from "../reading/template.js";
import { type BraceSyntax, scanBraces } from "./braces.js";
import { type Tokens, tokenPattern } from "./tokens.js";

/** A list with commas, in which `key: value` is a keyword argument. */
function readArguments(tokens: Tokens): Expression[] {
  const items: Expression[] = [];
  const entries: Entry[] = [];
  do {
    const key = tokens.peek(1) === ":" ? tokens.key() : undefined;
    if (key && tokens.skip(":")) entries.push({ ...key, value: readValue(tokens) });
    else items.push(readValue(tokens));
  } while (tokens.skip(","));
  return [...items, ...keywords(entries)];
}

function readValue(tokens: Tokens): Expression {
  const start = tokens.position;
  const value = tokens.atom();
  if (tokens.peek() !== "[") return value;
  while (tokens.skip("[")) {
    readValue(tokens);
    tokens.skip("]");
    if (tokens.peek().startsWith(".")) tokens.next();
  }
  return unknown(tokens.rangeFrom(start));
}

function readFiltered(tokens: Tokens): Expression {
  const start = tokens.position;
  let value = readValue(tokens);
  while (tokens.skip("|")) {
    const callee = tokens.next().text;
    const rest = tokens.skip(":") ? readArguments(tokens) : [];
    const range = tokens.rangeFrom(start);
    const items = [value, ...rest];
    if (callee === "append") value = { kind: "join", range, items };
    else if (callee === "prepend") value = { kind: "join", range, items: items.reverse() };
    else if (callee === "default") value = { kind: "choice", range, items: items.slice(0, 2) };
    else if (!/^(escape|raw|strip)$/.test(callee)) value = { kind: "call", range, callee, items };
  }
  return value;
}

function readStatement(name: string, tokens: Tokens): Expression | undefined {
  const start = tokens.position;
  if (name === "assign") {
    const target = tokens.next().text;
    tokens.skip("=");
    const value = readFiltered(tokens);
    return { kind: "assignment", range: tokens.rangeFrom(start), target, value };
  }
  if (/^(include|render|layout)$/.test(name)) {
    const items = [readValue(tokens)];
    if (tokens.skip("with", "for")) readValue(tokens);
    if (tokens.skip("as")) tokens.next();
    if (tokens.skip(",") || tokens.peek(1) === ":") items.push(...readArguments(tokens));
    return { kind: "call", range: tokens.rangeFrom(start), callee: "include", items };
  }
  if (name !== "liquid") return name === "echo" ? readFiltered(tokens) : undefined;
  const statements: Expression[] = [];
  while (tokens.peek()) {
    const { text } = tokens.next();
    const statement = text === "liquid" ? undefined : readStatement(text, tokens);
    if (statement) statements.push(statement);
  }
  return unknown(tokens.rangeFrom(start), statements);
}

const LIQUID: BraceSyntax = {
  opener: /\{[{%]-?/g,
  token: tokenPattern(/-?[\p{ID_Continue}.]+(?:-[\p{ID_Continue}.]+)*/u),
  roles: {
    if: /^(if|unless|case)$/,
    else: /^(else|elsif|when)$/,
    block: /^(for|tablerow|capture|block)$/,
  },
  readOutput: readFiltered,
  readStatement,
};

export const scanLiquid = (text: string): Scan => scanBraces(text, LIQUID);
