// A server may be a workspace's library, to which another package hands its modules as it
// starts it. No import leads from the server to those, so they are found by their manifests.
import { readText } from "../../../disk/files.js";
import { dependencyNames } from "../../../disk/packages.js";
import { sourcesBelow } from "../../../disk/test-files.js";
import { workspacePackages } from "../../../disk/workspace.js";

const FRONT_END = /^(@angular\/core|react|vue|svelte|next|nuxt|electron)$/;

function mayHoldModules(folder: string): boolean {
  const names = dependencyNames(folder);
  return (
    names.some((name) => name.startsWith("@nestjs/")) || !names.some((name) => FRONT_END.test(name))
  );
}

/** The files with modules or controllers that other packages may add to the server in a package's folder. */
export function pluginFiles(home: string): string[] {
  const packages = workspacePackages(home);
  const [name] = [...packages].find(([, folder]) => folder === home) ?? [];
  if (name === undefined) return [];

  const dependents = [...packages.values()].filter((folder) =>
    dependencyNames(folder).includes(name),
  );
  const theirs = dependents.flatMap(dependencyNames).flatMap((other) => packages.get(other) ?? []);
  return [...new Set([...dependents, ...theirs])]
    .filter((folder) => folder !== home && mayHoldModules(folder))
    .flatMap((folder) => {
      const sources = sourcesBelow(folder);
      const holding = (pattern: RegExp): string[] =>
        sources.filter((fileName) => pattern.test(readText(fileName) ?? ""));
      // A package that starts an app of its own keeps its modules for that.
      return holding(/\bNestFactory\s*\./).length
        ? []
        : holding(/@Module\(|\b(imports|controllers)\s*:/);
    });
}
