// Holds a helper's options against an app. Only what moves a URL counts as a difference.
import { fail } from "../url-error.js";
import { readHandlers } from "./decorators.js";
import { listedPath } from "./module-paths.js";
import type { NestUrlHelperOptions } from "./options.js";
import { type PathRules, placeRoutes, toRoute } from "./paths.js";
import { dialectOf, readRules } from "./rules.js";
import type { RunningApp } from "./running-app.js";

function disagree(option: keyof NestUrlHelperOptions, difference: string): never {
  fail("INVALID_OPTION", option, `of createUrlHelper disagrees with the app: ${difference}.`);
}

function checkModulePaths({ modulePaths = {} }: NestUrlHelperOptions, app: RunningApp): void {
  const mounts = app.mounts();
  for (const { type, modulePath } of mounts) {
    const listed = listedPath(modulePaths, type.name);
    if (listed === undefined || toRoute(listed) === toRoute(modulePath)) continue;
    const namesakes = mounts.filter((other) => other.type.name === type.name);
    const isThere = namesakes.some(
      (other) => other.type === type && toRoute(other.modulePath) === toRoute(listed),
    );
    if (isThere) continue;
    const isShared = namesakes.some(
      (other) => other.type !== type && other.modulePath !== modulePath,
    );
    disagree(
      "modulePaths",
      `${type.name} is mounted at ${toRoute(modulePath)}, not ${toRoute(listed)}. ` +
        (isShared
          ? `Several classes have that name, so write ${type.name}: null`
          : `Write ${type.name}: ${JSON.stringify(modulePath)}`),
    );
  }
}

function checkRoutes(ours: PathRules, app: RunningApp, isFinal: boolean): void {
  const theirs = app.rules();
  // Until the app starts, what it leaves unset may still be set.
  const hasPrefix = isFinal || !!theirs.globalPrefix;
  const hasVersioning = isFinal || !!theirs.versioning;
  if (hasPrefix && toRoute(ours.globalPrefix) !== toRoute(theirs.globalPrefix)) {
    disagree("globalPrefix", `it is "${ours.globalPrefix}", the app's is "${theirs.globalPrefix}"`);
  }
  // Placed by the same code, the two differ only where the options do.
  const rules = hasVersioning ? theirs : { ...theirs, versioning: ours.versioning };
  for (const { type, modulePath } of app.mounts()) {
    for (const { parts, method } of readHandlers(type, modulePath)) {
      const [built, served] = [ours, rules].map((side) => placeRoutes(side, parts));
      for (const field of hasPrefix ? (["ownPath", "path"] as const) : (["ownPath"] as const)) {
        const [a, b] = [built, served].map((side = []) =>
          side.map((route) => route[field]).join(" and "),
        );
        if (a === b) continue;
        disagree(
          field === "path" ? "exclude" : "versioning",
          `${type.name}.${method} is at ${String(b)}, not ${String(a)}`,
        );
      }
    }
  }
}

/** Throws if the options would build another URL than the app serves. */
export function checkAgreement(
  options: NestUrlHelperOptions,
  app: RunningApp,
  isFinal: boolean,
): void {
  const rules = readRules(options);
  // A context without HTTP has no adapter, prefix or versioning to compare.
  const type = app.adapter?.getType();
  if (type) {
    const { adapter = "express" } = options;
    if (dialectOf(adapter) !== dialectOf(type)) {
      disagree("adapter", `it is "${adapter}", the app runs on "${type}"`);
    }
    checkRoutes(rules, app, isFinal);
  }
  checkModulePaths(options, app);
}
