import { statSync } from "node:fs";
import ts from "typescript";

/** Between two sweeps of the disk, this long passes for each path, so that sweeping stays a small share of a run. */
const REST_PER_PATH_MS = 0.25;
/** Up to this many paths are swept on each edit, without that rest. */
const FEW_PATHS = 1500;

function stampOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats && [stats.mtimeMs, stats.ctimeMs, stats.size].join();
  } catch {
    return undefined;
  }
}

/** The files and folders that a result was read from, as they were then. */
export class Snapshot {
  readonly #stamps = new Map<string, string | undefined>();
  readonly #texts = new Map<string, string | undefined>();
  readonly #askers = new Set<string>();
  #sweptAt = performance.now();

  /** Notes a path, which need not exist. A folder changes when it gains or loses an entry. */
  watch(path: string): void {
    if (!this.#stamps.has(path)) this.#stamps.set(path, stampOf(path));
  }

  /** Reads and watches a file. */
  readonly read = (path: string): string | undefined => {
    this.watch(path);
    if (!this.#texts.has(path)) this.#texts.set(path, ts.sys.readFile(path));
    return this.#texts.get(path);
  };

  /** Whether the disk is seen to differ. A file that asks a second time is being edited. */
  isOutdated(asker: string): boolean {
    const { size } = this.#stamps;
    const isDue =
      performance.now() - this.#sweptAt > size * REST_PER_PATH_MS ||
      (this.#askers.has(asker) && size <= FEW_PATHS);
    this.#askers.add(asker);
    if (!isDue) return false;
    for (const [path, stamp] of this.#stamps) if (stampOf(path) !== stamp) return true;
    this.#sweptAt = performance.now();
    return false;
  }
}
