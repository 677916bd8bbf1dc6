// The servers that a file's requests may be sent to.
import { catalogOf } from "../catalog/catalog.js";
import type { App } from "../catalog/model.js";
import { listedServers, nearestServers } from "../catalog/servers/discovery.js";
import type { Server } from "../catalog/servers/server.js";
import { cached } from "../collections/cached.js";
import { packageAround } from "../disk/packages.js";
import { folderOf, isBelow, sharedFolder } from "../disk/paths.js";
import { allRoutes } from "../routes/route-index.js";
import type { RouteTable } from "../routes/table.js";
import { type NestSettings, type Settings, readSettings } from "../settings.js";
import type { TestSetup } from "./request.js";

function isUnder({ config }: Server, fileName: string): boolean {
  return isBelow(folderOf(config.path), fileName);
}

/** A server calls other services, whose paths its own routes often mirror. A library that it shares may still be its client. */
function isPartOf(server: Server, fileName: string, text: string): boolean {
  const { project, apps } = server.catalog;
  const isNestCode = text.includes("@nestjs/");
  const isAtHome = isUnder(server, fileName) && packageAround(folderOf(fileName)) === server.folder;
  if (isNestCode && isUnder(server, fileName)) return true;
  const file = isNestCode || isAtHome ? project.program.getSourceFile(fileName) : undefined;
  return !!file && apps.some((app) => app.holds(project, file));
}

const unprefixed = new WeakSet<RouteTable>();

/** Whether a table stands for one whose prefix cannot be read. */
export function lacksPrefix(table: RouteTable): boolean {
  return unprefixed.has(table);
}

/** A prefix that cannot be read is left to the vote, like a base that a proxy drops. */
export const readableTablesOf = cached(({ tables }: Server): RouteTable[] =>
  tables.map((table) => {
    const bare = table.isPrefixUnknown ? table.withoutPrefix : undefined;
    if (!bare || allRoutes(bare).length <= allRoutes(table).length) return table;
    unprefixed.add(bare);
    return bare;
  }),
);

const routeKeysOf = cached(
  (server: Server) =>
    new Set(
      readableTablesOf(server)
        .flatMap(allRoutes)
        .map(({ verb, path }) => `${verb} ${path.replace(/^\/api\b|(?<=:)\w+/g, "")}`),
    ),
);

/** Two small servers may well share `/` and `/health`. */
const MIN_SHARED_ROUTES = 5;

/** Whether another server has most of a server's routes. */
const isTwinOf = cached((server: Server) =>
  cached((other: Server): boolean => {
    const own = [...routeKeysOf(server)];
    const shared = own.filter((key) => routeKeysOf(other).has(key)).length;
    return shared >= MIN_SHARED_ROUTES && shared * 3 >= own.length * 2;
  }),
);

/** The servers for one lint of one file. None is read before it is needed. */
export class Targets {
  #listed: readonly Server[] | undefined;
  #own: readonly Server[] | undefined;
  readonly #apps = new Map<TestSetup, readonly RouteTable[]>();

  constructor(
    private readonly fileName: string,
    private readonly text: string,
    private readonly settings: Settings,
    private readonly cwd: string,
  ) {}

  get #listedServers(): readonly Server[] {
    return (this.#listed ??= [...new Set(listedServers(this.settings, this.cwd))]);
  }

  /** Those of the package that the file is in. */
  get #ownServers(): readonly Server[] {
    const { fileName, settings } = this;
    if (!this.#own) {
      const listed = this.#listedServers.filter(
        (server) =>
          isUnder(server, fileName) && server.folder === packageAround(folderOf(fileName)),
      );
      this.#own = listed.length ? listed : nearestServers(fileName, settings);
    }
    return this.#own;
  }

  /** Whether the file is a server's own code. */
  get isServerCode(): boolean {
    return this.#listedServers.some((server) => isPartOf(server, this.fileName, this.text));
  }

  /** Those that a front end, or another server, may call. */
  forClient(): RouteTable[] {
    const servers = this.#listedServers;
    const nearness = ({ folder }: Server): number =>
      sharedFolder(this.fileName, `${folder}/`).length;
    // A repository may hold several editions of one app, each with its own front end.
    const hasNearerTwin = (server: Server): boolean =>
      servers.some((other) => nearness(other) > nearness(server) && isTwinOf(server)(other));
    return servers
      .filter((server) => !isPartOf(server, this.fileName, this.text) && !hasNearerTwin(server))
      .flatMap(readableTablesOf);
  }

  /** Those that a test may call over the network, or through an app that cannot be traced. */
  forTest(): RouteTable[] {
    return [...new Set([...this.#ownServers, ...this.#listedServers])].flatMap(readableTablesOf);
  }

  /** The app that the file is a test of, as that test sets it up. Empty if that cannot be told. */
  forSetup(setup: TestSetup): readonly RouteTable[] {
    let servers = this.#apps.get(setup);
    if (!servers) this.#apps.set(setup, (servers = this.#setUp(setup)));
    return servers;
  }

  #setUp({ variants = [], modules }: TestSetup): RouteTable[] {
    // Without the root module, a module is not mounted where `RouterModule` would put it.
    const modulePaths = Object.fromEntries(modules.map((name) => [name, ""]));
    const all: NestSettings[] = modules.includes("AppModule")
      ? [...variants]
      : variants.flatMap((variant) => [variant, { ...variant, modulePaths }]);
    const apps = this.#ownServers.flatMap(({ catalog: { project, settings } }) =>
      all.flatMap(
        (variant) =>
          catalogOf(project, readSettings({ ...settings, nest: { ...settings.nest, ...variant } }))
            .apps,
      ),
    );
    const nearness = ({ file }: App): number =>
      sharedFolder(this.fileName, file?.fileName ?? "").length;
    const nearest = Math.max(...apps.map(nearness));
    return apps.filter((app) => nearness(app) === nearest);
  }
}
