// EJS and Eta, whose tags hold JavaScript.
import type { Expression } from "../reading/expression.js";
import { directivesIn, readScript } from "../reading/javascript.js";
import { type Scan, type Tag, Template } from "../reading/template.js";
import { searcherOf } from "./tokens.js";

/** Each captures the sign that says what kind of tag it opens, if there is one. */
const EJS_OPENER = /<%(?:([=#%-])|_)?/y;
const ETA_OPENER = /<%[-_]?(?:\s*([=~]))?/y;

const COMMENT = /^(?:\/\*([^*]*)\*\/|\/\/(.*))$/;
/** The include of EJS 2, which takes a bare name. */
const BARE_INCLUDE = /^\s*include\s+([\w./-]+)\s*$/;

/** A brace, or text in which braces and comment marks mean nothing. A block comment may be left open. */
const TOKEN = /"[^"\n]*"|'[^'\n]*'|`[^`]*`|\\.|\/\/.*|\/\*[^]*?(?:\*\/|$)|[{}]/g;
const COMMENT_END = /\*\//g;

function endsInComment(code: string): boolean {
  const last = code.includes("/*") ? code.match(TOKEN)?.at(-1) : undefined;
  return !!last?.startsWith("/*") && !last.endsWith("*/");
}

/** A statement's part in a block, by the braces that it leaves open or closes. */
function roleOf(code: string): Tag["role"] {
  let [open, closed] = [0, 0];
  for (const [token] of code.matchAll(TOKEN)) {
    if (token === "{") open++;
    else if (token === "}" && open) open--;
    else if (token === "}") closed++;
  }
  if (closed) return open ? "else" : "end";
  if (!open) return "statement";
  return /^\s*if\b/.test(code) ? "if" : "block";
}

function scanWith(opener: RegExp, text: string): Scan {
  const scan: Scan = { tags: [], comments: [], macros: [] };
  const plain = new Template(text);
  const search = searcherOf(text);
  const delimiter = /<%|%>/g;
  for (let start = text.indexOf("<%"), end; start >= 0; start = text.indexOf("<%", end)) {
    opener.lastIndex = start;
    const sign = opener.exec(text)?.[1];
    const from = (delimiter.lastIndex = end = opener.lastIndex);
    if (sign === "%") continue;
    let closer = delimiter.exec(text);
    // A block comment takes in all up to its end, be that in a later tag.
    for (
      let rest = from;
      closer && sign !== "#" && endsInComment(text.slice(rest, closer.index));
    ) {
      const after = search(COMMENT_END, closer.index)?.[1];
      if (after === undefined) break;
      delimiter.lastIndex = rest = after;
      closer = delimiter.exec(text);
    }
    if (closer?.[0] !== "%>") {
      scan.tags.push({ start, end, role: "statement" });
      continue;
    }

    end = closer.index + 2;
    const code = text.slice(from, closer.index).replace(/[-_]$/, "");
    const to = from + code.length;
    const comment = sign === "#" ? code : COMMENT.exec(code.trim())?.slice(1).join("");
    if (comment !== undefined) {
      scan.comments.push({ range: [start, end], text: comment });
      scan.tags.push({ start, end, role: "silent" });
      continue;
    }
    const name = BARE_INCLUDE.exec(code)?.[1];
    const range = [from, to] as const;
    const expression: Expression = name
      ? { kind: "call", range, callee: "include", items: [{ kind: "text", range, text: name }] }
      : readScript(plain, from, to);
    scan.tags.push({
      start,
      end,
      role: sign ? "output" : roleOf(code),
      expression,
      isEscaped: sign === "=",
    });
    for (const directive of directivesIn(text, from, to)) scan.comments.push(directive);
  }
  return scan;
}

export const scanEjs = (text: string): Scan => scanWith(EJS_OPENER, text);
export const scanEta = (text: string): Scan => scanWith(ETA_OPENER, text);
