// The parser rereads only the file that it lints. In an editor, others can
// change on disk behind its back: a branch switch, a deletion, a generator.
import { statSync } from "node:fs";
import { dirname } from "node:path";
import ts from "typescript";
import { cached } from "./cached.js";
import type { Project } from "./project.js";

/** File times come from a coarser clock than `Date.now()`. */
const CLOCK_SLACK_MS = 20;

/** New text by file name; `undefined` for a deleted file. */
export type Changes = ReadonlyMap<string, string | undefined>;

const firstSeen = new Map<string, { readonly text: string; readonly time: number }>();
const lastRead = new Map<
  string,
  { readonly text: string | undefined; readonly modified: number }
>();

/** Notes when the parser's text of each file was first seen. Only a later write to disk outdates it. */
export const noteTexts = cached((project: Project): void => {
  const time = Date.now();
  for (const { fileName, text } of project.newFiles) {
    if (firstSeen.get(fileName)?.text !== text) firstSeen.set(fileName, { text, time });
  }
});

function modifiedTime(fileName: string): number | undefined {
  try {
    return statSync(fileName, { throwIfNoEntry: false })?.mtimeMs;
  } catch {
    return undefined;
  }
}

/** A file's text on disk. It is read again only once it has been written to. */
export function textOnDisk(fileName: string): string | undefined {
  const modified = modifiedTime(fileName);
  if (modified === undefined) return undefined;
  if (lastRead.get(fileName)?.modified !== modified) {
    lastRead.set(fileName, { text: ts.sys.readFile(fileName), modified });
  }
  return lastRead.get(fileName)?.text;
}

function readConfig(
  { configFile }: Project,
  host: ts.ParseConfigHost,
): ts.ParsedCommandLine | undefined {
  if (!configFile) return undefined;
  const { config } = ts.readConfigFile(configFile, textOnDisk) as { config?: unknown };
  return config ? ts.parseJsonConfigFileContent(config, host, dirname(configFile)) : undefined;
}

/** The options as the tsconfig has them. In some modes the parser turns on the checks for unused names. */
export const declaredOptions = cached(
  (project: Project): ts.CompilerOptions =>
    readConfig(project, { ...ts.sys, readDirectory: () => [] })?.options ?? project.options,
);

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
    if ((modifiedTime(fileName) ?? Infinity) < seen.time - CLOCK_SLACK_MS) continue;
    const current = textOnDisk(fileName);
    if (current !== text) changes.set(fileName, current);
  }
  for (const fileName of suspects ? [] : (readConfig(project, ts.sys)?.fileNames ?? [])) {
    if (!project.program.getSourceFile(fileName)) changes.set(fileName, textOnDisk(fileName));
  }
  // A program that a tool made in memory has no disk to compare with.
  if (changes.size && modifiedTime(linted.fileName) === undefined) changes.clear();
  return changes;
}
