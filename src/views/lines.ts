import type { Range } from "../calls/template-call.js";
import { indexFrom } from "./reading/template.js";

/** Lines count from 1, and columns from 0. */
export type Location = Record<"start" | "end", { line: number; column: number }>;

/** The offset at which each line of a text starts. */
export function linesOf(text: string): { readonly start: number }[] {
  const lines = [{ start: 0 }];
  for (const { 0: ending, index } of text.matchAll(/\r\n?|\n/g)) {
    lines.push({ start: index + ending.length });
  }
  return lines;
}

/** Finds the lines and columns of ranges in a text. */
export function locatorOf(text: string): (range: Range) => Location {
  let lines: ReturnType<typeof linesOf> | undefined;
  const positionOf = (offset: number): Location["start"] => {
    lines ??= linesOf(text);
    const line = indexFrom(lines, offset + 1);
    return { line, column: offset - (lines[line - 1]?.start ?? 0) };
  };
  return ([start, end]) => ({ start: positionOf(start), end: positionOf(end) });
}
