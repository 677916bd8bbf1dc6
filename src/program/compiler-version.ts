import { createRequire } from "node:module";
import ts from "typescript";
import { cached } from "./cached.js";
import { textOnDisk } from "./disk.js";
import type { Project } from "./project.js";

/** The major and minor version of the project's own compiler, which need not be the one that lints it. */
export const compilerVersion = cached(({ configFile }: Project): readonly number[] => {
  let manifest: string | undefined;
  try {
    manifest =
      configFile && textOnDisk(createRequire(configFile).resolve("typescript/package.json"));
  } catch {
    // None is installed.
  }
  const version = /"version":\s*"(\d+\.\d+)/.exec(manifest ?? "")?.[1] ?? ts.versionMajorMinor;
  return version.split(".").map(Number);
});
