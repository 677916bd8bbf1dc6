// Whether a static folder answers a path.
import { join, relative } from "node:path";
import ts from "typescript";
import { textOnDisk } from "../program/disk.js";
import type { Project } from "../program/project.js";
import { foldersAbove, manifestIn } from "../program/workspace.js";
import { mayBeWritten } from "./built-files.js";
import {
  type PathShape,
  couldMatch,
  looseSegments,
  splitPath,
  decodeIfValid,
} from "./path-shape.js";
import { type StaticFolder, staticFolders } from "./static-folders.js";

/**
 * - `served`: the file is there, or will be
 * - `possible`: it does not look like a file, but may be one or a folder's index, among files that are not seen
 * - `missing`: it would be in `folder`, which is known not to have it
 */
export type FileLookup =
  | { readonly state: "served" | "possible" }
  | { readonly state: "missing"; readonly folder: string };

/** A page that has routes of its own loads a script from its origin, or reads its address. */
const FRONT_END =
  /<script[^>]*\ssrc=(?!["']?(https?:)?\/\/)|\blocation\.(pathname|hash)|\bpushState\b/i;

const SERVED = { state: "served" } as const;
const POSSIBLE = { state: "possible" } as const;

export function looksLikeFile(path: string): boolean {
  return /\.[a-z\d]{1,12}$/i.test(path);
}

function lookUpIn(
  project: Project,
  { folder, isBuilt, prefix }: StaticFolder,
  [start = "", ...others]: readonly string[],
): FileLookup | undefined {
  const hasValue = others.length > 0;
  const isFile = looksLikeFile(others.at(-1) ?? start);
  if (prefix === undefined) return isFile ? SERVED : undefined;
  if (!`${start}/`.toLowerCase().startsWith(`${prefix.toLowerCase()}/`)) {
    return hasValue && isFile && prefix.startsWith(start) ? SERVED : undefined;
  }
  const mayBeFile = (others.at(-1) ?? start).endsWith("/") || others.at(-1) === "";
  const unseen = isFile || prefix ? SERVED : mayBeFile ? POSSIBLE : undefined;
  if (!folder) return unseen;

  const path = decodeIfValid(start.slice(prefix.length + 1));
  const directory = path.replace(/[^/]*$/, "");
  if (hasValue && !directory) return unseen;
  const isThere = hasValue
    ? ts.sys.directoryExists(join(folder, directory))
    : [path, `${path}/index.html`, `${path}.html`].some((file) =>
        ts.sys.fileExists(join(folder, file)),
      );
  if (isThere) return SERVED;
  if (isBuilt) return unseen;
  if (mayBeWritten(project, folder, hasValue ? `${directory}any` : path)) {
    if (!hasValue) return unseen ?? POSSIBLE;
    // A value in a folder that is written to is a file's name, unless that holds for any folder.
    return mayBeFile && !mayBeWritten(project, folder, "any/any") ? SERVED : unseen;
  }
  if (!isFile) return undefined;
  const home = foldersAbove(folder).find(manifestIn) ?? folder;
  return { state: "missing", folder: relative(home, folder).replaceAll("\\", "/") };
}

/** Looks a root-relative path up in every static folder. `parts` are its text between its values. */
export function lookUpFile(project: Project, parts: readonly string[]): FileLookup | undefined {
  const found = staticFolders(project).flatMap((folder) => lookUpIn(project, folder, parts) ?? []);
  return (
    found.find(({ state }) => state === "served") ??
    found.find(({ state }) => state === "possible") ??
    found[0]
  );
}

/** Whether a front end's `index.html` answers a path that nothing else does. */
export function answersAnyPage(project: Project, shape: PathShape): boolean {
  return staticFolders(project).some(
    ({ folder, isBuilt, prefix = "", fallbackExcept }) =>
      fallbackExcept &&
      (!folder || isBuilt || FRONT_END.test(textOnDisk(join(folder, "index.html")) ?? "")) &&
      couldMatch(splitPath(prefix.toLowerCase()), shape, false) &&
      !fallbackExcept.some((route) => couldMatch(looseSegments(route), shape)),
  );
}
