// Signs that something beside an app's routes has pages at its origin.
import ts from "typescript";
import { isFile, isFolder } from "../../disk/files.js";
import { dependencyNames, packageAround } from "../../disk/packages.js";
import { folderOf, joinPath } from "../../disk/paths.js";
import { isTestFile } from "../../disk/test-files.js";
import { workspacePackages } from "../../disk/workspace.js";
import { projectSearch } from "../../program/project-search.js";
import type { Project } from "../../program/project.js";
import { lastName } from "../../syntax/nodes.js";

function wordSearch(...words: string[]): (project: Project) => boolean {
  const search = projectSearch(
    new RegExp(`\\b(${words.join("|")})\\b`, "g"),
    (node): node is ts.Identifier => ts.isIdentifier(node) && words.includes(node.text),
  );
  return (project) => search(project).length > 0;
}

const usesServeStatic = wordSearch("ServeStaticModule");
const allowsOtherOrigins = wordSearch("enableCors", "cors");

const CATCHES_ALL = /@Catch\(|setNotFoundHandler|NestMiddleware|\.use\(|\.get\(\s*["'`]\/?[{*(]/;

const fallbacks = projectSearch(
  /index\.html["'`]|history-api-fallback["']/g,
  (node): node is ts.Node =>
    (ts.isStringLiteralLike(node) || ts.isTemplateTail(node)) &&
    /index\.html$|history-api-fallback$/.test(node.text) &&
    !isTestFile(node.getSourceFile()) &&
    !(ts.isPropertyAssignment(node.parent) && lastName(node.parent.name) === "index") &&
    CATCHES_ALL.test(node.getSourceFile().text),
);

/** Whether a filter or middleware seems to answer unknown paths with an `index.html`. */
export function hasOwnFallback(project: Project): boolean {
  return fallbacks(project).length > 0;
}

export function frontEndOf(project: Project): "served" | "apart" | undefined {
  if (usesServeStatic(project) || hasOwnFallback(project)) return "served";
  return allowsOtherOrigins(project) ? "apart" : undefined;
}

const PAGE_PACKAGE =
  /^(@angular\/core|react|preact|vue|svelte|solid-js|next|nuxt|astro|vite|@remix-run\/.*|.*(proxy|adminjs|admin-bro|oidc|bull-board|better-auth|supertokens).*)$/;
const FRONT_END_FOLDERS = ["client", "frontend", "front", "web", "ui", "www"];
const PROXY_FILES = [
  "nginx",
  "nginx.conf",
  "Caddyfile",
  "vercel.json",
  "netlify.toml",
  "firebase.json",
];

/** Whether a package has a front end, a proxy or a library with pages of its own: in it, or beside it. */
function hasNeighbours(home: string): boolean {
  const places = [home, folderOf(home)];
  const folders = places.flatMap((place) => FRONT_END_FOLDERS.map((name) => joinPath(place, name)));
  const proxies = places.flatMap((place) => PROXY_FILES.map((name) => joinPath(place, name)));
  const packages = [...workspacePackages(home).values()];
  return (
    [...folders, ...proxies].some((path) => path !== home && (isFolder(path) || isFile(path))) ||
    [home, ...(packages.includes(home) ? packages : [])]
      .flatMap(dependencyNames)
      .some((name) => PAGE_PACKAGE.test(name))
  );
}

const handlesUnknownPaths = wordSearch(
  "setNotFoundHandler",
  "createProxyMiddleware",
  "getRequestHandler",
);

/** An app whose filter turns each 404 into a redirect may count on that. */
const redirectingFilters = projectSearch(
  /@Catch\(\s*NotFound/g,
  (node): node is ts.ClassLikeDeclaration =>
    ts.isClassLike(node) && node.getText().includes(".redirect("),
);

/** Whether nothing suggests that pages other than its own are at an app's origin. `file` creates the app. */
export function isAlone(project: Project, file: string): boolean {
  const home = packageAround(folderOf(file));
  return (
    !frontEndOf(project) &&
    !handlesUnknownPaths(project) &&
    !redirectingFilters(project).length &&
    !(home && hasNeighbours(home))
  );
}
