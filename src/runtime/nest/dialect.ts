// Route syntax by HTTP adapter. The lint rules read routes with this too, so it imports nothing from Nest.
import { type Token, parse } from "path-to-regexp";
import { encodeUnsafe } from "../encoding.js";
import { type PathToken, type Spelling, expandGroups, text, toSpelling } from "../spelling.js";

export type Dialect = "express4" | "express5" | "fastify";

/** A parameter with a regular expression, as in `:id(\\d+)`. */
export type ConstrainedToken = PathToken & { readonly constraint?: RegExp };

// An escape, Fastify's doubled colon, a parameter with its constraint and `?`, or one character.
const LEGACY_TOKEN =
  /\\(.)|(::)|(\/?):(\w+)(?:\(((?:\\.|[^()\\]|\((?:\\.|[^()\\])*\))*)\))?(\?)?|./gsu;

/** Each doubles the spellings. Express 5 stops at 256 too. */
const MAX_OPTIONAL_PARTS = 8;

/** Nest 11 and later rewrite unnamed wildcards before Express 5 sees them. */
export function nameWildcards(route: string): string {
  if (/\/(\*|\(\.\*\))$/.test(route)) return route.replace(/\*|\(\.\*\)/, "{*path}");
  return route
    .replace(/\/\+$/, "/*path")
    .replace(/\/\*(?=\/)/g, (_, offset: number) => `/*path${String(offset)}`);
}

function parseLegacy(route: string, isFastify: boolean): Token[] | undefined {
  const tokens: Token[] = [];
  let wildcards = 0;
  for (const [whole, escaped, colon, slash = "", name, pattern, optional] of route.matchAll(
    LEGACY_TOKEN,
  )) {
    if (name) {
      const constraint = pattern ? new RegExp(`^(?:${pattern})$`, isFastify ? "" : "i") : undefined;
      const parameter: ConstrainedToken[] = [text(slash), { type: "param", name, constraint }];
      tokens.push(...(optional ? [{ type: "group" as const, tokens: parameter }] : parameter));
    } else if (whole === "*") {
      tokens.push({
        type: "group",
        tokens: [{ type: "wildcard", name: isFastify ? "*" : String(wildcards++) }],
      });
    } else if (
      isFastify ? escaped || /[%{}]/.test(whole) : colon || /^[()[\]{}?+|^$]/.test(whole)
    ) {
      return undefined;
    } else {
      tokens.push(text(colon ? ":" : (escaped ?? whole)));
    }
  }
  return tokens;
}

function parseRoute(route: string, dialect: Dialect): Token[] | undefined {
  try {
    return dialect === "express5"
      ? parse(nameWildcards(route)).tokens
      : parseLegacy(route, dialect === "fastify");
  } catch {
    return undefined;
  }
}

function joinText(tokens: PathToken[]): PathToken[] {
  const joined: PathToken[] = [];
  for (const token of tokens) {
    if (token.type === "text" && !token.value) continue;
    const last = joined.at(-1);
    if (token.type === "text" && last?.type === "text") {
      joined[joined.length - 1] = text(last.value + token.value);
    } else joined.push(token);
  }
  return joined.length ? joined : [text("/")];
}

/** The spellings of a served route. There are none if no URL can match it, or its syntax is unsupported. */
export function spellRoute(label: string, route: string, dialect: Dialect): Spelling[] {
  const tokens = parseRoute(route, dialect);
  const isExpandable = tokens && (route.match(/[{?*]/g) ?? []).length <= MAX_OPTIONAL_PARTS;
  return (isExpandable ? expandGroups(tokens) : []).flatMap((variant) => {
    const raw = joinText(variant);
    // With no text between two values, as in `:path*`, nothing says where one ends.
    if (
      raw.some((token, index) => index && token.type !== "text" && raw[index - 1]?.type !== "text")
    ) {
      return [];
    }
    // Fastify matches the decoded path. Express matches it as sent, so `café` never does.
    const isEncoded = raw.every(
      (token) => token.type !== "text" || encodeUnsafe(token.value) === token.value,
    );
    if (!isEncoded && dialect !== "fastify") return [];
    return toSpelling(
      label,
      raw.map((token) => (token.type === "text" ? text(encodeUnsafe(token.value)) : token)),
    );
  });
}
