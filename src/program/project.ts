import ts from "typescript";
import { cached } from "./cached.js";

/** A result, and the files that it was read from. */
interface Memo {
  readonly value: unknown;
  readonly sources: ReadonlySet<ts.SourceFile>;
  /** Whether it holds for one program only, as it rests on something being absent. */
  readonly isVolatile: boolean;
  /** The last project for which the sources were found unchanged. */
  checkedFor: number;
}

interface Reading {
  readonly sources: Set<ts.SourceFile>;
  isVolatile: boolean;
}

/**
 * What decides where imports lead. While it stays the same, a result outlives
 * its program for as long as the files that it was read from do.
 */
interface Layout {
  readonly options: string;
  readonly fileNames: readonly string[];
  readonly barrels: readonly ts.SourceFile[];
  readonly memos: Map<unknown, WeakMap<object, Memo>>;
}

const projects = new WeakMap<ts.Program, Project>();
const layouts = new Map<string, Layout>();
let projectCount = 0;

export function isLibraryFile(file: ts.SourceFile): boolean {
  return file.fileName.includes("/node_modules/") || /\/lib(\.[\w.]+)?\.d\.ts$/.test(file.fileName);
}

const roleOf = cached((file: ts.SourceFile): "other" | "barrel" | "source" => {
  if (file.isDeclarationFile || isLibraryFile(file) || file.fileName.endsWith(".json"))
    return "other";
  const exportsAll = file.statements.some(
    (statement) => ts.isExportDeclaration(statement) && !statement.exportClause,
  );
  return exportsAll ? "barrel" : "source";
});

function sameItems<Item>(a: readonly Item[], b: readonly Item[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

/** One `ts.Program`, with the results that earlier programs of its project leave valid. */
export class Project {
  /** The user's source files: no libraries and no declaration files. */
  readonly files: readonly ts.SourceFile[];
  readonly checker: ts.TypeChecker;
  readonly options: ts.CompilerOptions;
  readonly configFile: string | undefined;
  readonly #id = ++projectCount;
  readonly #present: ReadonlySet<ts.SourceFile>;
  readonly #layout: Layout;
  #reading: Reading | undefined;

  private constructor(readonly program: ts.Program) {
    this.checker = program.getTypeChecker();
    this.options = program.getCompilerOptions();
    const { configFilePath } = this.options;
    this.configFile = typeof configFilePath === "string" ? configFilePath : undefined;

    const all = program.getSourceFiles();
    this.#present = new Set(all);
    this.files = all.filter((file) => roleOf(file) !== "other");

    const { paths, moduleResolution, verbatimModuleSyntax } = this.options;
    const layout: Layout = {
      options: JSON.stringify([paths, moduleResolution, verbatimModuleSyntax]),
      fileNames: all.map((file) => file.fileName),
      barrels: this.files.filter((file) => roleOf(file) === "barrel"),
      memos: new Map(),
    };
    const previous = layouts.get(this.configFile ?? "");
    const isUnchanged =
      previous?.options === layout.options &&
      sameItems(previous.fileNames, layout.fileNames) &&
      sameItems(previous.barrels, layout.barrels);
    this.#layout = isUnchanged ? previous : layout;
    layouts.set(this.configFile ?? "", this.#layout);
  }

  static of(program: ts.Program): Project {
    const project = projects.get(program) ?? new Project(program);
    projects.set(program, project);
    return project;
  }

  /** Notes that the result being worked out rests on the file that holds `node`. */
  dependOn(node: ts.Node): void {
    this.#reading?.sources.add(node.getSourceFile());
  }

  /** Notes that the result being worked out could change with any file. */
  dependOnAll(): void {
    if (this.#reading) this.#reading.isVolatile = true;
  }

  recall<Key extends ts.Node, Value>(
    compute: (project: Project, key: Key) => Value,
    key: Key,
  ): Value {
    const memos = this.#layout.memos.get(compute) ?? new WeakMap<object, Memo>();
    this.#layout.memos.set(compute, memos);
    let memo = memos.get(key);
    const outer = this.#reading;

    if (memo && this.#holds(memo)) {
      memo.checkedFor = this.#id;
    } else {
      const reading: Reading = { sources: new Set([key.getSourceFile()]), isVolatile: false };
      this.#reading = reading;
      try {
        memo = { value: compute(this, key), ...reading, checkedFor: this.#id };
      } finally {
        this.#reading = outer;
      }
      memos.set(key, memo);
    }

    if (outer) {
      for (const source of memo.sources) outer.sources.add(source);
      outer.isVolatile ||= memo.isVolatile;
    }
    return memo.value as Value;
  }

  #holds(memo: Memo): boolean {
    if (memo.checkedFor === this.#id) return true;
    if (memo.isVolatile) return false;
    for (const source of memo.sources) if (!this.#present.has(source)) return false;
    return true;
  }
}

/**
 * Wraps a reader so that it runs again only once a file that it read has
 * changed. Its result may hold syntax nodes, but no types or symbols.
 */
export function remembered<Key extends ts.Node, Value>(
  compute: (project: Project, key: Key) => Value,
): (project: Project, key: Key) => Value {
  return (project, key) => project.recall(compute, key);
}
