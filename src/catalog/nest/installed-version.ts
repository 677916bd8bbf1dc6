import { dirname, join } from "node:path";
import { textOnDisk } from "../../program/disk.js";

const majors = new Map<string, number | undefined>();

/** Nest's major version around a directory: as installed, else as a manifest asks for it. */
export function nestMajor(directory: string): number | undefined {
  if (!majors.has(directory)) {
    const installed = /"version":\s*"(\d+)/.exec(
      textOnDisk(join(directory, "node_modules/@nestjs/core/package.json")) ?? "",
    );
    const major = (installed ??
      /"@nestjs\/core":\s*"\D*(\d+)/.exec(textOnDisk(join(directory, "package.json")) ?? ""))?.[1];
    const parent = dirname(directory);
    majors.set(
      directory,
      major ? Number(major) : parent === directory ? undefined : nestMajor(parent),
    );
  }
  return majors.get(directory);
}
