// A program of the user's own sources, made without the parser. Packages are known by
// name alone, so hiding node_modules changes no route and saves most of the time.
import { dirname, join } from "node:path";
import ts from "typescript";
import { runtimeEntry } from "./origin.js";
import { type Tsconfig, readTsconfig } from "./tsconfig.js";
import { foldersAbove, linkedPackage, sourceOfEntry, workspacePackages } from "./workspace.js";

const PACKAGE_SPECIFIER = /^((?:@[^/]+\/)?[^./][^/]*)\/?(.*)$/;

function isInstalled(path: string): boolean {
  return /\/node_modules(\/|$)/.test(path);
}

/** Options under which any style of import resolves, and no types are loaded beyond the language's. */
function lenient(options: ts.CompilerOptions): ts.CompilerOptions {
  return {
    ...options,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: [],
    lib: ["lib.es2022.d.ts"],
    libReplacement: false,
    noLib: false,
    noResolve: false,
    importHelpers: false,
    resolveJsonModule: false,
  };
}

function memoized<Value>(compute: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

type Resolver = (specifier: string, from: string) => ts.ResolvedModuleFull | undefined;

function resolverFor(config: Tsconfig): Resolver {
  const host: ts.ModuleResolutionHost = {
    fileExists: memoized((path) => !isInstalled(path) && ts.sys.fileExists(path)),
    directoryExists: memoized((path) => !isInstalled(path) && ts.sys.directoryExists(path)),
    readFile: (path) => ts.sys.readFile(path),
  };
  const resolverUnder = memoized((path): Resolver => {
    const options = lenient((path === config.path ? config : readTsconfig(path, false)).options);
    const cache = ts.createModuleResolutionCache(dirname(path), (name) => name, options);
    return (specifier, from) =>
      ts.resolveModuleName(specifier, from, options, host, cache).resolvedModule;
  });
  const home = dirname(config.path);
  const workspace = memoized(workspacePackages);
  const nearestConfig = memoized((folder) =>
    foldersAbove(folder)
      .map((above) => join(above, "tsconfig.json"))
      .find((path) => host.fileExists(path)),
  );

  const inPackage = memoized((specifier): ts.ResolvedModuleFull | undefined => {
    const [, name, subpath = ""] = PACKAGE_SPECIFIER.exec(specifier) ?? [];
    const folder = name && (workspace(home).get(name) ?? linkedPackage(name, home));
    const source = folder && sourceOfEntry(folder, subpath);
    return source
      ? { resolvedFileName: source.replaceAll("\\", "/"), extension: ts.Extension.Ts }
      : undefined;
  });

  return (specifier, from) => {
    if (/^(@nestjs\/|node:)/.test(specifier)) return undefined;
    // A helper is recognised by its type, so our runtime's declarations stay in sight.
    if (runtimeEntry(specifier) || isInstalled(from)) {
      return isInstalled(from) && !specifier.startsWith(".")
        ? undefined
        : ts.resolveModuleName(specifier, from, lenient({}), ts.sys).resolvedModule;
    }
    // Another package's files go by that package's `paths`.
    const theirs = from.startsWith(`${home}/`) ? undefined : nearestConfig(dirname(from));
    const found =
      (theirs ? resolverUnder(theirs)(specifier, from) : undefined) ??
      resolverUnder(config.path)(specifier, from);
    const isSource = found && /^\.[cm]?tsx?$/.test(found.extension);
    return isSource ? found : (inPackage(specifier) ?? found);
  };
}

/** The program of `rootNames` and all the user's files that they import. It shares unchanged files with `last`. */
export function sourceProgram(
  config: Tsconfig,
  rootNames: readonly string[],
  read: (fileName: string) => string | undefined,
  last?: ts.Program,
): ts.Program {
  const options = lenient(config.options);
  const resolve = resolverFor(config);
  const host: ts.CompilerHost = {
    ...ts.createCompilerHost(options),
    // TypeScript has this from 5.3 on.
    jsDocParsingMode: (ts as Partial<typeof ts>).JSDocParsingMode?.ParseNone,
    resolveModuleNameLiterals: (literals, from) =>
      literals.map(({ text }) => ({ resolvedModule: resolve(text, from) })),
    resolveTypeReferenceDirectiveReferences: (references) =>
      references.map(() => ({ resolvedTypeReferenceDirective: undefined })),
    getSourceFile(fileName, languageVersion) {
      const text = read(fileName);
      if (text === undefined) return undefined;
      const earlier = last?.getSourceFile(fileName);
      return earlier?.text === text
        ? earlier
        : ts.createSourceFile(fileName, text, languageVersion);
    },
  };
  return ts.createProgram({ rootNames, options, host });
}
