import { readFileSync, readdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { components } from "../src/collections/components.js";
import { ROOT } from "./support/paths.js";

const FILES = ["src", "rules"]
  .flatMap((top) =>
    readdirSync(join(ROOT, top), { recursive: true, encoding: "utf8" }).map((file) =>
      join(ROOT, top, file),
    ),
  )
  .filter(
    (file) => file.endsWith(".ts") && !/[\\/](dist|node_modules)[\\/]/.test(relative(ROOT, file)),
  );

/** Type imports count too. */
function importsOf(file: string) {
  return ts
    .preProcessFile(readFileSync(file, "utf8"))
    .importedFiles.filter(({ fileName }) => /^\..*\.js$/.test(fileName))
    .map(({ fileName }) => join(dirname(file), fileName.replace(/js$/, "ts")));
}

it("has no import cycle outside the interpreter, whose parts call one another", () => {
  const { rootOf } = components(importsOf);
  const inCycles = FILES.filter((file) => rootOf(file) !== file);
  const folders = new Set(inCycles.map((file) => relative(ROOT, dirname(file))));
  expect([...folders]).toEqual([join("src", "interpreter")]);
});
