import { rmSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./paths.js";

/** Clears the projects of the last run, which are kept until then for a look at a failure. */
export default function setup() {
  rmSync(join(ROOT, ".scratch"), { recursive: true, force: true });
}
