import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Rolldown } from "tsdown";

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
}

function packageFolder(moduleId: string): string | undefined {
  return /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(moduleId)?.[0];
}

function notice(folder: string): string {
  const { name, version, license } = JSON.parse(
    readFileSync(join(folder, "package.json"), "utf8"),
  ) as Manifest;
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  if (!license && !texts.length) throw new Error(`${name} is bundled, but states no licence.`);
  return [`# ${name} ${version}${license ? ` (${license})` : ""}`, ...texts].join("\n\n");
}

/** Writes the licence of every package that a build inlines to a file beside its output. */
export function licences(): Rolldown.Plugin {
  return {
    name: "licences",
    generateBundle(_, bundle) {
      const folders = Object.values(bundle)
        .flatMap((file) =>
          file.type === "chunk" && !/\.d\.[cm]?ts$/.test(file.fileName) ? file.moduleIds : [],
        )
        .flatMap((id) => packageFolder(id) ?? []);
      if (!folders.length) return;
      this.emitFile({
        type: "asset",
        fileName: "THIRD-PARTY-LICENSES.txt",
        source: `${[...new Set([...new Set(folders)].map(notice))].sort().join("\n\n")}\n`,
      });
    },
  };
}
