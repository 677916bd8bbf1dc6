// Results outlive the program that they were read from, until a file that they rest on changes.
import type ts from "typescript";

/** A search of one file, whose finding nothing a result may rest on. */
export type Search = (file: ts.SourceFile) => readonly unknown[];

interface Difference {
  readonly before: ts.SourceFile;
  readonly after: ts.SourceFile;
}

/** What a result rests on. */
interface Grounds {
  readonly fileNames: Set<string>;
  /** Searches of every file: a new find anywhere outdates the result. */
  searches?: Set<Search>;
  /** Whether any change at all outdates it. */
  isVolatile: boolean;
}

interface Memo extends Grounds {
  readonly value: unknown;
  /** The number of changes that it is known to have survived. */
  checkedAt: number;
}

/** The results for one set of files, whose texts may change. */
export class Memory {
  readonly #memos = new Map<unknown, WeakMap<object, Memo>>();
  /** The position of the file in each change so far. */
  readonly #changes: number[] = [];
  #reading: Grounds | undefined;

  constructor(private files: readonly ts.SourceFile[]) {}

  /** The files that differ from the last seen. Nothing if they are another set of files. */
  differences(files: readonly ts.SourceFile[]): Difference[] | undefined {
    if (files.length !== this.files.length) return undefined;
    const different: Difference[] = [];
    for (let position = 0; position < files.length; position++) {
      const before = this.files[position];
      const after = files[position];
      if (before === after) continue;
      if (!before || before.fileName !== after?.fileName) return undefined;
      different.push({ before, after });
    }
    return different;
  }

  /** Moves on to these versions of the files. */
  update(files: readonly ts.SourceFile[]): void {
    if (files === this.files) return;
    files.forEach(
      (file, position) => file === this.files[position] || this.#changes.push(position),
    );
    this.files = files;
  }

  /** What the result being worked out rests on, if one is. */
  get reading(): Grounds | undefined {
    return this.#reading;
  }

  recall<Value>(reader: unknown, key: object, read: () => Value): Value {
    let memos = this.#memos.get(reader);
    if (!memos) this.#memos.set(reader, (memos = new WeakMap()));
    let memo = memos.get(key);
    const outer = this.#reading;

    if (!memo || !this.#holds(memo)) {
      const grounds: Grounds = { fileNames: new Set(), isVolatile: false };
      this.#reading = grounds;
      try {
        memo = { value: read(), ...grounds, checkedAt: this.#changes.length };
      } finally {
        this.#reading = outer;
      }
      memos.set(key, memo);
    }

    if (outer) {
      for (const fileName of memo.fileNames) outer.fileNames.add(fileName);
      for (const search of memo.searches ?? []) (outer.searches ??= new Set()).add(search);
      outer.isVolatile ||= memo.isVolatile;
    }
    return memo.value as Value;
  }

  #holds(memo: Memo): boolean {
    for (; memo.checkedAt < this.#changes.length; memo.checkedAt++) {
      const file = this.files[this.#changes[memo.checkedAt] ?? -1];
      if (!file || memo.isVolatile || memo.fileNames.has(file.fileName)) return false;
      for (const search of memo.searches ?? []) if (search(file).length) return false;
    }
    return true;
  }
}
