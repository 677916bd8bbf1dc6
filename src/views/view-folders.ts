// Which files are a server's views. A repository has other templates too: a front end's, e-mails,
// generators', reports and built copies. Their links lead elsewhere.
import ts from "typescript";
import type { Catalog } from "../catalog/catalog.js";
import { staticFolders } from "../catalog/other-answers/static-folders.js";
import { entriesIn, readText, realPath } from "../disk/files.js";
import { kept } from "../disk/freshness.js";
import { dependencyNames, packageAround } from "../disk/packages.js";
import {
  absolutePath,
  baseName,
  folderOf,
  foldersAbove,
  isBelow,
  joinPath,
  relativePath,
} from "../disk/paths.js";
import { isTestFile } from "../disk/test-files.js";
import { fileAt, folderAt } from "../program/disk-path.js";
import { initializerOf } from "../program/origin.js";
import { callSearch, projectSearch } from "../program/project-search.js";
import { type Project, rememberedForProject } from "../program/project.js";
import { lastName, nameOf, valueOf } from "../syntax/nodes.js";
import { descendants } from "../syntax/walk.js";
import { engineByName } from "./engines.js";

/** Where a file stands with a server. */
export interface ViewHome {
  /**
   * - `view`: it is in one of the server's view folders
   * - `template`: the server has none that can be read, and nothing says that it is another's
   * - `page`: plain HTML that is the server's if its links show it
   */
  readonly kind: "view" | "template" | "page";
  /** The folder of the views around it. */
  readonly folder: string;
  /** Its path by way of that folder, which is another than its own where a symbolic link leads to it. */
  readonly file: string;
}

const FOREIGN_FOLDER =
  /^(?:\..*|_.*|node_modules|bower_components|vendors?|plugins|dist|build|out|coverage|docs?|documentation|generators?|plop.*|schematics|blueprints|tests?|e2e|fixtures|.*-report|storybook.*)$/i;
const MAIL = /(?:^|[._-])e?mail(?:s|ers?|ing)?(?:$|[._-]|templates?)/i;
/** A package that depends on one of these has pages of its own. */
const OWN_PAGES =
  /"(?:express|fastify|koa|@hapi\/hapi|@nestjs\/core|@11ty\/eleventy|ember-source|@angular\/core|react|vue|svelte|webpack|vite)"\s*:/;

const setUpCalls = callSearch("setBaseViewsDir", "registerPartials", "configure");
const viewsSettings = projectSearch(/["']views["']\s*,/g, ts.isCallExpression);
const folderOptions = projectSearch(
  /\b(?:root|templates|dir|(?:views|partials|layouts)Dir)\b\s*[:,}]/g,
  (node): node is ts.PropertyAssignment | ts.ShorthandPropertyAssignment =>
    ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node),
);

function foldersIn(
  project: Project,
  expressions: readonly (ts.Expression | undefined)[],
): string[] {
  return expressions.flatMap((expression) => {
    if (!expression || isTestFile(expression.getSourceFile())) return [];
    const list = initializerOf(project, expression);
    const items = ts.isArrayLiteralExpression(list) ? list.elements : [expression];
    return items.flatMap((item) => folderAt(project, item) ?? []);
  });
}

/** The folders that a project gives its view engine. */
export const viewFolders = rememberedForProject((project): readonly string[] => {
  const calls = setUpCalls(project).filter(
    ({ expression }) =>
      lastName(expression) !== "configure" || /nunjucks/i.test(expression.getText()),
  );
  const settings = viewsSettings(project).filter(
    ({ expression, arguments: [key] }) =>
      lastName(expression) === "set" && key && ts.isStringLiteralLike(key) && key.text === "views",
  );
  // These are @fastify/view's, which has an `engine` beside them, and express-handlebars'.
  const options = folderOptions(project).filter(
    (option) =>
      /^(?:views|partials|layouts)Dir$/.test(nameOf(option) ?? "") ||
      (/^(?:root|templates)$/.test(nameOf(option) ?? "") &&
        option.parent.properties.some((other) => nameOf(other) === "engine")),
  );
  return foldersIn(project, [
    ...calls.map((call) => call.arguments[0]),
    ...settings.map((call) => call.arguments[1]),
    ...options.map(valueOf),
  ]).sort((a, b) => a.length - b.length);
});

const partialCalls = callSearch("registerPartial");

/** The files that are read and handed to Handlebars as partials, one by one. */
const partialFiles = rememberedForProject((project): readonly string[] => {
  const reads = partialCalls(project)
    .flatMap(({ arguments: [, text] }) =>
      text ? descendants(initializerOf(project, text), ts.isCallExpression) : [],
    )
    .filter(({ expression }) => lastName(expression) === "readFileSync");
  return reads.flatMap(({ arguments: [path] }) => (path && fileAt(project, path)) ?? []);
});

