import { type Entry, type Expression, keywords, unknown } from "../reading/expression.js";
import { type Scan, type Tag, Template } from "../reading/template.js";
import { Tokens, searcherOf, tokenPattern } from "./tokens.js";

const TOKEN = tokenPattern(/[^\s"'(){}=|~\\]+/);
/** A backslash escapes a tag, unless it is itself escaped. */
const OPENER = /(?:\\(?<!\\\\))?\{\{(?:\{\{|~?(?:!--|#>|#\*|[{!#/>^&*])?)/g;
const CLOSER = /~?\}\}/y;
const TRIPLE_CLOSER = /\}~?\}\}/y;
const COMMENT_END = /~?\}\}/g;
const LONG_COMMENT_END = /--~?\}\}/g;
const RAW_END = /\{\{\{\{\/[^{}]*\}\}\}\}/g;

// Handlebars has neither, so apps and helper libraries add them, under these names.
const CONCATENATION = /^(concat(enate)?|append|chain|(str|string)?cat)$/i;
const TERNARY = /^(if|iif|cond|ternary)$/i;
const CONDITIONAL = /^(if|unless|with$|eq|ne$|neq|is|not|and$|or$|[gl]te?$|compare|when)/i;

function readOperand(tokens: Tokens): Expression {
  const start = tokens.position;
  if (!tokens.skip("(")) return tokens.atom();
  const call = readCall(tokens);
  tokens.skip(")");
  return { ...call, range: tokens.rangeFrom(start) };
}

function readOperands(tokens: Tokens): Expression[] {
  const items: Expression[] = [];
  const entries: Entry[] = [];
  while (tokens.peek() && tokens.peek() !== ")") {
    const key = tokens.peek(1) === "=" ? tokens.key() : undefined;
    if (key && tokens.skip("=")) entries.push({ ...key, value: readOperand(tokens) });
    else items.push(readOperand(tokens));
  }
  return [...items, ...keywords(entries)];
}

function readCall(tokens: Tokens): Expression {
  const start = tokens.position;
  const callee = tokens.next().text;
  const items = readOperands(tokens);
  const range = tokens.rangeFrom(start);
  if (!items.length) return unknown(range);
  if (CONCATENATION.test(callee)) return { kind: "join", range, items };
  return TERNARY.test(callee) && items.length === 3
    ? { kind: "choice", range, items: items.slice(1) }
    : { kind: "call", range, callee, items };
}

function readPartial(tokens: Tokens): Expression {
  const start = tokens.position;
  const isBare = !/^["'(]/.test(tokens.peek());
  const name: Expression = isBare ? { kind: "text", ...tokens.next() } : readOperand(tokens);
  const items = [name, ...readOperands(tokens)];
  return { kind: "call", range: tokens.rangeFrom(start), callee: "include", items };
}

function roleOf(sign: string, name: string): Tag["role"] {
  if (sign === "/") return "end";
  if (name === "else" || (sign === "^" && !name)) return "else";
  if (sign === "^" || (sign === "#" && CONDITIONAL.test(name))) return "if";
  if (sign.startsWith("#")) return "block";
  return sign === ">" || sign === "*" ? "statement" : "output";
}

export function scanHandlebars(text: string): Scan {
  const scan: Scan = { tags: [], comments: [], macros: [] };
  const plain = new Template(text);
  const search = searcherOf(text);
  for (let found = search(OPENER, 0), end; found; found = search(OPENER, end)) {
    const [start, from] = found;
    const opener = text.slice(start, from);
    const sign = opener.replace(/^\{\{~?/, "");
    end = from;
    if (opener.startsWith("\\")) continue;
    if (sign === "{{") {
      end = search(RAW_END, from)?.[1] ?? from;
    } else if (sign.startsWith("!")) {
      const [to, after] = search(sign === "!" ? COMMENT_END : LONG_COMMENT_END, start) ?? found;
      end = Math.max(from, after);
      const comment = text.slice(from, to);
      // express-hbs names a view's layout in a comment.
      const layout = /^<\s*(\S+)/.exec(comment)?.[1];
      const range = [start, end] as const;
      const items: Expression[] = layout ? [{ kind: "text", range, text: layout }] : [];
      const expression = layout && ({ kind: "call", range, callee: "include", items } as const);
      scan.comments.push({ range, text: comment });
      scan.tags.push({ start, end, role: "silent", expression: expression || undefined });
    } else {
      const tokens = new Tokens(plain, from, TOKEN, sign === "{" ? TRIPLE_CLOSER : CLOSER);
      end = tokens.end;
      if (!tokens.isClosed) continue;
      const role = roleOf(sign, tokens.peek());
      const expression = sign.endsWith(">") ? readPartial(tokens) : readCall(tokens);
      scan.tags.push({ start, end, role, expression });
    }
  }
  return scan;
}
