// Every read of the user's files. What cannot be read is absent.
import { type Stats, readFileSync, readdirSync, realpathSync, statSync } from "node:fs";
import { kept, watch } from "./freshness.js";
import { absolutePath, isBelow } from "./paths.js";

export interface FolderEntry {
  readonly name: string;
  readonly path: string;
  readonly isFolder: boolean;
  readonly isLink: boolean;
}

function attempt<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export function statOf(path: string): Stats | undefined {
  return attempt(() => statSync(path, { throwIfNoEntry: false }));
}

/** Rests the current result on a file's content, or on which entries a folder has. */
export function watchPath(path: string): void {
  watch(() => {
    const stats = statOf(path);
    return stats && [stats.mtimeMs, stats.ctimeMs, stats.size].join();
  });
}

const kindOf = kept((path: string) => {
  const look = (): boolean | undefined => statOf(path)?.isDirectory();
  watch(look);
  return look();
});

export function isFile(path: string): boolean {
  return kindOf(path) === false;
}

export function isFolder(path: string): boolean {
  return kindOf(path) === true;
}

export function realPath(path: string): string {
  return absolutePath(attempt(() => realpathSync.native(path)) ?? path);
}

function decode(bytes: Buffer): string {
  const mark = bytes.length > 1 ? bytes.readUInt16BE() : 0;
  if (mark !== 0xfffe && mark !== 0xfeff) return bytes.toString().replace(/^\uFEFF/, "");
  const units = bytes.subarray(2, bytes.length - (bytes.length % 2));
  return (mark === 0xfeff ? units.swap16() : units).toString("utf16le");
}

/** A file's text, in UTF-8 or in the UTF-16 that its byte order mark names, without that mark. */
export const readText = kept((path: string): string | undefined => {
  watchPath(path);
  return attempt(() => decode(readFileSync(path)));
});

/** The files and folders in a folder. A link counts as what it leads to. */
export const entriesIn = kept((folder: string): readonly FolderEntry[] | undefined => {
  watchPath(folder);
  return attempt(() => readdirSync(folder, { withFileTypes: true }))?.flatMap((entry) => {
    const path = `${folder.replace(/\/$/, "")}/${entry.name}`;
    const isLink = entry.isSymbolicLink();
    const target = isLink ? statOf(path) : entry;
    const isFolder = !!target?.isDirectory();
    return isFolder || target?.isFile() ? { name: entry.name, path, isFolder, isLink } : [];
  });
});

/** The files below a folder, without installed packages and the folders that `enters` refuses. */
export function filesBelow(folder: string, enters: (entry: FolderEntry) => boolean): string[] {
  const walk = (current: string, links: readonly string[]): string[] =>
    (entriesIn(current) ?? []).flatMap((entry) => {
      const { name, path, isFolder, isLink } = entry;
      if (!isFolder) return path;
      // A link to a folder on the way here would never end.
      const target = isLink ? realPath(path) : undefined;
      const loops =
        target && [...links, realPath(current)].some((passed) => isBelow(target, `${passed}/`));
      if (name === "node_modules" || loops || !enters(entry)) return [];
      return walk(path, target ? [...links, realPath(current)] : links);
    });
  return walk(folder, []);
}

/** Whether a folder is named as one that holds no source of the user's own. */
export function isOutputFolder({ name }: FolderEntry): boolean {
  return /^(\..*|dist|build|out|coverage|public|vendor|storybook-static)$/.test(name);
}
