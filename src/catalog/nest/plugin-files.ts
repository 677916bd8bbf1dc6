// A server may be a workspace's library, to which another package hands its modules as it
// starts it. No import leads from the server to those, so they are found by their manifests.
import ts from "typescript";
import { dependencyNames, packageAround } from "../../program/packages.js";
import { isTestFile } from "../../program/syntax.js";
import { workspacePackages } from "../../program/workspace.js";

const SKIPPED = ["**/node_modules", "**/dist", "**/*.d.ts"];
const FRONT_END = /^(@angular\/core|react|vue|svelte|next|nuxt|electron)$/;

function mayHoldModules(folder: string): boolean {
  const names = dependencyNames(folder);
  return (
    names.some((name) => name.startsWith("@nestjs/")) || !names.some((name) => FRONT_END.test(name))
  );
}

/** The files with modules or controllers that other packages may add to the server of a tsconfig. */
export function pluginFiles(
  tsconfig: string,
  read: (fileName: string) => string | undefined,
): string[] {
  const home = packageAround(tsconfig);
  const packages = home === undefined ? new Map<string, string>() : workspacePackages(home);
  const [name] = [...packages].find(([, folder]) => folder === home) ?? [];
  if (name === undefined) return [];

  const dependents = [...packages.values()].filter((folder) =>
    dependencyNames(folder).includes(name),
  );
  const theirs = dependents.flatMap(dependencyNames).flatMap((other) => packages.get(other) ?? []);
  return [...new Set([...dependents, ...theirs])]
    .filter((folder) => folder !== home && mayHoldModules(folder))
    .flatMap((folder) => {
      const sources = ts.sys
        .readDirectory(folder, [".ts", ".mts", ".cts"], SKIPPED)
        .filter((fileName) => !isTestFile({ fileName }));
      const holding = (pattern: RegExp): string[] =>
        sources.filter((fileName) => pattern.test(read(fileName) ?? ""));
      // A package that starts an app of its own keeps its modules for that.
      return holding(/\bNestFactory\s*\./).length
        ? []
        : holding(/@Module\(|\b(imports|controllers)\s*:/);
    });
}
