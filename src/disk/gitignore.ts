import ignore, { type Ignore } from "ignore";
import { cached } from "../collections/cached.js";
import { readText, statOf } from "./files.js";
import { kept } from "./freshness.js";
import { folderOf, foldersAbove, isBelow, joinPath, relativePath } from "./paths.js";

const rulesIn = kept((folder: string): Ignore | undefined => {
  const text = readText(joinPath(folder, ".gitignore"));
  return text ? ignore({ ignorecase: false, allowRelativePaths: true }).add(text) : undefined;
});

/** The folders with a `.gitignore` from one up to its repository's, or outside a repository, to `top`. */
const ruledFolders = kept((folder: string, top: string): readonly string[] => {
  const folders = foldersAbove(folder);
  const root = folders.findIndex((above) => statOf(joinPath(above, ".git")));
  return folders
    .slice(0, Math.max(root, folders.indexOf(top)) + 1)
    .filter((above) => rulesIn(above));
});

/** Whether git ignores a path, which ends in a slash if it is a folder's. That all of `top` is ignored says nothing of it. */
export function isIgnored(path: string, top: string): boolean {
  for (const folder of ruledFolders(folderOf(path), top)) {
    const test = (own: string): ReturnType<Ignore["test"]> | undefined =>
      rulesIn(folder)?.test(own.slice(folder.length).replace(/^\//, ""));
    const { ignored, unignored } =
      (isBelow(folder, top) && test(`${top}/`)?.ignored ? undefined : test(path)) ?? {};
    if (ignored) return true;
    if (unignored) return false;
  }
  return false;
}

const listedRules = cached((patterns: readonly string[]) =>
  ignore({ ignorecase: false, allowRelativePaths: true }).add(patterns),
);

/** Whether one of some patterns, written as in a `.gitignore` in `folder`, covers a file. */
export function matchesAny(
  patterns: readonly string[] | undefined,
  folder: string,
  file: string,
): boolean {
  return !!patterns?.length && listedRules(patterns).ignores(relativePath(folder, file));
}
