// Which files the command looks at. Paths are absolute and have forward slashes, as TypeScript's do.
import { existsSync, readdirSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import ignore, { type Ignore } from "ignore";
import { Minimatch } from "minimatch";
import ts from "typescript";
import { foldersAbove } from "../program/workspace.js";

/** The rules of one `.gitignore`. */
interface Ignores {
  readonly folder: string;
  readonly rules: Ignore;
}

/** What is built or installed, even where git is not told so. */
const SKIPPED_FOLDER = /^(\.|(node_modules|dist|coverage)$)/;
const SKIPPED_FILE = /\.(min\.js|d\.[cm]?ts)$/;

export function absolutePath(...parts: string[]): string {
  return resolve(...parts).replaceAll("\\", "/");
}

export function isBelow(folder: string, path: string): boolean {
  return path.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

function ignoresIn(folder: string): Ignores[] {
  const text = ts.sys.readFile(join(folder, ".gitignore"));
  return text === undefined ? [] : [{ folder, rules: ignore({ ignorecase: false }).add(text) }];
}

/** `ignores` come nearest first, and the nearest with a word on the path decides. */
function isIgnored(path: string, ignores: readonly Ignores[]): boolean {
  for (const { folder, rules } of ignores) {
    const { ignored, unignored } = rules.test(path.slice(folder.length).replace(/^\//, ""));
    if (ignored || unignored) return ignored;
  }
  return false;
}

function walk(folder: string, above: readonly Ignores[]): string[] {
  const ignores = [...ignoresIn(folder), ...above];
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = absolutePath(folder, entry.name);
    if (entry.isDirectory()) {
      const isSkipped = SKIPPED_FOLDER.test(entry.name) || isIgnored(`${path}/`, ignores);
      return isSkipped ? [] : walk(path, ignores);
    }
    const isFile = entry.isFile() || (entry.isSymbolicLink() && ts.sys.fileExists(path));
    return isFile && !SKIPPED_FILE.test(entry.name) && !isIgnored(path, ignores) ? path : [];
  });
}

/** The user's own files below a folder. */
export function filesBelow(folder: string): string[] {
  const folders = foldersAbove(folder);
  const top = folders.findIndex((above) => existsSync(join(above, ".git")));
  // A folder that was asked for is read even if git ignores all of it.
  const above = folders
    .slice(1, top + 1)
    .flatMap(ignoresIn)
    .filter((ignores) => !isIgnored(`${folder}/`, [ignores]));
  return walk(folder, above).sort();
}

/** The files that a command-line argument names: itself, a folder's, or those of `known` that it matches. */
export function filesNamed(pattern: string, cwd: string, known: readonly string[]): string[] {
  const path = absolutePath(cwd, pattern);
  if (ts.sys.fileExists(path)) return [path];
  if (ts.sys.directoryExists(path)) return filesBelow(path);
  const glob = new Minimatch(relative(cwd, path).replaceAll("\\", "/"));
  return known.filter((file) => glob.match(relative(cwd, file).replaceAll("\\", "/")));
}
