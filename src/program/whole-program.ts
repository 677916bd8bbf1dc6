// The parser's program is not always all that the rules need to see. It may
// hold one file only, or referenced projects' declarations without their
// decorators, or outdated files. These are mended in a program of our own that
// shares every other file with the parser's.
import ts from "typescript";
import { cached } from "../collections/cached.js";
import { readText } from "../disk/files.js";
import type { Changes } from "./outdated-files.js";

const wholePrograms = new Map<unknown, WeakRef<ts.Program>>();
const lastRebuilt = new Map<unknown, WeakRef<ts.Program>>();

export function rebuild(base: ts.Program, changes: Changes): ts.Program {
  const options = base.getCompilerOptions();
  const previous = lastRebuilt.get(options.configFilePath)?.deref();
  const isDeleted = (fileName: string): boolean =>
    changes.has(fileName) && changes.get(fileName) === undefined;
  const host: ts.CompilerHost &
    Pick<ts.WatchCompilerHost<ts.BuilderProgram>, "useSourceOfProjectReferenceRedirect"> = {
    ...ts.createCompilerHost(options),
    useSourceOfProjectReferenceRedirect: () => true,
    getSourceFile(fileName, languageVersion) {
      const shared = changes.has(fileName) ? undefined : base.getSourceFile(fileName);
      // Asked for a referenced project's source, a program answers with its declaration file.
      if (shared?.fileName === fileName) return shared;
      const text = changes.has(fileName) ? changes.get(fileName) : readText(fileName);
      const earlier = previous?.getSourceFile(fileName);
      if (text === undefined) return undefined;
      return earlier?.text === text
        ? earlier
        : ts.createSourceFile(fileName, text, languageVersion, true);
    },
  };
  const rootNames = [...new Set([...base.getRootFileNames(), ...changes.keys()])].filter(
    (fileName) => !isDeleted(fileName),
  );
  const program = ts.createProgram({
    rootNames,
    options,
    host,
    projectReferences: base.getProjectReferences(),
  });
  lastRebuilt.set(options.configFilePath, new WeakRef(program));
  return program;
}

function referencedSources(
  references: ReturnType<ts.Program["getResolvedProjectReferences"]>,
): string[] {
  return (references ?? []).flatMap((reference) => reference?.commandLine.fileNames ?? []);
}

const withReferencedSources = cached((program: ts.Program): ts.Program => {
  const sources = referencedSources(program.getResolvedProjectReferences());
  const seesSources = sources.some(
    (fileName) =>
      !fileName.endsWith(".d.ts") && program.getSourceFile(fileName)?.fileName === fileName,
  );
  return !sources.length || seesSources ? program : rebuild(program, new Map());
});

/** Keeps a program in mind for a later one-file parse of one of its files. */
export function noteProgram(program: ts.Program): void {
  const { noResolve, configFilePath } = program.getCompilerOptions();
  if (!noResolve && wholePrograms.get(configFilePath)?.deref() !== program) {
    wholePrograms.set(configFilePath, new WeakRef(program));
  }
}

/**
 * The whole program around `file`. With `CI=true` and `parserOptions.project`,
 * a file's second parse comes in a program of its own.
 */
export function wholeProgram(program: ts.Program, file: ts.SourceFile): ts.Program | undefined {
  if (!program.getCompilerOptions().noResolve) return withReferencedSources(program);
  const holders = [...wholePrograms.values()]
    .flatMap((reference) => reference.deref() ?? [])
    .filter((whole) => whole.getSourceFile(file.fileName));
  const base =
    holders.find((whole) => whole.getRootFileNames().includes(file.fileName)) ?? holders[0];
  if (!base) return undefined;
  return base.getSourceFile(file.fileName)?.text === file.text
    ? withReferencedSources(base)
    : rebuild(base, new Map([[file.fileName, file.text]]));
}
