// Files that are not in the source tree, and yet are there when the app runs.
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import ignore, { type Ignore } from "ignore";
import ts from "typescript";
import { cached } from "../program/cached.js";
import { textOnDisk } from "../program/disk.js";
import type { Project } from "../program/project.js";
import { foldersAbove, manifestIn, stringsIn } from "../program/workspace.js";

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

const rulesByText = new Map<string, Ignore>();

function between(folder: string, path: string): string {
  return relative(folder, path).split(sep).join("/");
}

/** The folders above a path, up to its repository's. Outside a repository, up to its package's. */
function foldersInRepository(path: string): string[] {
  const folders = foldersAbove(dirname(path));
  const [top = 0] = [".git", "package.json"]
    .map((name) =>
      folders.findIndex((folder) => {
        const marker = join(folder, name);
        return ts.sys.fileExists(marker) || ts.sys.directoryExists(marker);
      }),
    )
    .filter((index) => index >= 0);
  return folders.slice(0, top + 1);
}

function packageOf(path: string): string {
  return foldersAbove(dirname(path)).find(manifestIn) ?? dirname(path);
}

/** Whether git ignores a file within its package. That the whole package is ignored says nothing of it. */
function isIgnored(path: string): boolean {
  const home = packageOf(path);
  return foldersInRepository(path).some((folder) => {
    const text = textOnDisk(join(folder, ".gitignore"));
    if (!text) return false;
    const rules = rulesByText.get(text) ?? ignore({ allowRelativePaths: true }).add(text);
    rulesByText.set(text, rules);
    const isAbove = folder.length < home.length;
    return (
      rules.ignores(between(folder, path)) &&
      !(isAbove && rules.ignores(`${between(folder, home)}/`))
    );
  });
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
  const home = packageOf(folder);
  return stringsIn(manifestIn(home)?.scripts)
    .flatMap((script) => script.split(/&&|[;|]/))
    .flatMap(writtenWords)
    .filter((word) => word.includes(basename(folder)))
    .some((word) =>
      `${path}${sep}`.startsWith(resolve(home, word.replace(/[^/]*[*{].*/, "")) + sep),
    );
}

/** Whether a folder's files come from a build or a package, so that what it has now says little. */
export function isBuiltFolder(folder: string): boolean {
  const home = packageOf(folder);
  const named = new RegExp(`["'\`/]${basename(folder).replace(/\W/g, "\\$&")}["'\`/]`);
  return (
    OUTPUT_FOLDER.test(between(home, folder)) ||
    RUNTIME_FOLDER.test(basename(folder)) ||
    folder.split(sep).includes("node_modules") ||
    ["package.json", "project.json"].some((name) => ts.sys.fileExists(join(folder, name))) ||
    isIgnored(join(folder, "any")) ||
    BUNDLER_CONFIGS.some((name) => named.test(textOnDisk(join(home, name)) ?? ""))
  );
}

const mentionsIn = cached<Project, Map<string, boolean>>(() => new Map());

/** Whether the server's code names an entry of a folder, as it does to write there. */
function isNamedInCode(project: Project, folder: string, entry: string): boolean {
  const [parent = "", child = ""] = [basename(folder), entry].map((name) =>
    name.replace(/\W/g, "\\$&"),
  );
  const pattern = `${parent}(/|/?["'\`],\\s*["'\`]/?)${child}(?![\\w-])`;
  const known = mentionsIn(project);
  const isNamed =
    known.get(pattern) ?? project.files.some(({ text }) => new RegExp(pattern).test(text));
  known.set(pattern, isNamed);
  return isNamed;
}

/** Whether a build or the running app may put a file into a static folder. `path` is relative to that. */
export function mayBeWritten(project: Project, folder: string, path: string): boolean {
  const file = join(folder, path);
  const [entry = "", ...below] = path.split("/");
  return (
    OUTPUT_FOLDER.test(path) ||
    [entry, ...below].slice(0, -1).some((name) => RUNTIME_FOLDER.test(name)) ||
    COMPILED_FROM.some((extension) =>
      ts.sys.fileExists(file.replace(/\.\w+$|$/, `.${extension}`)),
    ) ||
    isIgnored(file) ||
    isScripted(file, folder) ||
    isNamedInCode(project, folder, entry)
  );
}
