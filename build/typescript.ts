// What the built package gets for `typescript`. The rules must share the parser's copy, which is the
// app's. Some package managers give this package a second one although the app's would do.
import { createRequire } from "node:module";

const SUPPORTED = /^(5\.[1-9]|6\.0)\./;

function appsCopy(): string | undefined {
  const app = /^.*[\\/]node_modules[\\/]/.exec(__filename)?.[0];
  if (!app) return undefined;
  const theirs = createRequire(app);
  try {
    const { version } = theirs("typescript/package.json") as { version: string };
    return SUPPORTED.test(version) ? theirs.resolve("typescript") : undefined;
  } catch {
    return undefined;
  }
}

export default createRequire(__filename)(appsCopy() ?? "typescript") as unknown;
