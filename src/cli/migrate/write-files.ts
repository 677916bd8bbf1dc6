import { randomUUID } from "node:crypto";
import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { baseName, folderOf, joinPath } from "../../disk/paths.js";
import { shortPath } from "../terminal.js";

export interface FileChange {
  readonly path: string;
  /** What the change was made from; absent for a new file. */
  readonly before: string | undefined;
  readonly after: string;
}

/** A change whose text waits in a file beside its target. */
interface Staged extends FileChange {
  readonly target: string;
  readonly temporary: string;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function plan(change: FileChange): Staged {
  const { path, before } = change;
  const now = statSync(path, { throwIfNoEntry: false }) && readFileSync(path, "utf8");
  if (now !== before) throw new Error(`${shortPath(path)} changed while the command ran`);
  if (before !== undefined) accessSync(path, constants.W_OK);
  const target = before === undefined ? path : realpathSync(path);
  const temporary = joinPath(
    folderOf(target),
    `.${baseName(target)}.${randomUUID().slice(0, 8)}.tmp`,
  );
  return { ...change, target, temporary };
}

function stage({ target, temporary, before }: Staged, text: string): void {
  writeFileSync(temporary, text, { flag: "wx" });
  if (before !== undefined) chmodSync(temporary, statSync(target).mode);
}

function undo(change: Staged): void {
  if (change.before === undefined) {
    rmSync(change.target);
    return;
  }
  stage(change, change.before);
  renameSync(change.temporary, change.target);
}

function replaceAll(changes: readonly FileChange[]): void {
  const staged: Staged[] = [];
  const done: Staged[] = [];
  try {
    staged.push(...changes.map(plan));
    for (const change of staged) stage(change, change.after);
    for (const change of staged) {
      renameSync(change.temporary, change.target);
      done.push(change);
    }
  } catch (error) {
    done.forEach(undo);
    for (const { temporary } of staged) if (existsSync(temporary)) rmSync(temporary);
    throw new Error(`No file was changed: ${(error as Error).message}.`, { cause: error });
  }
}

/**
 * Makes all of the changes, or throws and makes none. Each file is replaced by a rename, so not
 * even a killed process leaves half of one. List a file before those that import it.
 */
export function writeFiles(changes: readonly FileChange[]): void {
  // A signal that has a listener cannot stop synchronous work.
  const hold = (): void => undefined;
  for (const signal of SIGNALS) process.on(signal, hold);
  try {
    replaceAll(changes);
  } finally {
    for (const signal of SIGNALS) process.off(signal, hold);
  }
}
