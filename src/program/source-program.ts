// A program of the user's own sources, made without the parser and without the types of packages.
import ts from "typescript";
import { readText } from "../disk/files.js";
import { LENIENT, isInstalled, resolveImport } from "../disk/resolution.js";
import type { Tsconfig } from "../disk/tsconfig.js";
import { treeOf } from "../syntax/script-trees.js";
import { runtimeEntry } from "./origin.js";

/** Options under which any style of import resolves, and no types are loaded beyond the language's. */
function lenient(options: ts.CompilerOptions): ts.CompilerOptions {
  return {
    ...options,
    ...LENIENT,
    types: [],
    lib: ["lib.es2022.d.ts"],
    libReplacement: false,
    noLib: false,
    noResolve: false,
    importHelpers: false,
  };
}

function resolveFor(
  { path }: Tsconfig,
  specifier: string,
  from: string,
): ts.ResolvedModuleFull | undefined {
  if (/^(@nestjs\/|node:)/.test(specifier)) return undefined;
  // A helper is recognised by its type, so our runtime's declarations stay in sight.
  if (runtimeEntry(specifier) || isInstalled(from)) {
    return isInstalled(from) && !specifier.startsWith(".")
      ? undefined
      : ts.resolveModuleName(specifier, from, LENIENT, ts.sys).resolvedModule;
  }
  const resolvedFileName = resolveImport(specifier, from, path);
  const extension = /(\.d)?\.\w+$/.exec(resolvedFileName ?? "")?.[0];
  return resolvedFileName && extension ? { resolvedFileName, extension } : undefined;
}

/** The program of `rootNames` and all the user's files that they import. */
export function sourceProgram(config: Tsconfig, rootNames: readonly string[]): ts.Program {
  const options = lenient(config.options);
  const host: ts.CompilerHost = {
    ...ts.createCompilerHost(options),
    resolveModuleNameLiterals: (literals, from) =>
      literals.map(({ text }) => ({ resolvedModule: resolveFor(config, text, from) })),
    resolveTypeReferenceDirectiveReferences: (references) =>
      references.map(() => ({ resolvedTypeReferenceDirective: undefined })),
    getSourceFile(fileName) {
      const text = readText(fileName);
      return text === undefined ? undefined : treeOf(fileName, text);
    },
  };
  return ts.createProgram({ rootNames, options, host });
}
