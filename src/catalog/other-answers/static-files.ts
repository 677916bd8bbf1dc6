// Whether a static folder answers a path.
import { entriesIn, isFile, isFolder, readText } from "../../disk/files.js";
import { packageAround } from "../../disk/packages.js";
import { isBelow, joinPath, relativePath } from "../../disk/paths.js";
import type { Project } from "../../program/project.js";
import {
  type StaticValue,
  fieldOf,
  isAbsent,
  itemsOf,
  stringOf,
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

function indexesOf(path: string, options: StaticValue): string[] {
  const names = namesIn(fieldOf(options, "index"), ["index.html"], "index.html");
  return names.map((name) => joinPath(path, name));
}

/** The files that a path may stand for: itself, its index, and itself with an extension. */
function filesFor(path: string, options: StaticValue): string[] {
  return [
    path,
    ...indexesOf(path, options),
    ...namesIn(fieldOf(options, "extensions"), [], "html").map((end) => `${path}.${end}`),
  ];
}

/** Whether Fastify has a route for each file of a folder, as `ServeStaticModule` makes it, in place of one for all. */
function hasFileRoutes({ fallback, options }: StaticFolder): boolean {
  const wildcard = fieldOf(options, "wildcard");
  return !!fallback || (!isAbsent(wildcard) && truthOf(wildcard) === false);
}

/** A path in a folder as the disk spells it, whatever its case. */
function spellingIn(folder: string, path: string): string {
  const names: string[] = [];
  for (const written of path.split("/")) {
    const entries = entriesIn(joinPath(folder, names.join("/"))) ?? [];
    const found = entries.find(({ name }) => name.toLowerCase() === written.toLowerCase());
    names.push(found?.name ?? written);
  }
  return names.join("/");
}

/** Whether a folder has a file for a path. Where each is a route, Fastify's router decides what may differ. */
function hasFile(
  served: StaticFolder,
  platform: Platform | undefined,
  folder: string,
  path: string,
): boolean {
  const isThere = (file: string): boolean => isFile(joinPath(folder, file));
  const strict = hasFileRoutes(served) ? platform?.strict : undefined;
  if (!strict) return filesFor(path, served.options).some(isThere);
  const spelt = strict.aboutCase ? path : spellingIn(folder, path);
  const mayBeFolder =
    /(^|\/)$/.test(path) ||
    !strict.aboutSlash ||
    truthOf(fieldOf(served.options, "redirect")) !== false;
  return (
    isThere(strict.aboutSlash ? spelt : spelt.replace(/\/$/, "")) ||
    (mayBeFolder && indexesOf(spelt, served.options).some(isThere))
  );
}

/** Why Fastify does not serve a file that a folder has. `start` is the whole path, and `path` its part in the folder. */
function refusalOnFastify(
  served: StaticFolder,
  { strict }: Platform,
  start: string,
  path: string,
): string | undefined {
  const { prefix = "", options } = served;
  if (strict?.aboutCase && !start.startsWith(prefix)) return "Fastify does not ignore case.";
  const isHidden =
    hasFileRoutes(served) &&
    /(^|\/)\./.test(path) &&
    truthOf(fieldOf(options, "serveDotFiles")) === false;
  return isHidden
    ? 'Fastify has no route for a name that starts with a dot, unless "serveDotFiles" is set.'
    : undefined;
}

/** Why Express does not serve a file that a folder has. Express 4 hides a dot file, but not what is in a dot folder. */
function refusalOnExpress(
  { lacksSlash, options }: StaticFolder,
  platform: Platform,
  path: string,
): string | undefined {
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
  const { folder, isBuilt, prefix } = served;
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
    : hasFile(served, platform, folder, path);
  const missing = (note?: string): FileLookup => ({
    state: "missing",
    folder: relativePath(packageAround(folder) ?? folder, folder),
    note,
  });
  if (isThere) {
    const refusal =
      platform?.dialect === "fastify"
        ? refusalOnFastify(served, platform, start, path)
        : platform && refusalOnExpress(served, platform, path);
    return refusal ? missing(refusal) : SERVED;
  }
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

/** Whether an app may serve the front end in `home`. A folder that is written by hand holds no other's build. */
export function mayServe(project: Project, home: string): boolean {
  const folders = staticFolders(project);
  return (
    !folders.length ||
    folders.some(({ folder, isBuilt }) => !folder || isBuilt || isBelow(home, `${folder}/`))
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