/** The `template: { dir }` of Nest's mailer. */
const mailFolders = rememberedForProject((project): readonly string[] => {
  const options = folderOptions(project).filter((option) => {
    const owner = option.parent.parent;
    return (
      nameOf(option) === "dir" && ts.isPropertyAssignment(owner) && nameOf(owner) === "template"
    );
  });
  return foldersIn(project, options.map(valueOf)).filter(
    (folder) => !viewFolders(project).includes(folder),
  );
});

/** The names of the folders from one down to another, but for those that they share. */
function stepsTo(from: string, to: string): string[] {
  return relativePath(from, to)
    .split("/")
    .filter((step) => step && step !== "..");
}

function isForeign(steps: readonly string[]): boolean {
  return steps.some((step) => FOREIGN_FOLDER.test(step));
}

/** A folder and the links in it, each with where it really is. */
const realFolders = kept((folder: string): (readonly [path: string, real: string])[] => {
  const entries = entriesIn(folder);
  const links = (entries ?? []).filter(({ isLink, isFolder }) => isLink && isFolder);
  return entries
    ? [folder, ...links.map(({ path }) => path)].map((path) => [path, realPath(path)])
    : [];
});

/** A file's path by way of one of these folders, if a symbolic link leads from there to it, or from it to there. */
function byWayOf(folders: readonly string[], file: string): string {
  if (folders.some((folder) => isBelow(folder, file))) return file;
  const real = joinPath(realPath(folderOf(file)), baseName(file));
  const way = folders
    .flatMap((folder) => realFolders(folder))
    .find(([, target]) => isBelow(target, real));
  return way ? joinPath(way[0], relativePath(way[1], real)) : file;
}

/** Where a file stands with a server; nowhere if it is none of its views. */
export function homeOf({ project }: Catalog, given: string): ViewHome | undefined {
  const home = absolutePath(folderOf(project.configFile ?? given));
  const declared = viewFolders(project);
  const file = byWayOf(declared.length ? declared : [joinPath(home, "views")], given);
  const place = placeOf(project, home, file);
  return place && { ...place, file };
}

function placeOf(project: Project, home: string, file: string): Omit<ViewHome, "file"> | undefined {
  const steps = stepsTo(home, folderOf(file));
  if (mailFolders(project).some((folder) => isBelow(folder, file))) return undefined;
  const declared = viewFolders(project).filter((folder) => !isForeign(stepsTo(home, folder)));
  const folder = declared.find((candidate) => isBelow(candidate, file));
  if (folder) return { kind: "view", folder };
  if (partialFiles(project).includes(file) && !MAIL.test(steps.join("."))) {
    return { kind: "view", folder: folderOf(file) };
  }

  const own = packageAround(folderOf(file));
  const isOwn = !own || isBelow(own, joinPath(home, "tsconfig.json"));
  if (!isOwn && OWN_PAGES.test(readText(joinPath(own, "package.json")) ?? "")) return undefined;
  const depthAt = (depth: number): string =>
    foldersAbove(folderOf(file))[steps.length - depth] ?? home;
  const isHtml = engineByName(file) === "html";
  const index = steps.indexOf("views");
  // Front ends call their components' folder "views" too, deeper down.
  const isViews = isHtml ? /^(?:src\/)?views(?:\/|$)/.test(steps.join("/")) : index >= 0;
  if (isViews && !isForeign(steps.slice(0, index))) {
    return { kind: isBelow(home, file) ? "view" : "template", folder: depthAt(index + 1) };
  }
  if (isForeign(steps) || [...steps, baseName(file)].some((step) => MAIL.test(step))) {
    return undefined;
  }
  if (!isHtml) {
    return declared.length
      ? undefined
      : { kind: "template", folder: depthAt(Math.min(1, steps.length)) };
  }

  const served = staticFolders(project).find(
    (candidate) => candidate.folder && !candidate.isBuilt && isBelow(candidate.folder, file),
  );
  const pages = served?.folder ?? (steps[0] === "templates" ? depthAt(1) : undefined);
  return pages ? { kind: "page", folder: pages } : undefined;
}

/** Whether a file in a folder of views is an e-mail's, by its name. */
export function looksLikeMail({ folder, file }: ViewHome): boolean {
  return stepsTo(folder, folderOf(file)).some((step) => MAIL.test(step));
}

const FRONT_END = /^(?:@11ty\/eleventy|ember-source|@angular\/core|react|vue|svelte|webpack|vite)$/;

/** What a template is shown to be, given that no server claims it: a front end's page, or no page of any app. */
export function otherOwnerOf(
  file: string,
  catalogs: readonly Catalog[],
): "frontEnd" | "noPage" | undefined {
  const own = packageAround(folderOf(file));
  const steps = stepsTo(own ?? folderOf(file), folderOf(file));
  const isMail =
    [...steps, baseName(file)].some((step) => MAIL.test(step)) ||
    catalogs.some(({ project }) => mailFolders(project).some((folder) => isBelow(folder, file)));
  if (isMail || isForeign(steps)) return "noPage";
  const isFrontEnd =
    engineByName(file) === "html" &&
    own !== undefined &&
    dependencyNames(own).some((name) => FRONT_END.test(name));
  return isFrontEnd ? "frontEnd" : undefined;
}
