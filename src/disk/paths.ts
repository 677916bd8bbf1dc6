// Paths on disk. They have forward slashes on every system, as TypeScript's do.
import system from "node:path";

const IS_WINDOWS = system.sep === "\\";

function slashed(path: string): string {
  return IS_WINDOWS ? path.replaceAll("\\", "/") : path;
}

export const absolutePath = (...parts: string[]): string => slashed(system.resolve(...parts));
export const joinPath = (...parts: string[]): string => slashed(system.join(...parts));
export const relativePath = (from: string, to: string): string =>
  slashed(system.relative(from, to));
export const folderOf = (path: string): string => slashed(system.dirname(path));
export const toNativePath = (path: string): string => system.normalize(path);
export const baseName = (path: string, suffix?: string): string => system.basename(path, suffix);
export const extensionOf = (path: string): string => system.extname(path);

/** A folder and those above it, nearest first. */
export function foldersAbove(folder: string): string[] {
  const [own, parent] = [slashed(folder), folderOf(folder)];
  return parent === own ? [own] : [own, ...foldersAbove(parent)];
}

export function isBelow(folder: string, path: string): boolean {
  const comparable = (text: string): string => (IS_WINDOWS ? slashed(text).toLowerCase() : text);
  return comparable(path).startsWith(comparable(folder).replace(/\/?$/, "/"));
}

/** The deepest folder that holds both files. */
export function sharedFolder(a: string, b: string): string {
  return foldersAbove(folderOf(a)).find((folder) => isBelow(folder, b)) ?? "";
}
