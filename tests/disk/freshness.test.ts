import { rmSync } from "node:fs";
import { expect, it } from "vitest";
import { filesBelow, readText } from "../../src/disk/files.js";
import { beginLint, kept } from "../../src/disk/freshness.js";
import { TestProject } from "../support/project.js";

it("reads again only once a file that it rests on changes, comes or goes", () => {
  const project = new TestProject({ "notes/a.txt": "a", "other.txt": "" });
  let reads = 0;
  const notes = kept(
    (folder: string) => (reads++, filesBelow(folder, () => true).map((file) => readText(file))),
  );
  const afterEdit = () => {
    beginLint(project.path("open.ts"));
    return [notes(project.path("notes")), reads];
  };
  expect(afterEdit()).toEqual([["a"], 1]);
  project.write({ "other.txt": "changed" });
  expect(afterEdit()).toEqual([["a"], 1]);
  project.write({ "notes/a.txt": "changed" });
  expect(afterEdit()).toEqual([["changed"], 2]);
  project.write({ "notes/deep/b.txt": "b" });
  expect(afterEdit()).toEqual([["changed", "b"], 3]);
  rmSync(project.path("notes/a.txt"));
  expect(afterEdit()).toEqual([["b"], 4]);
});

it("forgets a failure once its cause is mended", () => {
  const project = new TestProject({ "a.json": "{" });
  const parsed = kept((file: string): unknown => JSON.parse(readText(file) ?? ""));
  const lenient = kept((file: string) => {
    try {
      return parsed(file);
    } catch {
      return "broken";
    }
  });
  expect(lenient(project.path("a.json"))).toBe("broken");
  project.write({ "a.json": "[1]" });
  expect(lenient(project.path("a.json"))).toEqual([1]);
});
