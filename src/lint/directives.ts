import type { TSESLint } from "@typescript-eslint/utils";

const DIRECTIVE =
  /^\s*eslint-(disable(?:-next-line|-line)?|enable)(?:\s+([^]*?))??\s*(?:\s--+\s[^]*)?$/;

/**
 * Whether a comment turns the rule off at an offset. A fix for several problems must leave that
 * one out. The comments are read here, as ESLint shares its own reading only from 9.7 on.
 */
export function isDisabled(
  { id, sourceCode }: Readonly<TSESLint.RuleContext<string, readonly unknown[]>>,
  offset: number,
): boolean {
  if (!sourceCode.text.includes("eslint-disable")) return false;
  const { line } = sourceCode.getLocFromIndex(offset);
  let isOff = false;
  for (const { value, loc, range } of sourceCode.getAllComments()) {
    const [, type, list] = DIRECTIVE.exec(value) ?? [];
    const names = list?.split(",").map((name) => name.trim().replace(/["']/g, ""));
    if (!type || (list && !names?.includes(id))) continue;
    if (!type.endsWith("line")) {
      if (range[0] < offset) isOff = type === "disable";
    } else if (loc.end.line === (type === "disable-line" ? line : line - 1)) {
      return true;
    }
  }
  return isOff;
}
