// Nuxt imports what an app's `composables` and `utils` folders export wherever it is used.
import type ts from "typescript";
import { entriesIn, isFile, readText } from "../../disk/files.js";
import { kept } from "../../disk/freshness.js";
import { packageAround } from "../../disk/packages.js";
import { folderOf, joinPath } from "../../disk/paths.js";
import type { Evaluator } from "../../interpreter/evaluator.js";
import { exportOf } from "../../interpreter/modules.js";
import type { Value } from "../../interpreter/values.js";

const SCRIPT = /(?<!\.d)\.[cm]?[jt]sx?$/;
const DECLARED = /\bexport\s+(?:async\s+)?(?:const|let|var|function|class|enum)\s+([\w$]+)/g;
const LISTED = /(?<=\bexport\s*\{[^{}]{0,500})[\w$]+(?=\s*[,}])/g;

type Exports = Map<string, { readonly file: string; readonly name: string }>;

function foldersOf(root: string): string[] {
  const config = ["ts", "js", "mjs"]
    .map((end) => joinPath(root, `nuxt.config.${end}`))
    .find(isFile);
  if (!config) return [];
  const text = readText(config) ?? "";
  const source = /\bsrcDir\s*:\s*["'`]([^"'`]+)/.exec(text)?.[1];
  const listed = /\bimports\s*:\s*\{[^}]*\bdirs\s*:\s*\[([^\]]*)/.exec(text)?.[1] ?? "";
  const names = ["composables", "utils", ...(listed.match(/\w[\w/-]*/g) ?? [])];
  return (source ? [source] : ["app", ""]).flatMap((base) =>
    names.map((name) => joinPath(root, base, name)),
  );
}

const exportsUnder = kept((root: string): Exports => {
  const found: Exports = new Map();
  for (const { name: fileName, path: file } of foldersOf(root).flatMap(
    (folder) => entriesIn(folder) ?? [],
  )) {
    const text = SCRIPT.test(fileName) ? (readText(file) ?? "") : "";
    const declared = Array.from(text.matchAll(DECLARED), (match) => match[1] ?? "");
    for (const name of [...declared, ...(text.match(LISTED) ?? [])]) {
      found.set(name, { file, name });
    }
    if (!/\bexport\s+default\b/.test(text)) continue;
    const camelCase = fileName
      .replace(SCRIPT, "")
      .replace(/[-_.](\w)/g, (_, letter: string) => letter.toUpperCase());
    found.set(camelCase, { file, name: "default" });
  }
  return found;
});

const exportsAround = kept((folder: string): Exports =>
  exportsUnder(packageAround(folder) ?? folder),
);

export function autoImport(evaluator: Evaluator, node: ts.Identifier): Value | undefined {
  const found = exportsAround(folderOf(node.getSourceFile().fileName)).get(node.text);
  return found && exportOf(evaluator, found.file, found.name);
}
