import { execFileSync } from "node:child_process";
import { existsSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { NEST_MAJORS, nestHome } from "./paths.js";

/** Installs each Nest version in its own folder, and clears the projects of the last run there. */
export default function setup() {
  for (const home of NEST_MAJORS.map(nestHome)) {
    const installed = join(home, "node_modules/.package-lock.json");
    if (
      !existsSync(installed) ||
      statSync(installed).mtimeMs < statSync(join(home, "package-lock.json")).mtimeMs
    ) {
      execFileSync("npm", ["ci", "--ignore-scripts", "--loglevel=error"], {
        cwd: home,
        stdio: "inherit",
      });
    }
    rmSync(join(home, ".scratch"), { recursive: true, force: true });
  }
}
