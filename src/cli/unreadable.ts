// What keeps some or all routes from being read.
import { anySign } from "../catalog/readers.js";
import { entryFilesBelow } from "../catalog/servers/discovery.js";
import { type Server, routesOfServer } from "../catalog/servers/server.js";
import { absolutePath, folderOf } from "../disk/paths.js";
import { isModuleStatement } from "../program/imports.js";
import { mayBeLostAlias } from "../program/own-specifiers.js";
import type { Repository } from "./repository.js";
import { shortPath } from "./terminal.js";

export interface Obstacle {
  readonly text: string;
  /** The same for those that differ only in the names that they quote. */
  readonly cause: string;
}

function alone(text: string): Obstacle {
  return { text, cause: text };
}

function whyNoServer({ config }: Server, cwd: string): string {
  const [entry] = entryFilesBelow(cwd);
  return entry
    ? `${shortPath(config.path)}: It does not include ${shortPath(entry)}, which starts the server. Add that folder to its "include".`
    : `${shortPath(config.path)}: None of its files imports Nest or calls createUrlHelper. Run the command in the server's folder, or list its tsconfig in the setting "servers".`;
}

function lostAliases({ config: { path, missingBase }, catalog }: Server): Obstacle[] {
  if (!missingBase) return [];
  // A tsconfig may also hold a front end, whose imports hide no route.
  const sign = anySign("routes");
  const [alias] = catalog.project.files
    .filter(({ text }) => sign.test(text))
    .flatMap(({ statements, fileName }) =>
      statements
        .filter(isModuleStatement)
        .map(({ moduleSpecifier }) => moduleSpecifier.text)
        .filter((specifier) => mayBeLostAlias(path, specifier, fileName)),
    );
  const isPackage = !/^([./]|\w:)/.test(missingBase);
  const base = isPackage ? missingBase : shortPath(absolutePath(folderOf(path), missingBase));
  const remedy =
    isPackage || base.includes("node_modules/")
      ? "Install the dependencies."
      : 'Generate that file, or mend "extends".';
  return alias
    ? [
        alone(
          `${shortPath(path)}: Its base "${base}" is not found, and may say where "${alias}" leads. ${remedy}`,
        ),
      ]
    : [];
}

function obstaclesIn(server: Server): Obstacle[] {
  const found = server.catalog.unreadable.map(({ node, what, setting }) => {
    const file = node.getSourceFile();
    const line = file.getLineAndCharacterOfPosition(node.getStart()).line + 1;
    const advice = setting ? ` The setting "${setting}" supplies it.` : "";
    return {
      text: `${shortPath(file.fileName)}:${String(line)}: ${what.charAt(0).toUpperCase()}${what.slice(1)}.${advice}`,
      cause: what.replace(/"[^"]*"|`[^`]*`/g, ""),
    };
  });
  const all = [...lostAliases(server), ...found];
  return all.length || routesOfServer(server).length
    ? all
    : [
        alone(
          `${shortPath(server.config.path)}: No route was found, so no link could be checked against it.`,
        ),
      ];
}

export function unreadableIn({ settings, servers, hasNoServer, cwd }: Repository): Obstacle[] {
  const all = [
    ...settings.notes.map(alone),
    ...servers.flatMap((server) =>
      hasNoServer ? alone(whyNoServer(server, cwd)) : obstaclesIn(server),
    ),
  ];
  return [...new Map(all.map((obstacle) => [obstacle.text, obstacle])).values()];
}
