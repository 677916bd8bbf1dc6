// The tags that Nunjucks and Liquid share: {{ output }} and {% statement %}.
import type { Expression } from "../reading/expression.js";
import { type Scan, type Tag, Template } from "../reading/template.js";
import { Tokens, searcherOf } from "./tokens.js";

export interface BraceSyntax {
  readonly opener: RegExp;
  readonly token: RegExp;
  /** The names of the tags that have each role. */
  readonly roles: Readonly<Record<"if" | "else" | "block", RegExp>>;
  readonly readOutput: (tokens: Tokens) => Expression;
  /** Whether an output tag with this code escapes HTML, as the engine is by default. */
  readonly escapes?: (code: string) => boolean;
  /** Reads what follows the tag's name. */
  readonly readStatement: (name: string, tokens: Tokens, scan: Scan) => Expression | undefined;
}

const OUTPUT_CLOSER = /-?\}\}/y;
const STATEMENT_CLOSER = /-?%\}/y;
const COMMENT_END = /-?#\}/g;
const INLINE_COMMENT = /\s*#/y;
const INLINE_COMMENT_END = /-?%\}/g;
/** The ends of the blocks whose content the engine does not read. */
const BLOCK_ENDS = new Map(
  ["raw", "verbatim", "comment"].map((name) => [
    name,
    new RegExp(`\\{%-?\\s*end${name}\\s*-?%\\}`, "g"),
  ]),
);

function roleOf({ roles }: BraceSyntax, name: string, expression?: Expression): Tag["role"] {
  if (name.startsWith("end")) return "end";
  if (expression?.kind === "assignment") return "silent";
  return (["if", "else", "block"] as const).find((role) => roles[role].test(name)) ?? "statement";
}

export function scanBraces(text: string, dialect: BraceSyntax): Scan {
  const scan: Scan = { tags: [], comments: [], macros: [] };
  const plain = new Template(text);
  const search = searcherOf(text);
  const addComment = (start: number, from: number, closer: RegExp): number => {
    const [to, end] = search(closer, from) ?? [from, from];
    scan.comments.push({ range: [start, end], text: text.slice(from, to) });
    scan.tags.push({ start, end, role: "silent" });
    return end;
  };

  const readTag = (start: number, from: number): number => {
    const sign = text.charAt(start + 1);
    if (sign === "#") return addComment(start, from, COMMENT_END);
    INLINE_COMMENT.lastIndex = from;
    if (sign === "%" && INLINE_COMMENT.test(text)) {
      return addComment(start, INLINE_COMMENT.lastIndex, INLINE_COMMENT_END);
    }

    const closer = sign === "{" ? OUTPUT_CLOSER : STATEMENT_CLOSER;
    const tokens = new Tokens(plain, from, dialect.token, closer);
    const { end } = tokens;
    if (!tokens.isClosed) return end;
    if (sign === "{") {
      scan.tags.push({
        start,
        end,
        role: "output",
        expression: dialect.readOutput(tokens),
        isEscaped: dialect.escapes?.(text.slice(from, end)),
      });
      return end;
    }

    const name = tokens.next().text;
    const blockEnd = BLOCK_ENDS.get(name);
    if (blockEnd && name === "comment") return addComment(start, end, blockEnd);
    if (blockEnd) {
      const [to, after] = search(blockEnd, end) ?? [end, end];
      scan.tags.push({ start, end, role: "silent" }, { start: to, end: after, role: "silent" });
      return after;
    }
    const expression = dialect.readStatement(name, tokens, scan);
    scan.tags.push({ start, end, role: roleOf(dialect, name, expression), expression });
    return end;
  };

  let found = search(dialect.opener, 0);
  while (found) found = search(dialect.opener, readTag(...found));
  return scan;
}
