// What is read from disk is kept until the disk is seen to differ. An editor lints for hours.

/** Between two looks, this long passes for each path, so that looking stays a small share of a run. */
const REST_PER_PATH_MS = { editor: 0.25, batch: 2.5 };
/** A result that rests on up to this many paths is looked at again on each edit, without that rest. */
const FEW_PATHS = 1500;
/** One that rests on no more than this is looked at each time. */
const HANDFUL = 8;

type Check = () => boolean;

const lintedFiles = new Set<string>();
let lint = { isEdit: false };
let hasEdits = false;
let isFrozen = false;
/** What the result that is being worked out rests on. */
let grounds: Set<Check> | undefined;

/** Says that no file will change from now on, as in one run of the command. */
export function freezeDisk(): void {
  isFrozen = true;
}

export function isDiskFrozen(): boolean {
  return isFrozen;
}

/** Starts the lint of a file. One that is linted a second time is being edited. */
export function beginLint(fileName: string): void {
  lint = { isEdit: lintedFiles.has(fileName) };
  hasEdits ||= lint.isEdit;
  lintedFiles.add(fileName);
}

/** Whether this process has seen an edit, and so may outlive what it has read. */
export function isLongLived(): boolean {
  return hasEdits && !isFrozen;
}

/** Makes the result that is being worked out rest on `look` giving what it gives now. */
export function watch(look: () => unknown): void {
  if (!grounds) return;
  const seen = look();
  grounds.add(() => look() === seen);
}

function allOf(checks: ReadonlySet<Check>): Check {
  let [sweptAt, sweptIn, holds] = [performance.now(), lint, true];
  return () => {
    const isDue =
      performance.now() - sweptAt >=
        (checks.size - HANDFUL) * REST_PER_PATH_MS[hasEdits ? "editor" : "batch"] ||
      (lint.isEdit && lint !== sweptIn && checks.size <= FEW_PATHS);
    if (!holds || !isDue) return holds;
    for (const check of checks) holds &&= check();
    [sweptAt, sweptIn] = [performance.now(), lint];
    return holds;
  };
}

/** Wraps a reader of the disk, so that it runs again only once something that it read has changed. */
export function kept<Keys extends string[], Value>(
  read: (...keys: Keys) => Value,
): (...keys: Keys) => Value {
  const known = new Map<string, { readonly value: Value; readonly holds: Check | undefined }>();
  return (...keys) => {
    const key = keys.join("\0");
    let entry = known.get(key);
    if (!entry || entry.holds?.() === false) {
      const outer = grounds;
      const own = (grounds = isFrozen ? undefined : new Set());
      try {
        known.set(key, (entry = { value: read(...keys), holds: own && allOf(own) }));
      } catch (error) {
        // Whoever catches it rests on its cause.
        if (own) outer?.add(allOf(own));
        throw error;
      } finally {
        grounds = outer;
      }
    }
    if (entry.holds) grounds?.add(entry.holds);
    return entry.value;
  };
}
