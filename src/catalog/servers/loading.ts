// Reads a server from disk, for files that are not linted in its program: views, front ends and tests.
import { isFile, readText } from "../../disk/files.js";
import { kept } from "../../disk/freshness.js";
import { packageAround } from "../../disk/packages.js";
import { absolutePath, folderOf } from "../../disk/paths.js";
import { isTestFile } from "../../disk/test-files.js";
import { type Tsconfig, filesOfTsconfig, readTsconfig } from "../../disk/tsconfig.js";
import { Project } from "../../program/project.js";
import { sourceProgram } from "../../program/source-program.js";
import type { Settings } from "../../settings.js";
import { isBundle } from "../../syntax/script-trees.js";
import { catalogOf } from "../catalog.js";
import { READERS, anySign } from "../readers.js";
import { type Server, serverOf } from "./server.js";

const [SERVER, BOOTSTRAP, MAY_SERVE] = [anySign("server"), anySign("bootstrap"), anySign("routes")];

function filesWith(sign: RegExp, tsconfig: string): string[] {
  return filesOfTsconfig(tsconfig).filter(
    (fileName) => !isTestFile({ fileName }) && sign.test(readText(fileName) ?? ""),
  );
}

/** A tsconfig, and unless it starts an app, those that it refers to, as in a solution. Throws if one is no JSON. */
export const tsconfigsUnder = kept((path: string): readonly Tsconfig[] => {
  const configs = new Set([readTsconfig(path)]);
  for (const { path: own, fault, references } of configs) {
    if (fault) throw new Error(`${own} cannot be read: ${fault}`);
    if (filesWith(BOOTSTRAP, own).length) continue;
    for (const reference of references.filter(isFile)) configs.add(readTsconfig(reference));
  }
  return [...configs];
});

let extent = "routes";

/** From now on, programs hold all the files of their tsconfig, and not only what routes rest on. */
export function loadWholePrograms(): void {
  extent = "whole";
}

/** A tsconfig with `allowJs` may list a bundle. */
function isSource(fileName: string): boolean {
  return !/\.[cm]?js$/.test(fileName) || !isBundle(readText(fileName) ?? "");
}

const projectAt = kept((tsconfig: string, extent: string): Project => {
  const folder = packageAround(folderOf(tsconfig));
  const plugins = READERS.flatMap(({ pluginFiles }) => (folder && pluginFiles?.(folder)) || []);
  const own = extent === "whole" ? filesOfTsconfig(tsconfig) : filesWith(MAY_SERVE, tsconfig);
  return Project.of(
    sourceProgram(readTsconfig(tsconfig), [...own.filter(isSource), ...plugins]),
    `server ${tsconfig}`,
  );
});

/** A tsconfig's own files as a server, whether or not they serve anything. */
export function serverAt(tsconfig: string, settings: Settings): Server {
  return serverOf(catalogOf(projectAt(tsconfig, extent), settings));
}

const servingConfigs = kept((path: string): readonly Tsconfig[] => {
  const having = (sign: RegExp): Tsconfig[] =>
    tsconfigsUnder(path).filter((config) => filesWith(sign, config.path).length);
  // A library's controllers are served by the app that imports them, under that app's prefix.
  const apps = having(BOOTSTRAP);
  return apps.length ? apps : having(SERVER);
});

/** The servers in one tsconfig, or in the projects that it refers to. */
export function serversAt(tsconfig: string, settings: Settings): Server[] {
  return servingConfigs(absolutePath(tsconfig)).map(({ path }) => serverAt(path, settings));
}
