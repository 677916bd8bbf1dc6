// What a module specifier that leads to no source file stands for, and where its code is.
import { dirname, join, resolve } from "node:path";
import ts from "typescript";
import type { Project } from "./project.js";
import { foldersAbove, manifestIn } from "./workspace.js";

const DEPENDENCY_FIELDS = [
  "dependencies",
  "devDependencies",
  "optionalDependencies",
  "peerDependencies",
];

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

/** The folder of the package that holds a file. */
export function packageAround(fileName: string): string | undefined {
  return foldersAbove(dirname(fileName)).find((folder) => manifestIn(folder)?.name);
}

/** The folder in which a file finds a package. */
export function installedPackage(name: string, fileName: string): string | undefined {
  return foldersAbove(dirname(fileName))
    .map((folder) => join(folder, "node_modules", name))
    .find((folder) => ts.sys.directoryExists(folder));
}

function isAlias({ options, configFile }: Project, specifier: string): boolean {
  const { paths = {}, baseUrl } = options as { paths?: ts.MapLike<string[]>; baseUrl?: string };
  const isMapped = Object.entries(paths).some(([pattern, targets]) => {
    const [start = "", end] = pattern.split("*");
    const matches = end === undefined ? specifier === start : start && specifier.startsWith(start);
    return matches && !targets.some((target) => target.includes("node_modules"));
  });
  const [top = ""] = specifier.split("/");
  const base = baseUrl === undefined ? undefined : resolve(dirname(configFile ?? "."), baseUrl);
  return isMapped || (!!base && top !== specifier && ts.sys.directoryExists(join(base, top)));
}

/** Whether a specifier that a file imports means the user's own code, not a third party's package. */
export function isOwnSpecifier(project: Project, specifier: string, fileName: string): boolean {
  if (/^([./#~]|@\/)/.test(specifier)) return true;
  const name = packageName(specifier);
  const folders = foldersAbove(dirname(fileName));
  const range = folders.map((folder) => rangeIn(folder, name)).find(Boolean);
  if (range && /^(workspace|file|link|portal|git|github)[:+]/.test(range)) return true;
  if (!range && isAlias(project, specifier)) return true;
  const scope = /^@[^/]+\//.exec(name)?.[0];
  return (
    !!scope &&
    scope !== "@nestjs/" &&
    folders.some((folder) => JSON.stringify(manifestIn(folder)?.name ?? "").startsWith(`"${scope}`))
  );
}
