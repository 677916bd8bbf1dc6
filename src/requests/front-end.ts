// A front end's files, and the paths that it answers itself or hands to another server.
import { memoized } from "../collections/cached.js";
import { filesBelow, isFile, isOutputFolder, readText } from "../disk/files.js";
import { manifestIn } from "../disk/packages.js";
import type { Link } from "../routes/link.js";
import { pathShape } from "../routes/match.js";
import { couldMatch, splitPath } from "../routes/path-shape.js";
import { SCRIPT_FILE } from "../syntax/script-trees.js";
import type { SentUrl } from "./address.js";
import { proxiedUrls } from "./bases/proxied-url.js";
import { PROXY_CONFIG, type ProxyRule, proxyRulesIn } from "./bases/proxies.js";

/** Next's pages and route handlers, Nuxt's server routes, and SvelteKit's endpoints. */
const FILE_ROUTES = [
  /^(?:src\/)?pages(\/api\/.*?)(?:\/index)?\.\w+$/,
  /^(?:src\/)?app(\/.*)\/route\.\w+$/,
  /^(?:src\/)?server(?:\/routes|(?=\/api\/))(\/.*?)(?:\/index)?(?:\.(?:get|post|put|patch|delete))?\.\w+$/,
  /^src\/routes(\/.*)\/\+server\.\w+$/,
];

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

/** Text by which a script may give other files' calls a base, in a way that is not followed. */
const SETS_BASE =
  /\bdefaults\b[^;]{0,200}\bbaseURL\b|\b(axios|fetch)\s*:\s*\{|\$fetch\s*=|\bajax(Prefilter|Setup)\b|\b(interceptors\.request|onRequest)\b[^]*\b(url|baseURL)\b/;

export class FrontEnd {
  readonly scripts: readonly string[];
  /** The rules of each config of its development server or host. */
  readonly #proxies: readonly (readonly ProxyRule[])[];
  readonly #routes: readonly (readonly string[])[];

  constructor(readonly folder: string | undefined) {
    const files = folder === undefined ? [] : filesIn(folder);
    const nameOf = (file: string): string => file.slice((folder?.length ?? 0) + 1);
    this.scripts = files.filter((file) => SCRIPT_FILE.test(file));
    this.#routes = this.scripts.map(nameOf).flatMap(fileRoute);
    // Create React App has its proxy in the manifest.
    const isConfig = (name: string): boolean =>
      PROXY_CONFIG.test(name) || (name === "package.json" && !!manifestIn(folder ?? "")?.proxy);
    this.#proxies = files
      .filter((file) => isConfig(nameOf(file)))
      .map((file) => proxyRulesIn(file));
  }

  /** Whether a library's clients may get a base where they are not made: from one of its files, or from an app that uses it. */
  readonly mayAddBase = memoized((library): boolean => {
    // `fetch` and the like take none from elsewhere.
    if (!/^(axios|angular|ofetch|jquery)$/.test(library)) return false;
    const has = (pattern: RegExp): boolean =>
      this.scripts.some((file) => pattern.test(readText(file) ?? ""));
    if (library === "angular") {
      return (
        !has(/(provideHttpClient|HttpClientModule)/) || has(/(HTTP_INTERCEPTORS|withInterceptors)/)
      );
    }
    const { main, exports } = manifestIn(this.folder ?? "") ?? {};
    const hasPage = ["index.html", "public/index.html"].some((name) =>
      isFile(`${this.folder ?? ""}/${name}`),
    );
    const isLibrary = !!(main ?? exports) && !hasPage;
    return isLibrary || has(SETS_BASE);
  });

  /** Whether it has a proxy for paths that cannot be read. */
  get hasUnreadProxy(): boolean {
    return this.#proxies.flat().some(({ path }) => path === undefined);
  }

  /** Where a URL of the page's own origin is handed on to, by each config. */
  proxied(url: SentUrl, isPage: boolean): SentUrl[] {
    return this.#proxies.flatMap((rules) =>
      proxiedUrls(
        url,
        rules.filter(({ isFallback }) => !(isFallback && isPage)),
      ),
    );
  }

  serves({ pieces }: Link): boolean {
    return this.#routes.some((route) => couldMatch(route, pathShape(pieces)));
  }
}
