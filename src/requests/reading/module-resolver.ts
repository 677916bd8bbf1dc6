import { posix } from "node:path";
import ts from "typescript";
import { textOnDisk } from "../../program/disk.js";

const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json", "tsconfig.app.json", "tsconfig.base.json"];

/** What bundlers and Nuxt take for the source folder, often with no tsconfig to say so. */
const SOURCE_ALIAS = /^(?:@|~~?)\//;

/** Accepts what any bundler does: no extension, `.js` for `.ts`, and a folder's index. */
const LENIENT: ts.CompilerOptions = {
  allowJs: true,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
};

/** A folder and those above it, nearest first. */
export function foldersFrom(folder: string): string[] {
  const parent = posix.dirname(folder);
  return parent === folder || parent === "." ? [folder] : [folder, ...foldersFrom(parent)];
}

const configs = new Map<string, { readonly text: string; readonly options: ts.CompilerOptions }>();

function optionsIn(configFile: string): ts.CompilerOptions[] {
  const text = textOnDisk(configFile);
  if (text === undefined) return [];
  let known = configs.get(configFile);
  if (known?.text !== text) {
    const { config = {} } = ts.parseConfigFileTextToJson(configFile, text) as { config?: unknown };
    const host = { ...ts.sys, readDirectory: () => [] };
    const { options } = ts.parseJsonConfigFileContent(config, host, posix.dirname(configFile));
    configs.set(configFile, (known = { text, options: { ...options, ...LENIENT } }));
  }
  return [known.options];
}

function resolveWith(options: ts.CompilerOptions, specifier: string, from: string): string[] {
  const found = ts.resolveModuleName(specifier, from, options, ts.sys).resolvedModule;
  if (!found || found.resolvedFileName.includes("/node_modules/")) return [];
  // Declarations hold no values, but the script beside them does.
  const fileName = found.resolvedFileName.replace(/\.d\.([cm]?)ts$/, ".$1js");
  return ts.sys.fileExists(fileName) ? [fileName] : [];
}

function resolve(specifier: string, from: string): string | undefined {
  if (specifier.startsWith(".")) return resolveWith(LENIENT, specifier, from)[0];
  // A library's own tsconfig may map a sibling to its build, and the workspace's to its source.
  for (const folder of foldersFrom(posix.dirname(from))) {
    const [mapped] = CONFIG_NAMES.flatMap((name) => optionsIn(`${folder}/${name}`)).flatMap(
      (options) => resolveWith(options, specifier, from),
    );
    if (mapped) return mapped;
    if (SOURCE_ALIAS.test(specifier) && ts.sys.fileExists(`${folder}/package.json`)) {
      const [aliased] = ["src/", "app/", ""].flatMap((root) =>
        resolveWith(LENIENT, `${folder}/${root}${specifier.replace(SOURCE_ALIAS, "")}`, from),
      );
      if (aliased) return aliased;
    }
  }
  return resolveWith(LENIENT, specifier, from)[0];
}

/** How long an answer stands, so that a run resolves an import once and an editor still sees files come and go. */
const KEEP_MS = 10_000;
const answers = new Map<string, { readonly fileName: string | undefined; readonly time: number }>();

/** Finds the user's own file that an import names. Packages in `node_modules` have none. */
export class ModuleResolver {
  readonly #now = Date.now();

  resolve(specifier: string, from: string): string | undefined {
    const key = `${posix.dirname(from)}\0${specifier}`;
    let answer = answers.get(key);
    if (!answer || this.#now - answer.time > KEEP_MS) {
      answers.set(key, (answer = { fileName: resolve(specifier, from), time: Date.now() }));
    }
    return answer.fileName;
  }
}
