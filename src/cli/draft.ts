import ts from "typescript";
import type { Tsconfig } from "../program/tsconfig.js";

/** A project with its full types, whose files are edited in memory. */
export class Draft {
  readonly #texts = new Map<string, string>();
  readonly #host: ts.CompilerHost;
  #program: ts.Program | undefined;
  #isOutdated = true;

  constructor(private readonly config: Tsconfig) {
    const host = ts.createCompilerHost(config.options);
    const readFile = (fileName: string): string | undefined =>
      this.#texts.get(fileName) ?? host.readFile(fileName);
    const parsed = new Map<string, ts.SourceFile>();
    const overrides: Partial<ts.CompilerHost> &
      Pick<ts.WatchCompilerHost<ts.BuilderProgram>, "useSourceOfProjectReferenceRedirect"> = {
      readFile,
      fileExists: (fileName) => this.#texts.has(fileName) || host.fileExists(fileName),
      useSourceOfProjectReferenceRedirect: () => true,
      getSourceFile: (fileName, languageVersion) => {
        const earlier = parsed.get(fileName);
        const text = this.#texts.get(fileName) ?? earlier?.text ?? host.readFile(fileName);
        if (text === undefined) return undefined;
        if (earlier?.text === text) return earlier;
        parsed.set(fileName, ts.createSourceFile(fileName, text, languageVersion));
        return parsed.get(fileName);
      },
    };
    this.#host = { ...host, ...overrides };
  }

  /** The program with all edits so far. */
  get program(): ts.Program {
    if (!this.#program || this.#isOutdated) {
      const { fileNames, options, references } = this.config;
      const created = [...this.#texts.keys()].filter((fileName) => !ts.sys.fileExists(fileName));
      this.#program = ts.createProgram({
        rootNames: [...fileNames, ...created],
        options,
        projectReferences: references.map((path) => ({ path })),
        host: this.#host,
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
    this.#texts.set(fileName, text);
    this.#isOutdated = true;
  }
}
