import { posix } from "node:path";
import ts from "typescript";
import { textOnDisk } from "../../program/disk.js";
import {
  foldersAbove,
  linkedPackage,
  sourceOfEntry,
  workspacePackages,
} from "../../program/workspace.js";

const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json", "tsconfig.app.json", "tsconfig.base.json"];

/** What bundlers and Nuxt take for the source folder, often with no tsconfig to say so. */
const SOURCE_ALIAS = /^(?:@|~~?)\//;

/** Accepts what any bundler does: no extension, `.js` for `.ts`, and a folder's index. */
const LENIENT: ts.CompilerOptions = {
  allowJs: true,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
};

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
  for (const folder of foldersAbove(posix.dirname(from))) {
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
  return inWorkspace(specifier, from) ?? resolveWith(LENIENT, specifier, from)[0];
}

/** How long an answer stands, so that a run looks once and an editor still sees files come and go. */
const KEEP_MS = 10_000;

function kept<Answer>(): (key: string, find: () => Answer) => Answer {
  const answers = new Map<string, { readonly value: Answer; readonly time: number }>();
  return (key, find) => {
    let answer = answers.get(key);
    if (!answer || Date.now() - answer.time > KEEP_MS) {
      answers.set(key, (answer = { value: find(), time: Date.now() }));
    }
    return answer.value;
  };
}

const keptPackages = kept<ReadonlyMap<string, string>>();
const keptFiles = kept<string | undefined>();

function inWorkspace(specifier: string, from: string): string | undefined {
  const [, name = "", subpath = ""] = /^((?:@[^/]+\/)?[^/]+)\/?(.*)/.exec(specifier) ?? [];
  const home = projectFolder(from) ?? posix.dirname(from);
  const folder =
    linkedPackage(name, home) ?? keptPackages(home, () => workspacePackages(home)).get(name);
  return folder && sourceOfEntry(folder, subpath)?.replaceAll("\\", "/");
}

/** The nearest folder above a file that has a package or a TypeScript project. */
export function projectFolder(fileName: string): string | undefined {
  return foldersAbove(posix.dirname(fileName)).find((folder) =>
    ["package.json", "tsconfig.json", "jsconfig.json"].some((name) =>
      ts.sys.fileExists(`${folder}/${name}`),
    ),
  );
}

/** The user's own file that an import names. Packages in `node_modules` have none. */
export function resolveImport(specifier: string, from: string): string | undefined {
  const found = keptFiles(`${posix.dirname(from)}\0${specifier}`, () => resolve(specifier, from));
  // A file that is imported by its path may have been written a moment ago.
  return found ?? (specifier.startsWith(".") ? resolve(specifier, from) : undefined);
}
