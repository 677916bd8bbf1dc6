// Which files the command looks at, and which it passes over.
import { Minimatch } from "minimatch";
import { memoized } from "../collections/cached.js";
import {
  type FolderEntry,
  entriesIn,
  filesBelow,
  isFile,
  isFolder,
  realPath,
} from "../disk/files.js";
import { isIgnored } from "../disk/gitignore.js";
import { absolutePath, baseName, folderOf, joinPath, relativePath } from "../disk/paths.js";
import { SCRIPT_FILE } from "../syntax/script-trees.js";
import { engineByName } from "../views/engines.js";

/** What is built or installed, even where git is not told so. */
const SKIPPED_FOLDER = /^(\.|(dist|coverage)$)/;

/** A file or a folder that may hold links, and is not read. */
export interface PassedOver {
  readonly path: string;
  /** As it follows "as". */
  readonly why: string;
}

export interface Listing {
  readonly files: readonly string[];
  readonly passedOver: readonly PassedOver[];
}

export function isCheckable(file: string): boolean {
  return SCRIPT_FILE.test(file) || !!engineByName(file);
}

/** Whether a folder has a script or a view near its top. A look at all of a build's files would take long. */
function mayHoldLinks(folder: string, depth = 3): boolean {
  return !!entriesIn(folder)?.some(({ name, path, isFolder }) =>
    isFolder
      ? depth > 1 && name !== "node_modules" && mayHoldLinks(path, depth - 1)
      : isCheckable(name),
  );
}

/** The scripts and views below a folder. A folder that was asked for is read even if git ignores all of it. */
export function listFiles(folder: string): Listing {
  const passedOver: PassedOver[] = [];
  const passOver = (path: string, why: string): false => (passedOver.push({ path, why }), false);
  const ignored = "built, hidden or ignored by git";
  const enters = ({ name, path }: FolderEntry): boolean => {
    if (SKIPPED_FOLDER.test(name) || isIgnored(`${path}/`, folder)) {
      return name !== ".git" && mayHoldLinks(path) && passOver(path, ignored);
    }
    return !!entriesIn(path) || passOver(path, "unreadable");
  };
  const all = filesBelow(folder, enters).filter(
    (path) => isCheckable(path) && (!isIgnored(path, folder) || passOver(path, ignored)),
  );
  return { files: withoutTwins(all).sort(), passedOver };
}

const realFolder = memoized(realPath);

/** One path for each file, where links to folders give it several. A view is told by the folder that it is in. */
function withoutTwins(files: readonly string[]): string[] {
  const byFile = new Map<string, string>();
  for (const path of files) {
    const real = joinPath(realFolder(folderOf(path)), baseName(path));
    const rank = (other: string): number =>
      (engineByName(other) && other.includes("/views/") ? 2 : 0) + (other === real ? 1 : 0);
    const first = byFile.get(real);
    if (!first || (rank(path) - rank(first) || first.length - path.length) > 0) {
      byFile.set(real, path);
    }
  }
  return [...byFile.values()];
}

/** What a command-line argument names: itself, a folder's files, or those of `known` that it matches. Nothing if it is not there. */
export function filesNamed(
  pattern: string,
  cwd: string,
  known: readonly string[],
): Listing | undefined {
  const path = absolutePath(cwd, pattern);
  if (isFile(path)) return { files: isCheckable(path) ? [path] : [], passedOver: [] };
  if (isFolder(path)) return listFiles(path);
  const glob = new Minimatch(relativePath(cwd, path));
  const files = known.filter((file) => glob.match(relativePath(cwd, file)));
  return files.length ? { files, passedOver: [] } : undefined;
}
