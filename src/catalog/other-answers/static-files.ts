// Whether a static folder answers a path.
import { isFile, isFolder, readText } from "../../disk/files.js";
import { packageAround } from "../../disk/packages.js";
import { joinPath, relativePath } from "../../disk/paths.js";
import type { Project } from "../../program/project.js";
import { bestLookup } from "../../routes/mounts.js";
import {
  type PathShape,
  couldMatch,
  decodeIfValid,
  looksLikeFile,
  looseSegments,
  splitPath,
} from "../../routes/path-shape.js";
import type { FileLookup } from "../../routes/table.js";
import { mayBeWritten } from "./built-files.js";
import { type StaticFolder, staticFolders } from "./static-folders.js";

/** A page that has routes of its own loads a script from its origin, or reads its address. */
const FRONT_END =
  /<script[^>]*\ssrc=(?!["']?(https?:)?\/\/)|\blocation\.(pathname|hash)|\bpushState\b/i;

const SERVED = { state: "served" } as const;
const POSSIBLE = { state: "possible" } as const;

function lookUpIn(
  project: Project,
  { folder, isBuilt, prefix }: StaticFolder,
  [start = "", ...others]: readonly string[],
): FileLookup | undefined {
  const hasValue = others.length > 0;
  const namesFile = looksLikeFile(others.at(-1) ?? start);
  if (prefix === undefined) return namesFile ? SERVED : undefined;
  if (!`${start}/`.toLowerCase().startsWith(`${prefix.toLowerCase()}/`)) {
    return hasValue && namesFile && prefix.startsWith(start) ? SERVED : undefined;
  }
  const mayBeFile = (others.at(-1) ?? start).endsWith("/") || others.at(-1) === "";
  const unseen = namesFile || prefix ? SERVED : mayBeFile ? POSSIBLE : undefined;
  if (!folder) return unseen;

  const path = decodeIfValid(start.slice(prefix.length + 1));
  const directory = path.replace(/[^/]*$/, "");
  if (hasValue && !directory) return unseen;
  const isThere = hasValue
    ? isFolder(joinPath(folder, directory))
    : [path, `${path}/index.html`, `${path}.html`].some((file) => isFile(joinPath(folder, file)));
  if (isThere) return SERVED;
  if (isBuilt) return unseen;
  if (mayBeWritten(project, folder, hasValue ? `${directory}any` : path)) {
    if (!hasValue) return unseen ?? POSSIBLE;
    // A value in a folder that is written to is a file's name, unless that holds for any folder.
    return mayBeFile && !mayBeWritten(project, folder, "any/any") ? SERVED : unseen;
  }
  if (!namesFile) return undefined;
  const home = packageAround(folder) ?? folder;
  return { state: "missing", folder: relativePath(home, folder) };
}

export function lookUpFile(project: Project, parts: readonly string[]): FileLookup | undefined {
  return bestLookup(staticFolders(project).map((folder) => lookUpIn(project, folder, parts)));
}

/** Whether a front end's `index.html` answers a path that nothing else does. */
export function answersAnyPage(project: Project, shape: PathShape): boolean {
  return staticFolders(project).some(
    ({ folder, isBuilt, prefix = "", fallbackExcept }) =>
      fallbackExcept &&
      (!folder || isBuilt || FRONT_END.test(readText(joinPath(folder, "index.html")) ?? "")) &&
      couldMatch(splitPath(prefix.toLowerCase()), shape, false) &&
      !fallbackExcept.some((route) => couldMatch(looseSegments(route), shape)),
  );
}
