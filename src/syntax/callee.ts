import ts from "typescript";
import { lastName, unwrap } from "./nodes.js";

/** Whether a callee is spelt `name`, on any owner: `links.to` matches `this.links.to`. */
export function endsWithName(callee: ts.Expression, name: string): boolean {
  let node: ts.Expression | undefined = callee;
  for (const part of name.split(".").reverse()) {
    node &&= unwrap(node);
    if (!node || lastName(node) !== part) return false;
    node = ts.isPropertyAccessExpression(node) ? node.expression : undefined;
  }
  return true;
}

/** A search hint for calls whose callee ends in one of `names`, in any case. */
export function namePattern(names: readonly string[]): RegExp {
  const endings = names.map((name) => name.replace(/.*\./, "").replaceAll("$", "\\$"));
  return new RegExp(`(?:${endings.join("|")})\\s*[(<?/]`, "gi");
}
