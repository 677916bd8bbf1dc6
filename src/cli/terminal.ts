import { relativePath } from "../disk/paths.js";

const ERASE_LINE = "\r\u001B[K";

let showsProgress = false;
let step = "Starting";

export function lastStep(): string {
  return step;
}

function endProgress(): void {
  if (showsProgress) process.stderr.write(ERASE_LINE);
  showsProgress = false;
}

/** Shows what is going on, on one line of a terminal, until anything else is written. */
export function progress(text: string): void {
  step = text;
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

/** A user's text without the control characters that could start a line or steer a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) =>
    JSON.stringify(character).slice(1, -1).replace(character, "\uFFFD"),
  );
}

/** Rows with their cells under one another. A long cell pushes only its own row. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const MAX_WIDTH = 70;
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((width, row) => Math.max(width, Math.min(row[column]?.length ?? 0, MAX_WIDTH)), 0),
  );
  return rows.map((row) =>
    row
      .map((cell, column) => printable(cell).padEnd(widths[column] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}
