// Which files the command looks at. Paths are absolute and have forward slashes, as TypeScript's do.
import { Minimatch } from "minimatch";
import { filesBelow, isFile, isFolder } from "../disk/files.js";
import { isIgnored } from "../disk/gitignore.js";
import { absolutePath, relativePath } from "../disk/paths.js";

/** What is built or installed, even where git is not told so. */
const SKIPPED_FOLDER = /^(\.|(dist|coverage)$)/;
const SKIPPED_FILE = /\.(min\.js|d\.[cm]?ts)$/;

/** The user's own files below a folder. A folder that was asked for is read even if git ignores all of it. */
export function userFiles(folder: string): string[] {
  return filesBelow(
    folder,
    ({ name, path }) => !SKIPPED_FOLDER.test(name) && !isIgnored(`${path}/`, folder),
  )
    .filter((path) => !SKIPPED_FILE.test(path) && !isIgnored(path, folder))
    .sort();
}

/** The files that a command-line argument names: itself, a folder's, or those of `known` that it matches. */
export function filesNamed(pattern: string, cwd: string, known: readonly string[]): string[] {
  const path = absolutePath(cwd, pattern);
  if (isFile(path)) return [path];
  if (isFolder(path)) return userFiles(path);
  const glob = new Minimatch(relativePath(cwd, path));
  return known.filter((file) => glob.match(relativePath(cwd, file)));
}
