// The packages of a monorepo, and the source files behind their names.
import { isFile, readText, realPath } from "./files.js";
import { kept } from "./freshness.js";
import { matchFiles } from "./globs.js";
import { installedPackage, manifestIn, stringsIn } from "./packages.js";
import { folderOf, foldersAbove, joinPath } from "./paths.js";

const BUILD_FOLDER = /(^|\/)(?:dist|lib|build|out)(?:\/(?:cjs|esm|types|src))?(?=\/|$)/;
const SCRIPT_EXTENSION = /(\.d)?\.[cm]?[jt]sx?$/;

function packagePatterns(folder: string): string[] {
  const list = /^packages:(.*(?:\r?\n(?:[\s#-].*)?)*)/m.exec(
    readText(joinPath(folder, "pnpm-workspace.yaml")) ?? "",
  )?.[1];
  const { workspaces } = manifestIn(folder) ?? {};
  return [
    ...(list?.replace(/#.*/g, "").match(/(?!-\s)[^\s"',[\]]+/g) ?? []),
    ...stringsIn((workspaces as { packages?: unknown } | undefined)?.packages ?? workspaces),
  ];
}

const packagesUnder = kept((root: string): ReadonlyMap<string, string> => {
  const patterns = packagePatterns(root)
    .filter((pattern) => !pattern.startsWith("!"))
    .map((pattern) => joinPath(pattern, "package.json"));
  return new Map(
    matchFiles(root, [".json"], ["**/node_modules", "**/dist"], patterns)
      .map(folderOf)
      .flatMap((found) => {
        const name = manifestIn(found)?.name;
        return typeof name === "string" ? [[name, found] as const] : [];
      }),
  );
});

/** The folders of the packages in the workspace around a folder, by name. It need not be installed. */
export const workspacePackages = kept((folder: string): ReadonlyMap<string, string> => {
  const root = foldersAbove(folder).find((above) => packagePatterns(above).length);
  return root === undefined ? new Map() : packagesUnder(root);
});

/** The folder of one of the user's own packages: a workspace's, or one that `node_modules` links to. */
export function ownPackage(name: string, folder: string): string | undefined {
  const installed = installedPackage(name, folder);
  const real = installed && realPath(installed);
  return real && !real.includes("/node_modules/") ? real : workspacePackages(folder).get(name);
}

function exportTargets(exports: unknown, subpath: string): string[] {
  const entries = typeof exports === "object" && exports ? Object.entries(exports) : [];
  if (!entries.some(([key]) => key.startsWith("."))) return subpath ? [] : stringsIn(exports);
  const wanted = subpath ? `./${subpath}` : ".";
  return entries.flatMap(([key, target]) => {
    const [start = "", end] = key.split("*");
    if (end === undefined) return key === wanted ? stringsIn(target) : [];
    const star = wanted.slice(start.length, wanted.length - end.length);
    return wanted.startsWith(start) && wanted.endsWith(end)
      ? stringsIn(target).map((path) => path.replaceAll("*", () => star))
      : [];
  });
}

/** The TypeScript source of a package's entry point. Its build has lost the decorators. */
export function sourceOfEntry(folder: string, subpath: string): string | undefined {
  const { exports, source, types, main } = manifestIn(folder) ?? {};
  const targets = [
    ...exportTargets(exports, subpath),
    ...(subpath ? [subpath] : [...stringsIn([source, types, main]), "index"]),
  ];
  return targets
    .map((target) => joinPath(target).replace(SCRIPT_EXTENSION, ""))
    .flatMap((stem) => [
      stem,
      stem.replace(BUILD_FOLDER, "$1src"),
      stem.replace(BUILD_FOLDER, ""),
      `src/${stem}`,
    ])
    .flatMap((stem) =>
      [".ts", ".mts", ".cts", "/index.ts"].map((end) => joinPath(folder, stem + end)),
    )
    .find((file) => isFile(file));
}
