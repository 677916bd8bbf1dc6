// The `modulePaths` option, which knows a class only by its name.
import { mayBeRenamed } from "../build-traces.js";
import { fail } from "../url-error.js";
import type { NestUrlHelperOptions } from "./options.js";

export type ModulePaths = NonNullable<NestUrlHelperOptions["modulePaths"]>;

/** The path that the option gives a class. There is none if its name does not identify it. */
export function listedPath(modulePaths: ModulePaths, name: string): string | undefined {
  if (Object.hasOwn(modulePaths, name)) return modulePaths[name] ?? undefined;
  return Object.keys(modulePaths).some((listed) => mayBeRenamed(name, listed)) ? undefined : "";
}

export function requireListedPath(modulePaths: ModulePaths, name: string): string {
  const path = listedPath(modulePaths, name);
  if (path !== undefined) return path;
  const remedy = "Call url.connect(app) first, or pass the route in place of the class.";
  if (Object.hasOwn(modulePaths, name)) {
    fail("AMBIGUOUS_NAME", name, `names several classes, says modulePaths. ${remedy}`);
  }
  fail(
    "UNREADABLE_NAME",
    name,
    `may have been renamed by a build tool, so modulePaths cannot place it. ${remedy}`,
  );
}
