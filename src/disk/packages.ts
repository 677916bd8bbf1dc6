// Packages: their manifests, and where they are installed.
import { isFile, isFolder, readText } from "./files.js";
import { kept } from "./freshness.js";
import { foldersAbove, joinPath } from "./paths.js";

const DEPENDENCY_FIELDS = [
  "dependencies",
  "devDependencies",
  "optionalDependencies",
  "peerDependencies",
];

interface Manifest {
  readonly name?: unknown;
  readonly workspaces?: unknown;
  readonly exports?: unknown;
  readonly source?: unknown;
  readonly types?: unknown;
  readonly main?: unknown;
}

/** The strings in a JSON value, however deep. */
export function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value ? Object.values(value).flatMap(stringsIn) : [];
}

/** The `package.json` in a folder, as data. A broken one is empty. */
export const manifestIn = kept(
  (folder: string): (Manifest & Record<string, unknown>) | undefined => {
    const text = readText(joinPath(folder, "package.json"));
    if (text === undefined) return undefined;
    try {
      return { ...(JSON.parse(text) as object) };
    } catch {
      return {};
    }
  },
);

/** `@a/b` for `@a/b/c`. */
export function packageName(specifier: string): string {
  return /^(@[^/]+\/)?[^/]*/.exec(specifier)?.[0] ?? specifier;
}

/** The version that the manifest in a folder asks of a package. */
export function rangeIn(folder: string, name: string): string | undefined {
  const manifest = manifestIn(folder);
  return DEPENDENCY_FIELDS.map(
    (field) => (manifest?.[field] as Record<string, unknown> | undefined)?.[name],
  ).find((range) => typeof range === "string");
}

/** The packages that the manifest in a folder asks for. */
export function dependencyNames(folder: string): string[] {
  const manifest = manifestIn(folder);
  return DEPENDENCY_FIELDS.flatMap((field) => Object.keys(manifest?.[field] ?? {}));
}

/** The folder of the package that a folder is, or is in. */
export function packageAround(folder: string): string | undefined {
  return foldersAbove(folder).find((above) => manifestIn(above));
}

/** The same, or a nearer folder with a tsconfig, as the apps of an Nx workspace have. */
export function projectAround(folder: string): string | undefined {
  return foldersAbove(folder).find((above) =>
    ["package.json", "tsconfig.json", "jsconfig.json"].some((name) =>
      isFile(joinPath(above, name)),
    ),
  );
}

/** Where the files of a folder find a package. */
export function installedPackage(name: string, folder: string): string | undefined {
  return foldersAbove(folder)
    .map((above) => joinPath(above, "node_modules", name))
    .find(isFolder);
}

/** The version of a package around a folder: as installed, unless the nearest manifest asks for another major. */
export const versionOf = kept((name: string, folder: string): readonly number[] | undefined => {
  const home = installedPackage(name, folder);
  const ranges = foldersAbove(folder).map((above) => rangeIn(above, name));
  const [installed, asked] = [home && manifestIn(home)?.version, ranges].map((texts) =>
    /\d+(\.\d+)*/.exec(stringsIn(texts).join())?.[0].split(".").map(Number),
  );
  // A package that is installed further up may be another project's.
  const isOwn =
    home === joinPath(foldersAbove(folder)[ranges.findIndex(Boolean)] ?? "", "node_modules", name);
  return installed && (isOwn || !asked || asked[0] === installed[0]) ? installed : asked;
});
