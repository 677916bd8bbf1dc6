import { isBuiltin } from "node:module";
import type ts from "typescript";
import { isFolder } from "../disk/files.js";
import { manifestIn, packageName, rangeIn } from "../disk/packages.js";
import { absolutePath, folderOf, foldersAbove, joinPath } from "../disk/paths.js";
import { resolveImport } from "../disk/resolution.js";
import { readTsconfig } from "../disk/tsconfig.js";
import type { Project } from "./project.js";

function isAlias({ options, configFile }: Project, specifier: string): boolean {
  const { paths = {}, baseUrl } = options as { paths?: ts.MapLike<string[]>; baseUrl?: string };
  const isMapped = Object.entries(paths).some(([pattern, targets]) => {
    const [start = "", end] = pattern.split("*");
    const matches = end === undefined ? specifier === start : start && specifier.startsWith(start);
    return matches && !targets.some((target) => target.includes("node_modules"));
  });
  const [top = ""] = specifier.split("/");
  const base =
    baseUrl === undefined ? undefined : absolutePath(folderOf(configFile ?? "."), baseUrl);
  return isMapped || (!!base && top !== specifier && isFolder(joinPath(base, top)));
}

/** Whether a name that no manifest knows may be an alias from the `paths` or `baseUrl` of a base tsconfig that is not found. */
export function mayBeLostAlias(
  tsconfig: string | undefined,
  specifier: string,
  fileName: string,
): boolean {
  if (!tsconfig || !readTsconfig(tsconfig).missingBase || /^(\.|@nestjs\/)/.test(specifier)) {
    return false;
  }
  const name = packageName(specifier);
  const isDeclared = foldersAbove(folderOf(fileName)).some(
    (folder) => rangeIn(folder, name) ?? rangeIn(folder, `@types/${name}`),
  );
  return !isDeclared && !isBuiltin(specifier) && !resolveImport(specifier, fileName, tsconfig);
}

/** Whether a specifier that a file imports means the user's own code, not a third party's package. */
export function isOwnSpecifier(project: Project, specifier: string, fileName: string): boolean {
  if (/^([./#~]|@\/)/.test(specifier)) return true;
  const name = packageName(specifier);
  const folders = foldersAbove(folderOf(fileName));
  const range = folders.map((folder) => rangeIn(folder, name)).find(Boolean);
  if (range && /^(workspace|file|link|portal|git|github)[:+]/.test(range)) return true;
  if (!range && isAlias(project, specifier)) return true;
  if (mayBeLostAlias(project.configFile, specifier, fileName)) return true;
  const scope = /^@[^/]+\//.exec(name)?.[0];
  return (
    !!scope &&
    scope !== "@nestjs/" &&
    folders.some((folder) => JSON.stringify(manifestIn(folder)?.name ?? "").startsWith(`"${scope}`))
  );
}
