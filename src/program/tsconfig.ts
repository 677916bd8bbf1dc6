import { dirname } from "node:path";
import ts from "typescript";

/** A tsconfig file, read without the parser. */
export interface Tsconfig {
  readonly path: string;
  readonly options: ts.CompilerOptions;
  readonly fileNames: readonly string[];
  /** The tsconfig files of the projects that it refers to. */
  readonly references: readonly string[];
  /** It and the files that it extends. */
  readonly sources: readonly string[];
  /** Whether it compiles for a browser framework. */
  readonly isForBrowser: boolean;
}

/**
 * Throws if the file is no JSON. A base that is not installed and options of
 * another TypeScript version do not keep routes from being read, and are let pass.
 */
export function readTsconfig(path: string, listsFiles = true): Tsconfig {
  const sources: string[] = [];
  const readFile = (file: string): string | undefined => {
    sources.push(file);
    return ts.sys.readFile(file);
  };
  const read = ts.readConfigFile(path, readFile);
  const { error } = read;
  const config = (read.config ?? {}) as object;
  if (error) {
    throw new Error(
      `${path} cannot be read: ${ts.flattenDiagnosticMessageText(error.messageText, " ")}`,
    );
  }
  const host = { ...ts.sys, readFile, ...(listsFiles ? {} : { readDirectory: () => [] }) };
  const { options, fileNames, projectReferences } = ts.parseJsonConfigFileContent(
    config,
    host,
    dirname(path),
    undefined,
    path,
  );
  return {
    path,
    options,
    fileNames,
    references: (projectReferences ?? []).map(ts.resolveProjectReferencePath),
    sources,
    isForBrowser:
      options.jsx !== undefined ||
      Object.keys(config).some((key) => /^(angular|vue)CompilerOptions$/.test(key)),
  };
}
