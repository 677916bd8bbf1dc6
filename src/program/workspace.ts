// The packages of a monorepo, and the source files behind their names.
import { dirname, join, posix } from "node:path";
import ts from "typescript";
import { textOnDisk } from "./disk.js";

interface Manifest {
  readonly name?: unknown;
  readonly workspaces?: unknown;
  readonly exports?: unknown;
  readonly source?: unknown;
  readonly types?: unknown;
  readonly main?: unknown;
}

const BUILD_FOLDER = /(^|\/)(?:dist|lib|build|out)(?:\/(?:cjs|esm|types|src))?(?=\/|$)/;
const SCRIPT_EXTENSION = /(\.d)?\.[cm]?[jt]sx?$/;

/** A folder and those above it, nearest first. */
export function foldersAbove(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersAbove(parent)];
}

/** The text of the `package.json` in a folder, as data. A broken one is empty. */
export function manifestIn(folder: string): (Manifest & Record<string, unknown>) | undefined {
  const text = textOnDisk(join(folder, "package.json"));
  if (text === undefined) return undefined;
  try {
    return { ...(JSON.parse(text) as object) };
  } catch {
    return {};
  }
}

/** The strings in a JSON value, however deep. */
export function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value ? Object.values(value).flatMap(stringsIn) : [];
}

function packagePatterns(folder: string): string[] {
  const list = /^packages:(.*(?:\r?\n(?:[\s#-].*)?)*)/m.exec(
    textOnDisk(join(folder, "pnpm-workspace.yaml")) ?? "",
  )?.[1];
  const { workspaces } = manifestIn(folder) ?? {};
  return [
    ...(list?.replace(/#.*/g, "").match(/(?!-\s)[^\s"',[\]]+/g) ?? []),
    ...stringsIn((workspaces as { packages?: unknown } | undefined)?.packages ?? workspaces),
  ];
}

/** The folders of the packages in the workspace around a folder, by name. It need not be installed. */
export function workspacePackages(folder: string): Map<string, string> {
  const root = foldersAbove(folder).find((above) => packagePatterns(above).length);
  const manifests = root
    ? ts.sys.readDirectory(
        root,
        [".json"],
        ["**/node_modules", "**/dist"],
        packagePatterns(root)
          .filter((pattern) => !pattern.startsWith("!"))
          .map((pattern) => posix.join(pattern, "package.json")),
      )
    : [];
  return new Map(
    manifests.map(dirname).flatMap((found) => {
      const name = manifestIn(found)?.name;
      return typeof name === "string" ? [[name, found] as const] : [];
    }),
  );
}

/** The folder that `node_modules` links a package to, as workspaces and `file:` dependencies do. */
export function linkedPackage(name: string, from: string): string | undefined {
  const installed = foldersAbove(from)
    .map((folder) => join(folder, "node_modules", name))
    .find((folder) => ts.sys.directoryExists(folder));
  const real = installed && ts.sys.realpath?.(installed);
  return real && !/[\\/]node_modules[\\/]/.test(real) ? real : undefined;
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
    .map((target) => posix.normalize(target).replace(SCRIPT_EXTENSION, ""))
    .flatMap((stem) => [
      stem,
      stem.replace(BUILD_FOLDER, "$1src"),
      stem.replace(BUILD_FOLDER, ""),
      `src/${stem}`,
    ])
    .flatMap((stem) => [".ts", ".mts", ".cts", "/index.ts"].map((end) => join(folder, stem + end)))
    .find((file) => ts.sys.fileExists(file));
}
