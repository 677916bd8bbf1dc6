// A new helper module imports the runtime, so the app must have that wherever it runs.
import ts from "typescript";
import { installedPackage, manifestIn, versionOf } from "../../disk/packages.js";
import { folderOf, foldersAbove } from "../../disk/paths.js";
import { runtimeEntry } from "../../program/origin.js";
import type { FileChange } from "./write-files.js";

/** The oldest Nest that the runtime has as a peer. */
const OLDEST_NEST = 10;

function runtimePackage({ after }: FileChange): string | undefined {
  const { importedFiles } = ts.preProcessFile(after);
  return importedFiles.find(({ fileName }) => runtimeEntry(fileName))?.fileName.split("/")[0];
}

/** Why the app could not load a new file. */
export function runtimeFault(change: FileChange): string | undefined {
  const name = runtimePackage(change);
  const [major = OLDEST_NEST] = versionOf("@nestjs/core", folderOf(change.path)) ?? [];
  if (name && major < OLDEST_NEST) {
    return `The rewritten code needs Nest ${String(OLDEST_NEST)} or later, and this app has Nest ${String(major)}. Until you upgrade, "safe-url check --dead-only" finds its dead links.`;
  }
  return !name || installedPackage(name, folderOf(change.path))
    ? undefined
    : `The rewritten code needs the package ${name}, which is not installed here. Install it as a dependency, and run the command again.`;
}

/** Why it could not in production. */
export function runtimeWarning(change: FileChange): string | undefined {
  const name = runtimePackage(change);
  const isDependency = (folder: string): boolean =>
    Object.hasOwn(manifestIn(folder)?.dependencies ?? {}, name ?? "");
  return !name || foldersAbove(folderOf(change.path)).some(isDependency)
    ? undefined
    : `The app now needs ${name} at run time. List it under "dependencies" in package.json.`;
}
