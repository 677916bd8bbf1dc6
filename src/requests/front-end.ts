// A front end's files, and the paths that it answers itself or hands to another server.
import { type Dirent, readdirSync } from "node:fs";
import { couldMatch, splitPath } from "../catalog/path-shape.js";
import type { Link } from "../links/link.js";
import { pathShape } from "../links/match.js";
import type { Snapshot } from "../program/snapshot.js";
import { CLIENT_FILE } from "./reading/sources.js";

const SKIPPED = /^(\..*|node_modules|dist|build|out|coverage|public|vendor|storybook-static)$/;
/** Next's pages and route handlers, Nuxt's server routes, and SvelteKit's endpoints. */
const FILE_ROUTES = [
  /^(?:src\/)?pages(\/api\/.*?)(?:\/index)?\.\w+$/,
  /^(?:src\/)?app(\/.*)\/route\.\w+$/,
  /^(?:src\/)?server(?:\/routes|(?=\/api\/))(\/.*?)(?:\/index)?(?:\.(?:get|post|put|patch|delete))?\.\w+$/,
  /^src\/routes(\/.*)\/\+server\.\w+$/,
];
const PROXY_CONFIG =
  /^(?:src\/)?(?:(?:vite|vue|next|nuxt|quasar|webpack|rsbuild)\.config|proxy[\w.-]*|setupProxy|vercel)\.\w+$/;

export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !SKIPPED.test(name));
  } catch {
    return [];
  }
}

/** The files of one package, without those of packages within it. */
function filesIn(folder: string, snapshot: Snapshot, isTop: boolean): string[] {
  snapshot.watch(folder);
  const entries = entriesOf(folder);
  if (!isTop && entries.some(({ name }) => name === "package.json")) return [];
  return entries.flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    return entry.isDirectory() ? filesIn(path, snapshot, false) : path;
  });
}

function fileRoute(file: string): string[][] {
  const path = FILE_ROUTES.map((pattern) => pattern.exec(file)?.[1]).find(Boolean) ?? "";
  const segments = splitPath(path.toLowerCase())
    .filter((segment) => !segment.startsWith("("))
    .map((segment) => (segment.includes("[...") ? "*rest" : segment.replace(/\[.*/, ":value")));
  // A catch-all at the top hands requests on to the server.
  return !path || /^(api,)?(v\d+,)?\*/.test(segments.join()) ? [] : [segments];
}

export class FrontEnd {
  readonly scripts: readonly string[];
  /** The paths that its development server or host is told about, as segments. */
  readonly proxied: readonly (readonly string[])[];
  readonly #routes: readonly (readonly string[])[];

  constructor(folder: string | undefined, snapshot: Snapshot) {
    const files = folder === undefined ? [] : filesIn(folder, snapshot, true);
    const nameOf = (file: string): string => file.slice((folder?.length ?? 0) + 1);
    this.scripts = files.filter((file) => CLIENT_FILE.test(file));
    this.#routes = this.scripts.map(nameOf).flatMap(fileRoute);
    this.proxied = files
      .filter((file) => PROXY_CONFIG.test(nameOf(file)))
      .flatMap((file) => snapshot.read(file)?.match(/(?<=["'`]\^?)(?:\/[\w-]+)+/g) ?? [])
      .map((path) => splitPath(path.toLowerCase()));
  }

  serves({ pieces }: Link): boolean {
    return this.#routes.some((route) => couldMatch(route, pathShape(pieces)));
  }
}
