import ts from "typescript";
import { folderOf } from "../../disk/paths.js";
import { type Tsconfig, filesOfTsconfig } from "../../disk/tsconfig.js";

type Host = ts.CompilerHost &
  Pick<ts.WatchCompilerHost<ts.BuilderProgram>, "useSourceOfProjectReferenceRedirect">;

/** A project with its full types, whose files are edited in memory. */
export class DraftProject {
  readonly #texts = new Map<string, string>();
  readonly #parsed = new Map<string, ts.SourceFile>();
  readonly #resolutions: ts.ModuleResolutionCache;
  #program: ts.Program | undefined;
  #isOutdated = true;

  constructor(private readonly config: Tsconfig) {
    const { path, options } = config;
    this.#resolutions = ts.createModuleResolutionCache(folderOf(path), (name) => name, options);
  }

  /** Each program needs its own, as it wraps the host's functions for good. */
  #newHost(): Host {
    const disk = ts.createCompilerHost(this.config.options);
    const host: Host = {
      ...disk,
      useSourceOfProjectReferenceRedirect: () => this.config.references.length > 0,
      fileExists: (fileName) => this.#texts.has(fileName) || disk.fileExists(fileName),
      getModuleResolutionCache: () => this.#resolutions,
      resolveModuleNameLiterals: (literals, from, reference, options, file) =>
        literals.map((literal) => {
          const own = reference?.commandLine.options ?? options;
          const mode = ts.getModeForUsageLocation(file, literal, own);
          const cache = this.#resolutions;
          return ts.resolveModuleName(literal.text, from, options, host, cache, reference, mode);
        }),
      getSourceFile: (fileName, languageVersion) => {
        const earlier = this.#parsed.get(fileName);
        const text = this.#texts.get(fileName) ?? earlier?.text ?? disk.readFile(fileName);
        if (text === undefined) return undefined;
        if (earlier?.text === text) return earlier;
        this.#parsed.set(fileName, ts.createSourceFile(fileName, text, languageVersion));
        return this.#parsed.get(fileName);
      },
    };
    return host;
  }

  /** The program with all edits so far. */
  get program(): ts.Program {
    if (!this.#program || this.#isOutdated) {
      const { path, options, references } = this.config;
      const created = [...this.#texts.keys()].filter((fileName) => !ts.sys.fileExists(fileName));
      this.#program = ts.createProgram({
        rootNames: [...filesOfTsconfig(path), ...created],
        options,
        projectReferences: references.map((path) => ({ path })),
        host: this.#newHost(),
        oldProgram: this.#program,
      });
      // The checker gives each node its parent.
      this.#program.getTypeChecker();
      this.#isOutdated = false;
    }
    return this.#program;
  }

  /** The new text of each file that was written to. */
  get edited(): ReadonlyMap<string, string> {
    return this.#texts;
  }

  read(fileName: string): string | undefined {
    return this.#texts.get(fileName) ?? this.#program?.getSourceFile(fileName)?.text;
  }

  write(fileName: string, text: string): void {
    if (this.read(fileName) === text) return;
    // An import that led nowhere may lead to a new file.
    if (!this.#parsed.has(fileName)) this.#resolutions.clear();
    this.#texts.set(fileName, text);
    this.#isOutdated = true;
  }
}
