import ts from "typescript";
import { cached } from "../collections/cached.js";
import { isFile } from "../disk/files.js";
import { readTsconfig } from "../disk/tsconfig.js";
import { Memory, type Search } from "./memory.js";

const projects = new WeakMap<ts.Program, Project>();
/** By tsconfig. */
const memories = new Map<
  string | undefined,
  { readonly options: string; readonly memory: Memory }
>();

/** The project that last used each memory. */
const users = new WeakMap<Memory, Project>();
const latestOf = (memory: Memory) => (): Project => users.get(memory) as Project;

export function isLibraryFile(file: ts.SourceFile): boolean {
  return file.fileName.includes("/node_modules/") || /\/lib(\.[\w.]+)?\.d\.ts$/.test(file.fileName);
}

const isSource = cached(
  (file: ts.SourceFile) =>
    !file.isDeclarationFile && !isLibraryFile(file) && !file.fileName.endsWith(".json"),
);

/** A file with `export *` can change where names lead without being on their way. */
function isBarrel(file: ts.SourceFile): boolean {
  return file.statements.some(
    (statement) => ts.isExportDeclaration(statement) && !statement.exportClause,
  );
}

/** One `ts.Program`, with the results that earlier programs of its project leave valid. */
export class Project {
  readonly checker: ts.TypeChecker;
  readonly options: ts.CompilerOptions;
  readonly configFile: string | undefined;
  /** The user's files that are new since the project's last program. */
  readonly newFiles: readonly ts.SourceFile[];
  /** For a result that outlives this program: whichever program is using it. */
  readonly latest: () => Project;
  readonly #memory: Memory;
  #files: readonly ts.SourceFile[] | undefined;

  private constructor(
    readonly program: ts.Program,
    memoryKey: string | undefined,
  ) {
    this.checker = program.getTypeChecker();
    this.options = program.getCompilerOptions();
    const { configFilePath, paths, moduleResolution, verbatimModuleSyntax } = this.options;
    this.configFile = typeof configFilePath === "string" ? configFilePath : undefined;

    const all = program.getSourceFiles();
    const options = JSON.stringify([paths, moduleResolution, verbatimModuleSyntax]);
    const key = memoryKey ?? this.configFile;
    const last = memories.get(key);
    const differences = last?.options === options ? last.memory.differences(all) : undefined;
    const keepsImports = differences?.every(
      ({ before, after }) => !isBarrel(before) && !isBarrel(after),
    );
    this.#memory = last && keepsImports ? last.memory : new Memory(all);
    this.#memory.update(all);
    this.latest = latestOf(this.#memory);
    this.newFiles = (differences?.map(({ after }) => after) ?? all).filter(isSource);
    memories.set(key, { options, memory: this.#memory });
  }

  /** Programs of one `memoryKey`, by default their tsconfig, follow one another and share results. */
  static of(program: ts.Program, memoryKey?: string): Project {
    const project = projects.get(program) ?? new Project(program, memoryKey);
    projects.set(program, project);
    return project;
  }

  /** The user's source files: no libraries and no declaration files. */
  get files(): readonly ts.SourceFile[] {
    return (this.#files ??= this.program.getSourceFiles().filter(isSource));
  }

  /** Notes that the result being worked out rests on the file that holds `node`. */
  dependOn(node: ts.Node): void {
    this.#memory.reading?.fileNames.add(node.getSourceFile().fileName);
  }

  /** Notes that the result being worked out could change with any file. */
  dependOnAll(): void {
    if (this.#memory.reading) this.#memory.reading.isVolatile = true;
  }

  /** Notes that the result being worked out rests on a search finding nothing new. */
  dependOnSearch(search: Search): void {
    const { reading } = this.#memory;
    if (reading) (reading.searches ??= new Set()).add(search);
  }

  recall<Value>(reader: unknown, key: object, read: () => Value): Value {
    users.set(this.#memory, this);
    this.#memory.update(this.program.getSourceFiles());
    return this.#memory.recall(reader, key, read);
  }
}

/**
 * Wraps a reader of a node so that it runs again only once a file that it read
 * has changed. Its result may hold syntax nodes, but no types, symbols or project.
 */
export function remembered<Key extends ts.Node, Value>(
  read: (project: Project, node: Key) => Value,
): (project: Project, node: Key) => Value {
  return (project, node) =>
    project.recall(read, node, () => {
      project.dependOn(node);
      return read(project, node);
    });
}

/** The same for a reader of the whole project. */
export function rememberedForProject<Value>(
  read: (project: Project) => Value,
): (project: Project) => Value {
  return (project) => project.recall(read, read, () => read(project));
}

/** The options as the tsconfig has them. In some modes the parser turns on the checks for unused names. */
export function declaredOptions({ configFile, options }: Project): ts.CompilerOptions {
  return configFile && isFile(configFile) ? readTsconfig(configFile).options : options;
}
