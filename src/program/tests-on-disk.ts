// A project's tests are often left out of its tsconfig, and a fix must not break them all the same.
import ts from "typescript";
import { cached } from "../collections/cached.js";
import { filesBelow, isOutputFolder, readText } from "../disk/files.js";
import { kept } from "../disk/freshness.js";
import { folderOf, relativePath } from "../disk/paths.js";
import { resolveImport } from "../disk/resolution.js";
import { looksLikeTest } from "../disk/test-files.js";
import { reachableFiles } from "./imports.js";
import type { Project } from "./project.js";

export interface TestFile {
  readonly fileName: string;
  readonly text: string;
  /** Whether it may load one of the program's files. */
  readonly loads: (fileName: string) => boolean;
}

const importsOf = kept((fileName: string, tsconfig: string): readonly string[] =>
  ts
    .preProcessFile(readText(fileName) ?? "", true, true)
    .importedFiles.flatMap(
      (imported) => resolveImport(imported.fileName, fileName, tsconfig) ?? [],
    ),
);

const testsBelow = kept((folder: string, tsconfig: string) =>
  filesBelow(folder, (entry) => !isOutputFolder(entry))
    .filter((file) => /\.[cm]?[jt]sx?$/.test(file) && looksLikeTest(relativePath(folder, file)))
    .map((fileName) => ({
      fileName,
      text: readText(fileName) ?? "",
      imports: importsOf(fileName, tsconfig),
    })),
);

/** The tests and their support files below the tsconfig's folder, whether or not it includes them. */
export const testsOnDisk = cached((project: Project): readonly TestFile[] => {
  const { program, configFile } = project;
  const directory = configFile ? folderOf(configFile) : program.getCurrentDirectory();
  return testsBelow(directory, configFile ?? "").map(({ fileName, text, imports }) => {
    const files = imports.flatMap((name) => program.getSourceFile(name) ?? []);
    return {
      fileName,
      text,
      loads: (name) =>
        files.some((file) => !file.isDeclarationFile && reachableFiles(project, file).has(name)),
    };
  });
});
