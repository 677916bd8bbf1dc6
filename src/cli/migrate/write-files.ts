import { randomUUID } from "node:crypto";
import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  existsSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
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

function stage({ temporary }: Staged, text: string): void {
  writeFileSync(temporary, text, { flag: "wx" });
}

/** Gives the waiting file its target's owner and mode, and says whether it can take its place. */
function canReplace({ target, temporary }: Staged): boolean {
  const { nlink, uid, gid, mode } = statSync(target);
  try {
    chownSync(temporary, uid, gid);
  } catch {
    // Only root may give a file away.
    return false;
  }
  chmodSync(temporary, mode);
  return nlink === 1;
}

function commit(change: Staged): void {
  const { target, temporary, before } = change;
  if (before === undefined || canReplace(change)) {
    renameSync(temporary, target);
    return;
  }
  // Writing over the old text first, and cutting it after, needs no new room but for what it gains.
  const bytes = readFileSync(temporary);
  rmSync(temporary);
  writeFileSync(target, bytes, { flag: "r+" });
  truncateSync(target, bytes.length);
}

function undo(change: Staged): void {
  if (change.before === undefined) {
    rmSync(change.target, { force: true });
    return;
  }
  if (readFileSync(change.target, "utf8") === change.before) return;
  stage(change, change.before);
  commit(change);
}

function replaceAll(changes: readonly FileChange[]): void {
  const staged: Staged[] = [];
  const begun: Staged[] = [];
  try {
    staged.push(...changes.map(plan));
    for (const change of staged) stage(change, change.after);
    for (const change of staged) {
      // A write in place may fail halfway.
      begun.push(change);
      commit(change);
    }
  } catch (error) {
    for (const { temporary } of staged) if (existsSync(temporary)) rmSync(temporary);
    begun.forEach(undo);
    throw new Error(`No file was changed: ${(error as Error).message}.`, { cause: error });
  }
}

/**
 * Makes all of the changes, or throws and makes none. Each file is replaced by a rename, so not
 * even a killed process leaves half of one, unless that would cut a hard link or change its owner.
 * List a file before those that import it.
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
