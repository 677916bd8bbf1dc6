// A front end's files, and the paths that it answers itself or hands to another server.
import { filesBelow, isOutputFolder, readText } from "../disk/files.js";
import { manifestIn } from "../disk/packages.js";
import type { Link } from "../routes/link.js";
import { pathShape } from "../routes/match.js";
import { couldMatch, splitPath } from "../routes/path-shape.js";
import { SCRIPT_FILE } from "../syntax/script-trees.js";

/** Next's pages and route handlers, Nuxt's server routes, and SvelteKit's endpoints. */
const FILE_ROUTES = [
  /^(?:src\/)?pages(\/api\/.*?)(?:\/index)?\.\w+$/,
  /^(?:src\/)?app(\/.*)\/route\.\w+$/,
  /^(?:src\/)?server(?:\/routes|(?=\/api\/))(\/.*?)(?:\/index)?(?:\.(?:get|post|put|patch|delete))?\.\w+$/,
  /^src\/routes(\/.*)\/\+server\.\w+$/,
];
const PROXY_CONFIG =
  /^(?:src\/)?(?:(?:vite|vue|next|nuxt|quasar|webpack|rsbuild)\.config|proxy[\w.-]*|setupProxy|vercel)\.\w+$/;

/** The files of one package, without those of packages within it. */
function filesIn(folder: string): string[] {
  return filesBelow(folder, (entry) => !isOutputFolder(entry) && !manifestIn(entry.path));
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

  constructor(folder: string | undefined) {
    const files = folder === undefined ? [] : filesIn(folder);
    const nameOf = (file: string): string => file.slice((folder?.length ?? 0) + 1);
    this.scripts = files.filter((file) => SCRIPT_FILE.test(file));
    this.#routes = this.scripts.map(nameOf).flatMap(fileRoute);
    this.proxied = files
      .filter((file) => PROXY_CONFIG.test(nameOf(file)))
      .flatMap((file) => readText(file)?.match(/(?<=["'`]\^?)(?:\/[\w-]+)+/g) ?? [])
      .map((path) => splitPath(path.toLowerCase()));
  }

  serves({ pieces }: Link): boolean {
    return this.#routes.some((route) => couldMatch(route, pathShape(pieces)));
  }
}
