import ts from "typescript";
import { isFile, readText, watchPath } from "./files.js";
import { kept } from "./freshness.js";
import { folderOf, foldersAbove, isBelow } from "./paths.js";

/** A tsconfig file, read without the parser. */
export interface Tsconfig {
  readonly path: string;
  readonly options: ts.CompilerOptions;
  /** The tsconfig files of the projects that it refers to. */
  readonly references: readonly string[];
  /** Whether it compiles for a browser framework. */
  readonly isForBrowser: boolean;
  /** Why it says nothing, if it is no JSON. */
  readonly fault: string | undefined;
}

function parse(
  path: string,
  readDirectory: ts.ParseConfigHost["readDirectory"],
): ts.ParsedCommandLine {
  const { config = {}, error } = ts.parseConfigFileTextToJson(path, readText(path) ?? "") as {
    config?: unknown;
    error?: ts.Diagnostic;
  };
  const host = { ...ts.sys, readFile: readText, fileExists: isFile, readDirectory };
  const parsed = ts.parseJsonConfigFileContent(config, host, folderOf(path), undefined, path);
  return { ...parsed, errors: error ? [error] : [] };
}

/** A base that is not installed, and options of another TypeScript version, are let pass. */
export const readTsconfig = kept((path: string): Tsconfig => {
  const {
    options,
    projectReferences = [],
    errors: [error],
    ...parsed
  } = parse(path, () => []);
  return {
    path,
    options,
    references: projectReferences.map(ts.resolveProjectReferencePath),
    isForBrowser:
      options.jsx !== undefined ||
      Object.keys(parsed.raw as object).some((key) => /^(angular|vue)CompilerOptions$/.test(key)),
    fault: error && ts.flattenDiagnosticMessageText(error.messageText, " "),
  };
});

/** The files below a folder that match globs. It rests on the folders that they are in. */
export const matchFiles: ts.ParseConfigHost["readDirectory"] = (root, ...patterns) => {
  const found = ts.sys.readDirectory(root, ...patterns);
  const folders = [...new Set(found.map(folderOf))].flatMap((folder) =>
    foldersAbove(folder).filter((above) => above === folder || isBelow(root, above)),
  );
  for (const folder of new Set([root, ...folders])) watchPath(folder);
  return found;
};

/** The files that a tsconfig lists. */
export const filesOfTsconfig = kept(
  (path: string): readonly string[] => parse(path, matchFiles).fileNames,
);
