import type ts from "typescript";
import { relativePath } from "../disk/paths.js";

const ERASE_LINE = "\r\u001B[K";

let showsProgress = false;

function endProgress(): void {
  if (showsProgress) process.stderr.write(ERASE_LINE);
  showsProgress = false;
}

/** Shows what is going on, on one line of a terminal, until anything else is written. */
export function progress(text: string): void {
  const { isTTY, columns } = process.stderr;
  if (!isTTY || process.env.TERM === "dumb") return;
  process.stderr.write(ERASE_LINE + text.slice(0, (columns || 80) - 1));
  showsProgress = true;
}

/** Writes the command's result. */
export function print(text: string): void {
  endProgress();
  process.stdout.write(`${text}\n`);
}

/** Writes what is said about the result, so that the result can be piped. */
export function tell(text: string): void {
  endProgress();
  process.stderr.write(`${text}\n`);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Lines under a heading, or nothing if there are none. */
export function section(heading: string, lines: readonly string[]): string[] {
  return lines.length ? [heading, ...lines.map((line) => `  ${line}`)] : [];
}

/** A file's path from the current folder. */
export function shortPath(path: string): string {
  return relativePath(process.cwd(), path) || ".";
}

export function placeOf(node: ts.Node): { readonly file: string; readonly line: number } {
  const source = node.getSourceFile();
  const { line } = source.getLineAndCharacterOfPosition(node.getStart());
  return { file: shortPath(source.fileName), line: line + 1 };
}
