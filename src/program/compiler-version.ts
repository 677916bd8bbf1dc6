import ts from "typescript";
import { versionOf } from "../disk/packages.js";
import { folderOf } from "../disk/paths.js";
import type { Project } from "./project.js";

/** The version of the project's own compiler, which need not be the one that lints it. */
export function compilerVersion({ configFile }: Project): readonly number[] {
  const own = configFile ? versionOf("typescript", folderOf(configFile)) : undefined;
  return own ?? ts.versionMajorMinor.split(".").map(Number);
}
