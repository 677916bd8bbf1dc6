// What makes a call fail, whichever routes the server has.
import ts from "typescript";
import type { TracedPiece } from "../../interpreter/values.js";
import { namesIn } from "../../syntax/scopes.js";
import { textOf } from "../../text/pieces.js";
import type { Library } from "./client.js";

export const PLACEHOLDER = /(?<=\/)(?::[a-z_]\w*|\{\w+\})(?=\/|$)|\$\{[\w$.?]+\}/i;

/** The Fetch standard, and XHR's, upper-case every common verb but this. Node's server refuses it so. */
export function caseFault(label: string, verb: string): string | undefined {
  return verb !== "PATCH" && verb.toUpperCase() === "PATCH"
    ? `${label} sends the method "${verb}" as it is, and a server knows only "PATCH"`
    : undefined;
}

/** A placeholder that is sent as text. `url` must be what the library itself is given. */
export function placeholderFault(
  { hasNoHooks }: Library,
  url: readonly TracedPiece[],
): string | undefined {
  const path = textOf(url).replace(/\?(?!\.)[^]*|#[^]*/, "");
  const found = PLACEHOLDER.exec(path)?.[0];
  if (!found || url.some(({ mayBeUnused }) => mayBeUnused)) return undefined;
  if (!found.startsWith("$")) return hasNoHooks ? `nothing fills in "${found}"` : undefined;
  // A hook might fill it, but hardly where a variable of that very name is at hand.
  const name = /[\w$]+/.exec(found.slice(2))?.[0] ?? "";
  const literal = url.find(({ text }) => text.includes(found))?.literal;
  const isAtHand =
    name === "this" || !!ts.findAncestor(literal, (scope) => namesIn(scope).has(name));
  return hasNoHooks || isAtHand
    ? `"${found}" is not filled in, as the string is not in backticks`
    : undefined;
}
