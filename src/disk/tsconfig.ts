import ts from "typescript";
import { isFile, readText } from "./files.js";
import { kept } from "./freshness.js";
import { matchFiles } from "./globs.js";
import { installedPackage } from "./packages.js";
import { folderOf } from "./paths.js";
import { workspacePackages } from "./workspace.js";

/** A tsconfig file, read without the parser. */
export interface Tsconfig {
  readonly path: string;
  readonly options: ts.CompilerOptions;
  /** The tsconfig files of the projects that it refers to. */
  readonly references: readonly string[];
  /** Whether it compiles for a browser framework. */
  readonly isForBrowser: boolean;
  /** What it extends, if that is not found. */
  readonly missingBase: string | undefined;
  /** Why it cannot be used, as a clause. */
  readonly fault: string | undefined;
}

const [FILE_NOT_FOUND, CANNOT_READ_FILE] = [6053, 5083];

/** Where a file of a workspace's package is, if the workspace has not been installed. */
function uninstalled(file: string, home: string): string {
  const [, name = "", rest = ""] = /\/node_modules\/((?:@[^/]+\/)?[^/]+)(.*)$/.exec(file) ?? [];
  const folder =
    name && !installedPackage(name, home) ? workspacePackages(home).get(name) : undefined;
  return folder ? folder + rest : file;
}

function parse(
  path: string,
  readDirectory: ts.ParseConfigHost["readDirectory"],
): ts.ParsedCommandLine & { readonly syntaxError?: ts.Diagnostic | undefined } {
  const json: { config?: unknown; error?: ts.Diagnostic } = ts.parseConfigFileTextToJson(
    path,
    readText(path) ?? "",
  );
  const { config = {}, error } = json;
  const home = folderOf(path);
  const host = {
    useCaseSensitiveFileNames: ts.sys.useCaseSensitiveFileNames,
    readFile: (file: string) => readText(uninstalled(file, home)),
    fileExists: (file: string) => isFile(uninstalled(file, home)),
    realpath: (file: string) => uninstalled(file, home),
    readDirectory,
  };
  return {
    ...ts.parseJsonConfigFileContent(config, host, home, undefined, path),
    syntaxError: error,
  };
}

/** A pattern of `paths` that is given something other than a list of paths, on which TypeScript would crash. */
function faultyPattern({ paths = {} }: ts.CompilerOptions): string | undefined {
  const isList = (targets: unknown): boolean =>
    Array.isArray(targets) && targets.every((target) => typeof target === "string");
  return Object.keys(paths).find((pattern) => !isList(paths[pattern]));
}

/** A file that is not there has the defaults. Options of another TypeScript version are let pass. */
export const readTsconfig = kept((path: string): Tsconfig => {
  const { options, projectReferences = [], errors, syntaxError, ...parsed } = parse(path, () => []);
  const messageOf = ({ messageText }: ts.Diagnostic): string =>
    ts.flattenDiagnosticMessageText(messageText, " ");
  const missing = errors.find(({ code }) => code === FILE_NOT_FOUND || code === CANNOT_READ_FILE);
  const pattern = faultyPattern(options);
  const pathsFault =
    pattern === undefined ? undefined : `"paths" must give "${pattern}" an array of strings.`;
  return {
    path,
    options: pathsFault ? { ...options, paths: {} } : options,
    references: projectReferences.map(ts.resolveProjectReferencePath),
    isForBrowser:
      options.jsx !== undefined ||
      Object.keys(parsed.raw as object).some((key) => /^(angular|vue)CompilerOptions$/.test(key)),
    missingBase: missing && /'(.*)'/.exec(messageOf(missing))?.[1],
    fault: syntaxError ? messageOf(syntaxError) : pathsFault,
  };
});

/** The files that a tsconfig lists. */
export const filesOfTsconfig = kept(
  (path: string): readonly string[] => parse(path, matchFiles).fileNames,
);
