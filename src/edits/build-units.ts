// One program may hold several apps and libraries, each of which is also built by itself.
import type ts from "typescript";
import { isFile } from "../disk/files.js";
import { kept } from "../disk/freshness.js";
import { folderOf, foldersAbove, isBelow, joinPath } from "../disk/paths.js";
import { readTsconfig } from "../disk/tsconfig.js";

const TSCONFIGS = [
  "tsconfig.json",
  "tsconfig.app.json",
  "tsconfig.lib.json",
  "tsconfig.build.json",
];

const unitAround = kept(
  (folder: string): string =>
    foldersAbove(folder).find((above) =>
      ["package.json", ...TSCONFIGS].some((name) => isFile(joinPath(above, name))),
    ) ?? "",
);

/** The folder of the app or library that a file is built with. */
export function unitOf({ fileName }: ts.SourceFile): string {
  return unitAround(folderOf(fileName));
}

/** Whether a tsconfig of `file`'s unit would refuse to compile `target`, of another unit, with it. */
export function leavesRootDir(file: ts.SourceFile, target: ts.SourceFile): boolean {
  const unit = unitOf(file);
  if (unit === unitOf(target)) return false;
  return TSCONFIGS.some((name) => {
    const { composite, rootDir = composite ? unit : undefined } = readTsconfig(
      joinPath(unit, name),
    ).options;
    return rootDir !== undefined && !isBelow(rootDir, target.fileName);
  });
}
