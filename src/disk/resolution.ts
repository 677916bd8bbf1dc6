// Which of the user's own files an import names, as tsc or any bundler would have it.
import ts from "typescript";
import { isFile, isFolder, readText } from "./files.js";
import { kept } from "./freshness.js";
import { manifestIn, packageName, projectAround } from "./packages.js";
import { folderOf, foldersAbove, isBelow, joinPath } from "./paths.js";
import { readTsconfig } from "./tsconfig.js";
import { ownPackage, sourceOfEntry } from "./workspace.js";

const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json", "tsconfig.app.json", "tsconfig.base.json"];

/** What bundlers and Nuxt take for the source folder, often with no tsconfig to say so. */
const SOURCE_ALIAS = /^(?:@|~~?)\//;

/** Accepts no extension, `.js` for `.ts`, and a folder's index. */
export const LENIENT: ts.CompilerOptions = {
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  resolveJsonModule: false,
};

export function isInstalled(path: string): boolean {
  return /\/node_modules(\/|$)/.test(path);
}

/** Packages are known by name alone, so hiding them changes no result and saves most of the time. */
const HOST: ts.ModuleResolutionHost = {
  fileExists: (path) => !isInstalled(path) && isFile(path),
  directoryExists: (path) => !isInstalled(path) && isFolder(path),
  readFile: readText,
};

function resolveWith(
  options: ts.CompilerOptions,
  specifier: string,
  folder: string,
): string | undefined {
  const lenient = { ...options, ...LENIENT, allowJs: true };
  return ts.resolveModuleName(specifier, `${folder}/index.ts`, lenient, HOST).resolvedModule
    ?.resolvedFileName;
}

/** The files that a name may stand for, by the nearest config first. */
function* candidates(
  specifier: string,
  folder: string,
  tsconfig: string,
): Generator<string | undefined> {
  const under = (path: string): string | undefined =>
    isFile(path) ? resolveWith(readTsconfig(path).options, specifier, folder) : undefined;
  // Another package's files go by that package's `paths` first.
  if (isBelow(folderOf(tsconfig), `${folder}/`)) yield under(tsconfig);
  for (const above of foldersAbove(folder)) {
    for (const name of CONFIG_NAMES) yield under(joinPath(above, name));
    for (const root of SOURCE_ALIAS.test(specifier) && manifestIn(above)
      ? ["src", "app", ""]
      : []) {
      yield resolveWith({}, joinPath(above, root, specifier.replace(SOURCE_ALIAS, "")), folder);
    }
  }
  yield under(tsconfig);
  const name = packageName(specifier);
  const home = ownPackage(name, folder);
  yield home && sourceOfEntry(home, specifier.slice(name.length + 1));
  yield resolveWith({}, specifier, folder);
}

const resolveName = kept((specifier: string, folder: string, tsconfig: string) => {
  let built: string | undefined;
  // A library's tsconfig may map a sibling to its build, which has lost its values and decorators.
  for (const found of candidates(specifier, folder, tsconfig)) {
    if (found && !/\.d\.[cm]?ts$|\/dist\/.*js$/.test(found)) return found;
    built ??= found;
  }
  return built;
});

const resolvePath = kept((path: string) => resolveWith({}, path, folderOf(path)));

const projectOf = kept((folder: string) => projectAround(folder) ?? folder);

/** The user's own file that an import names. `tsconfig` is that of the program, where there is one. */
export function resolveImport(specifier: string, from: string, tsconfig = ""): string | undefined {
  const folder = folderOf(from);
  if (!/^\.\.?(\/|$)/.test(specifier)) return resolveName(specifier, projectOf(folder), tsconfig);
  return resolvePath(joinPath(folder, specifier.replace(/(^|\/)\.\.?$/, "$&/")));
}
