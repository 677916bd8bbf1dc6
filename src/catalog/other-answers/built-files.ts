// Files that are not in the source tree, and yet are there when the app runs.
import { cached, memoized } from "../../collections/cached.js";
import { isFile, readText } from "../../disk/files.js";
import { isIgnored } from "../../disk/gitignore.js";
import { manifestIn, packageAround, stringsIn } from "../../disk/packages.js";
import {
  absolutePath,
  baseName,
  folderOf,
  isBelow,
  joinPath,
  relativePath,
} from "../../disk/paths.js";
import { isInstalled } from "../../disk/resolution.js";
import type { Project } from "../../program/project.js";
import { escapeRegExp } from "../../text/pieces.js";

const OUTPUT_FOLDER = /(^|\/)(node_modules|bower_components|dist|build|out|\.next|\.output)(\/|$)/;
/** Apps fill these as they run, so a checkout lacks them. */
const RUNTIME_FOLDER =
  /^(uploads?|uploaded.*|media|storage|avatars?|attachments|tmp|temp|generated)$/i;
const BUNDLER_CONFIGS = [
  "webpack.config",
  "webpack.mix",
  "vite.config",
  "rollup.config",
  "esbuild.config",
  "gulpfile",
  "Gruntfile",
].flatMap((name) => ["js", "cjs", "mjs", "ts", "mts"].map((extension) => `${name}.${extension}`));
const COMPILED_FROM = ["scss", "sass", "less", "styl", "ts", "tsx"];

function homeOf(folder: string): string {
  return packageAround(folderOf(folder)) ?? folderOf(folder);
}

/** The words of a shell command that may name what it writes. */
function writtenWords(command: string): string[] {
  const words = command.split(/[\s"'=:,>]+/).filter(Boolean);
  if (words.some((word) => /^(prettier|eslint|stylelint|nodemon)$/.test(word))) return [];
  return words.some((word) => /^(cp|cpx|cpy|ncp|copyfiles|rsync)$/.test(word))
    ? words.filter((word) => !word.startsWith("-")).slice(-1)
    : words;
}

/** Whether one of the package's scripts names a file, or a folder that it is in. */
function isScripted(path: string, folder: string): boolean {
  const home = homeOf(folder);
  return stringsIn(manifestIn(home)?.scripts)
    .flatMap((script) => script.split(/&&|[;|]/))
    .flatMap(writtenWords)
    .filter((word) => word.includes(baseName(folder)))
    .some((word) => isBelow(absolutePath(home, word.replace(/[^/]*[*{].*/, "")), `${path}/`));
}

/** Whether a folder's files come from a build or a package, so that what it has now says little. */
export function isBuiltFolder(folder: string): boolean {
  const home = homeOf(folder);
  const named = new RegExp(`["'\`/]${escapeRegExp(baseName(folder))}["'\`/]`);
  return (
    OUTPUT_FOLDER.test(relativePath(home, folder)) ||
    RUNTIME_FOLDER.test(baseName(folder)) ||
    isInstalled(folder) ||
    ["package.json", "project.json"].some((name) => isFile(joinPath(folder, name))) ||
    isIgnored(joinPath(folder, "any"), home) ||
    BUNDLER_CONFIGS.some((name) => named.test(readText(joinPath(home, name)) ?? ""))
  );
}

/** For a folder's name, the text that follows each mention of it as a path's part in the code. */
const mentionsIn = cached((project: Project) =>
  memoized((name): readonly string[] => {
    const pattern = new RegExp(
      `${escapeRegExp(name)}(?:/?["'\`],\\s*["'\`]/?|/)(?=(.{0,100}))`,
      "g",
    );
    return project.files.flatMap(({ text }) =>
      Array.from(text.matchAll(pattern), ([, rest = ""]) => rest),
    );
  }),
);

/** Whether the server's code names an entry of a folder, as it does to write there. */
function isNamedInCode(project: Project, folder: string, entry: string): boolean {
  return mentionsIn(project)(baseName(folder)).some(
    (rest) => rest.startsWith(entry) && !/[\w-]/.test(rest.charAt(entry.length)),
  );
}

/** Whether a build or the running app may put a file into a static folder. `path` is relative to that. */
export function mayBeWritten(project: Project, folder: string, path: string): boolean {
  const file = joinPath(folder, path);
  const [entry = "", ...below] = path.split("/");
  return (
    OUTPUT_FOLDER.test(path) ||
    [entry, ...below].slice(0, -1).some((name) => RUNTIME_FOLDER.test(name)) ||
    COMPILED_FROM.some((extension) => isFile(file.replace(/\.\w+$|$/, `.${extension}`))) ||
    isIgnored(file, homeOf(folder)) ||
    isScripted(file, folder) ||
    isNamedInCode(project, folder, entry)
  );
}
