// The parser rereads only the file that it lints. In an editor, others can
// change on disk behind its back: a branch switch, a deletion, a generator.
import type ts from "typescript";
import { cached } from "../collections/cached.js";
import { readText, statOf } from "../disk/files.js";
import { filesOfTsconfig } from "../disk/tsconfig.js";
import type { Project } from "./project.js";

/** File times come from a coarser clock than `Date.now()`. */
const CLOCK_SLACK_MS = 20;

/** New text by file name; `undefined` for a deleted file. */
export type Changes = ReadonlyMap<string, string | undefined>;

const firstSeen = new Map<string, { readonly text: string; readonly time: number }>();

/** Notes when the parser's text of each file was first seen. Only a later write to disk outdates it. */
export const noteTexts = cached((project: Project): void => {
  const time = Date.now();
  for (const { fileName, text } of project.newFiles) {
    if (firstSeen.get(fileName)?.text !== text) firstSeen.set(fileName, { text, time });
  }
});

/** Which of `suspects` differ on disk. Without suspects it checks every file, and looks for new ones. */
export function changesOnDisk(
  project: Project,
  linted: ts.SourceFile,
  suspects?: Iterable<ts.SourceFile>,
): Changes {
  const changes = new Map<string, string | undefined>();
  for (const { fileName, text } of suspects ?? project.files) {
    const seen = firstSeen.get(fileName);
    if (fileName === linted.fileName || !seen) continue;
    if ((statOf(fileName)?.mtimeMs ?? Infinity) < seen.time - CLOCK_SLACK_MS) continue;
    const current = readText(fileName);
    if (current !== text) changes.set(fileName, current);
  }
  for (const fileName of suspects || !project.configFile
    ? []
    : filesOfTsconfig(project.configFile)) {
    if (!project.program.getSourceFile(fileName)) changes.set(fileName, readText(fileName));
  }
  // A program that a tool made in memory has no disk to compare with.
  if (changes.size && !statOf(linted.fileName)) changes.clear();
  return changes;
}
