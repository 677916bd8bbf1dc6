import { isDeepStrictEqual } from "node:util";
import type { Files } from "../../support/project.js";
import type { App, Link } from "./app.js";
import { ORIGIN } from "./feature-files.js";
import type { Outcome, Run } from "./run.js";

/** All of a link before its value's own path. */
export function startOf({ place, base }: Link) {
  return (place.isAbsolute ? ORIGIN : "") + base;
}

/** The code that the app's files have for a link. */
export function sourceOf(files: Files, { key }: Link) {
  const parts = Object.values(files)
    .join("\n")
    .matchAll(new RegExp(`// ${key}\n([^]*?)// end`, "g"));
  return Array.from(parts, ([, code]) => code).join("");
}

/** A file without what a fix may edit: its links' code and its imports. */
export function outsideEdits(text: string) {
  return text
    .replace(/(\/\/ l\d+\n)[^]*?(?=\/\/ end)/g, "$1")
    .replace(/(?<=^\uFEFF?)import [^;]*;\n+/gm, "");
}

export function isRewritten(files: Files, link: Link) {
  return /\burl\w*\.(action|absolute|redirect)[<(]/i.test(sourceOf(files, link));
}

/**
 * A link gives the same as before, but for three differences: a raw value is encoded; a query's
 * `undefined` is left out; or it throws on a value that missed its action and that no source shows.
 */
function isKept(link: Link, before: Outcome, after: Outcome | undefined) {
  const { allowed, mayThrow } = link.value;
  return (
    isDeepStrictEqual(after, before) ||
    (allowed !== undefined &&
      isDeepStrictEqual(after, { ...before, url: startOf(link) + allowed })) ||
    (!!mayThrow && (after?.status === 500 || !!after?.error?.startsWith("UrlError")))
  );
}

/** Each way in which a run after a fix differs from the run before it, and may not. */
export function differences(app: App, before: Run, after: Run, files: Files) {
  const reported = new Set<Link>();
  return Object.entries(before).flatMap(([entry, expected]) => {
    const actual = after[entry] ?? "it did not run";
    if (typeof actual === "string") return `${entry}: ${actual}`;
    return app.links.flatMap((link) => {
      const was = typeof expected === "string" ? undefined : expected[link.key];
      // A fix may load a module that this entry point did not, and so add outcomes.
      if (!was || reported.has(link) || isKept(link, was, actual[link.key])) return [];
      reported.add(link);
      const outcomes = `${JSON.stringify(was)} became ${JSON.stringify(actual[link.key])}`;
      return `${entry}, ${link.value.name} in ${link.place.name}: ${outcomes}\n${sourceOf(files, link)}`;
    });
  });
}
