// Whether a static folder answers a path.
import { isFile, isFolder, readText } from "../../disk/files.js";
import { packageAround } from "../../disk/packages.js";
import { joinPath, relativePath } from "../../disk/paths.js";
import type { Project } from "../../program/project.js";
import {
  isAbsent,
  itemsOf,
  stringOf,
  type StaticValue,
  fieldOf,
} from "../../program/static-value.js";
import { truthOf } from "../../program/value-tests.js";
import { bestLookup } from "../../routes/mounts.js";
import {
  type PathShape,
  couldMatch,
  decodeIfValid,
  looksLikeFile,
  looseSegments,
} from "../../routes/path-shape.js";
import type { FileLookup } from "../../routes/table.js";
import { mayBeWritten } from "./built-files.js";
import type { Platform } from "./platform.js";
import { type StaticFolder, staticFolders } from "./static-folders.js";

/** A page that has routes of its own loads a script from its origin, or reads its address. */
const FRONT_END =
  /<script[^>]*\ssrc=(?!["']?(https?:)?\/\/)|\blocation\.(pathname|hash)|\bpushState\b/i;

const SERVED = { state: "served" } as const;
const POSSIBLE = { state: "possible" } as const;

/** The strings of an option that is one, a list or `false`. Where it cannot be read, they are `likely`. */
function namesIn(
  option: StaticValue,
  byDefault: readonly string[],
  likely: string,
): readonly string[] {
  if (isAbsent(option)) return byDefault;
  return truthOf(option) === false ? [] : itemsOf(option).map((item) => stringOf(item) ?? likely);
}

/** The files that a path may stand for: itself, its index, and itself with an extension. */
function filesFor(path: string, options: StaticValue): string[] {
  return [
    path,
    ...namesIn(fieldOf(options, "index"), ["index.html"], "index.html").map((name) =>
      joinPath(path, name),
    ),
    ...namesIn(fieldOf(options, "extensions"), [], "html").map((end) => `${path}.${end}`),
  ];
}

/** Why Express does not serve a file that a folder has. Express 4 hides a dot file, but not what is in a dot folder. */
function refusalOf(
  { lacksSlash, options }: StaticFolder,
  platform: Platform | undefined,
  path: string,
): string | undefined {
  if (!platform || platform.dialect === "fastify") return undefined;
  if (lacksSlash) return "The folder's prefix has no leading slash, so Express never matches it.";
  const dotfiles = fieldOf(options, "dotfiles");
  const hidesFolders =
    !isAbsent(dotfiles) || (platform.dialect === "express5" && platform.expressMajor !== 4);
  const isHidden =
    (isAbsent(dotfiles) || /^(ignore|deny)$/.test(stringOf(dotfiles) ?? "")) &&
    (hidesFolders ? /(^|\/)\./ : /(^|\/)\.[^/]*$/).test(path);
  return isHidden
    ? 'Express hides names that start with a dot, unless "dotfiles" is "allow".'
    : undefined;
}

function lookUpIn(
  project: Project,
  platform: Platform | undefined,
  served: StaticFolder,
  [start = "", ...others]: readonly string[],
): FileLookup | undefined {
  const { folder, isBuilt, prefix, options } = served;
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
    : filesFor(path, options).some((file) => isFile(joinPath(folder, file)));
  const missing = (note?: string): FileLookup => ({
    state: "missing",
    folder: relativePath(packageAround(folder) ?? folder, folder),
    note,
  });
  const refusal = isThere ? refusalOf(served, platform, path) : undefined;
  if (isThere) return refusal ? missing(refusal) : SERVED;
  if (isBuilt) return unseen;
  if (mayBeWritten(project, folder, hasValue ? `${directory}any` : path)) {
    if (!hasValue) return unseen ?? POSSIBLE;
    // A value in a folder that is written to is a file's name, unless that holds for any folder.
    return mayBeFile && !mayBeWritten(project, folder, "any/any") ? SERVED : unseen;
  }
  return namesFile ? missing() : undefined;
}

export function lookUpFile(
  project: Project,
  platform: Platform | undefined,
  parts: readonly string[],
): FileLookup | undefined {
  return bestLookup(
    staticFolders(project).map((folder) => lookUpIn(project, platform, folder, parts)),
  );
}

/** On Fastify, `ServeStaticModule` has answered 404 since version 5, unless it is told to fall through. */
function fallsBack({ options }: StaticFolder, platform: Platform | undefined): boolean {
  const needsOption = platform?.dialect === "fastify" && platform.serveStaticMajor >= 5;
  return !needsOption || truthOf(fieldOf(options, "fallthrough")) !== false;
}

/** Whether `renderPath` takes a path. Its last wildcard may be empty. */
function isRendered(route: string, shape: PathShape): boolean {
  const segments = looseSegments(route);
  const mayBeEmpty = /[*?]/.test(segments.at(-1) ?? "") || route.endsWith("}");
  return couldMatch(segments, shape) || (mayBeEmpty && couldMatch(segments.slice(0, -1), shape));
}

/** Whether a front end's `index.html` answers a path that nothing else does. */
export function answersAnyPage(
  project: Project,
  platform: Platform | undefined,
  shape: PathShape,
): boolean {
  return staticFolders(project).some((served) => {
    const { folder, isBuilt, prefix, fallback } = served;
    if (!fallback || !fallsBack(served, platform)) return false;
    const only = prefix === undefined ? "*" : (fallback.only ?? "*");
    return (
      (!folder || isBuilt || FRONT_END.test(readText(joinPath(folder, "index.html")) ?? "")) &&
      isRendered(`${prefix ?? ""}/${only.replace(/^\//, "")}`, shape) &&
      !fallback.except.some((route) => couldMatch(looseSegments(route), shape))
    );
  });
}
