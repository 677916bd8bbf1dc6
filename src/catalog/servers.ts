// The servers that views and requests point at. Their files are not the linted one's program.
import { dirname, join, resolve } from "node:path";
import ts from "typescript";
import { Project } from "../program/project.js";
import { Snapshot } from "../program/snapshot.js";
import { sourceProgram } from "../program/source-program.js";
import { isTestFile } from "../program/syntax.js";
import { type Tsconfig, readTsconfig } from "../program/tsconfig.js";
import { foldersAbove } from "../program/workspace.js";
import { type Settings, settingsError } from "../settings.js";
import { type Catalog, catalogOf } from "./catalog.js";
import { READERS, anySign } from "./frameworks.js";

const SERVER = anySign(({ signs }) => signs.server);
const BOOTSTRAP = anySign(({ signs }) => signs.bootstrap);
const MAY_SERVE = anySign(({ signs }) => signs.routes);

/** One tsconfig's own files. */
interface Part {
  readonly config: Tsconfig;
  readonly roots: readonly string[];
  readonly isServer: boolean;
  readonly startsApp: boolean;
}

interface Loaded {
  readonly snapshot: Snapshot;
  /** By tsconfig. */
  readonly projects: ReadonlyMap<string, Project>;
  readonly isFrontEnd: boolean;
  /** Whether its programs have all of their tsconfigs' files, and not only what routes rest on. */
  readonly isWhole: boolean;
}

const loadedByConfig = new Map<string, Loaded>();

function watchFolders(snapshot: Snapshot, fileNames: readonly string[], top: string): void {
  for (const folder of new Set(fileNames.map(dirname))) {
    snapshot.watch(folder);
    for (const above of foldersAbove(folder)) if (above.startsWith(top)) snapshot.watch(above);
  }
}

function readPart(path: string, snapshot: Snapshot): Part {
  const config = readTsconfig(path);
  for (const source of config.sources) snapshot.watch(source);
  watchFolders(snapshot, [path, ...config.fileNames], dirname(path));
  const sources = config.fileNames.filter((fileName) => !isTestFile({ fileName }));
  const has = (fileName: string, pattern: RegExp): boolean =>
    pattern.test(snapshot.read(fileName) ?? "");
  return {
    config,
    roots: sources.filter((fileName) => has(fileName, MAY_SERVE)),
    isServer: sources.some((fileName) => has(fileName, SERVER)),
    startsApp: sources.some((fileName) => has(fileName, BOOTSTRAP)),
  };
}

/** A tsconfig's own part. Unless that starts an app, those that it refers to follow, as in a solution. */
function readParts(path: string, snapshot: Snapshot): Part[] {
  const parts: Part[] = [];
  const paths = new Set([path]);
  for (const next of paths) {
    snapshot.watch(next);
    if (!ts.sys.fileExists(next)) continue;
    const part = readPart(next, snapshot);
    parts.push(part);
    if (!part.startsApp) for (const reference of part.config.references) paths.add(reference);
  }
  return parts;
}

function load(path: string, isWhole: boolean, last: Loaded | undefined): Loaded {
  const snapshot = new Snapshot();
  const parts = readParts(path, snapshot);
  // A library's controllers are served by the app that imports them, under that app's prefix.
  const apps = parts.filter(({ startsApp }) => startsApp);
  const servers = apps.length ? apps : parts.filter(({ isServer }) => isServer);
  const projects = new Map(
    servers.map(({ config, roots }) => {
      const before = last?.projects.get(config.path)?.program;
      const plugins = READERS.flatMap(
        ({ pluginFiles }) => pluginFiles?.(config.path, snapshot.read) ?? [],
      );
      const program = sourceProgram(
        config,
        [...(isWhole ? config.fileNames : roots), ...plugins],
        snapshot.read,
        before,
      );
      const project = Project.of(program, `server ${config.path}`);
      const fileNames = project.files.map(({ fileName }) => fileName);
      watchFolders(snapshot, fileNames, dirname(config.path));
      return [config.path, project];
    }),
  );
  return {
    snapshot,
    projects,
    isWhole,
    isFrontEnd: parts.some(({ config }) => config.isForBrowser),
  };
}

function loadedAt(tsconfig: string, asker: string, isWhole = false): Loaded {
  const path = resolve(tsconfig).replaceAll("\\", "/");
  const last = loadedByConfig.get(path);
  if (last && (last.isWhole || !isWhole) && !last.snapshot.isOutdated(asker)) return last;
  const loaded = load(path, isWhole || !!last?.isWhole, last);
  loadedByConfig.set(path, loaded);
  return loaded;
}

function catalogsOf({ projects }: Loaded, settings: Settings): Catalog[] {
  return [...projects.values()].map((project) => catalogOf(project, settings));
}

/**
 * The servers in one tsconfig, or in the projects that it refers to. With `isWhole`
 * their programs have every file of the tsconfig, so that those can be linted with them.
 */
export function serversAt(
  tsconfig: string,
  settings: Settings,
  { isWhole = false } = {},
): readonly Catalog[] {
  if (!ts.sys.fileExists(tsconfig)) throw new Error(`${resolve(tsconfig)} does not exist.`);
  return catalogsOf(loadedAt(tsconfig, tsconfig, isWhole), settings);
}

function listedServers(file: string, settings: Settings, cwd: string): Catalog[] {
  return (settings.servers ?? []).flatMap((entry, index) => {
    const fail = (fault: string): Error =>
      settingsError(`.servers[${String(index)}]`, `is "${entry}", but ${fault}`);
    const given = resolve(cwd, entry);
    const path = ts.sys.directoryExists(given) ? join(given, "tsconfig.json") : given;
    if (!ts.sys.fileExists(path)) {
      throw fail(
        `${path} does not exist. Give the server's tsconfig file, absolute or from ESLint's working folder.`,
      );
    }
    const catalogs = catalogsOf(loadedAt(path, file), settings);
    if (!catalogs.length) {
      throw fail("none of its files imports Nest or creates a helper. Give the server's tsconfig.");
    }
    return catalogs;
  });
}

function nearestServers(file: string, settings: Settings): Catalog[] {
  for (const folder of foldersAbove(dirname(file))) {
    const path = join(folder, "tsconfig.json");
    const loaded = ts.sys.fileExists(path) ? loadedAt(path, file) : undefined;
    if (loaded?.projects.size) return catalogsOf(loaded, settings);
    // A tsconfig of tests or scripts leads on to its package's. A front end has no server above it.
    if (loaded?.isFrontEnd || ts.sys.fileExists(join(folder, "package.json"))) break;
  }
  return [];
}

/**
 * The servers that a file points at: those that settings list, or else the nearest tsconfig's.
 * A catalog stays the same object until its files change. Ask once for each lint of a file.
 */
export function serversFor(file: string, settings: Settings, cwd: string): readonly Catalog[] {
  const catalogs = settings.servers?.length
    ? listedServers(file, settings, cwd)
    : nearestServers(resolve(cwd, file), settings);
  return [...new Set(catalogs)];
}
