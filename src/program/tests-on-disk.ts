// A project's tests are often left out of its tsconfig, and a fix must not break them all the same.
import { dirname } from "node:path";
import ts from "typescript";
import { cached } from "./cached.js";
import { textOnDisk } from "./disk.js";
import { reachableFiles } from "./imports.js";
import type { Project } from "./project.js";

export interface TestFile {
  readonly fileName: string;
  readonly text: string;
  /** Whether it may load one of the program's files. */
  readonly loads: (fileName: string) => boolean;
}

const EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".mjs", ".cjs"];
const INCLUDED = [
  "**/*.spec.*",
  "**/*.test.*",
  "**/*-spec.*",
  "**/__tests__/**/*",
  "**/test/**/*",
  "**/tests/**/*",
  "**/e2e/**/*",
];
const EXCLUDED = ["**/node_modules", "dist", "build", "out", "coverage"];

/** How long a listing is trusted. `--fix` and an editor make a new program for each edit. */
const LISTING_MS = 5000;

interface Listed {
  readonly fileName: string;
  readonly text: string;
  readonly imports: readonly string[];
}

const listings = new Map<string, { readonly time: number; readonly tests: readonly Listed[] }>();

function list({ options, configFile }: Project, directory: string): readonly Listed[] {
  const last = listings.get(configFile ?? directory);
  if (last && Date.now() - last.time < LISTING_MS) return last.tests;
  const known = new Map(last?.tests.map((test) => [test.fileName, test]));
  const tests = ts.sys.readDirectory(directory, EXTENSIONS, EXCLUDED, INCLUDED).map((fileName) => {
    const text = textOnDisk(fileName) ?? "";
    const earlier = known.get(fileName);
    if (earlier?.text === text) return earlier;
    const imports = ts
      .preProcessFile(text, true, true)
      .importedFiles.filter((imported) => !imported.fileName.startsWith("@nestjs/"))
      .flatMap(
        (imported) =>
          ts.resolveModuleName(imported.fileName, fileName, options, ts.sys).resolvedModule
            ?.resolvedFileName ?? [],
      );
    return { fileName, text, imports };
  });
  listings.set(configFile ?? directory, { time: Date.now(), tests });
  return tests;
}

/** The tests and their support files below the tsconfig's folder, whether or not it includes them. */
export const testsOnDisk = cached((project: Project): readonly TestFile[] => {
  const { program, configFile } = project;
  const directory = configFile ? dirname(configFile) : program.getCurrentDirectory();
  return list(project, directory).map(({ fileName, text, imports }) => {
    const files = imports.flatMap((name) => program.getSourceFile(name) ?? []);
    return {
      fileName,
      text,
      loads: (name) =>
        files.some((file) => !file.isDeclarationFile && reachableFiles(project, file).has(name)),
    };
  });
});
