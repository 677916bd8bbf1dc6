import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type * as Prettier from "prettier";
import ts from "typescript";
import { foldersAbove, manifestIn } from "../program/workspace.js";
import { shortPath } from "./terminal.js";

function installedAt(fileName: string): typeof Prettier | undefined {
  const require = createRequire(fileName);
  try {
    require.resolve("prettier");
  } catch {
    return undefined;
  }
  return require("prettier") as typeof Prettier;
}

function dependsOnPrettier(folder: string): boolean {
  const { dependencies, devDependencies } = manifestIn(folder) ?? {};
  return [dependencies, devDependencies].some((names) => Object.hasOwn(names ?? {}, "prettier"));
}

async function format(prettier: typeof Prettier, fileName: string, text: string): Promise<string> {
  const folders = foldersAbove(dirname(fileName));
  // Another package may have brought it along, in a project that does not use it.
  const isUsed = folders.some(dependsOnPrettier) || !!(await prettier.resolveConfigFile(fileName));
  if (!isUsed) return text;
  for (const ignorePath of folders.map((folder) => join(folder, ".prettierignore"))) {
    if (!ts.sys.fileExists(ignorePath)) continue;
    if ((await prettier.getFileInfo(fileName, { ignorePath })).ignored) return text;
  }
  const options = await prettier.resolveConfig(fileName, { editorconfig: true });
  // A checkout may have other line endings than the repository. A new file has the config's.
  const ending = ts.sys.fileExists(fileName) ? { endOfLine: "auto" as const } : {};
  return prettier.format(text, { ...options, ...ending, filepath: fileName });
}

/** A text as the project's Prettier formats that file, or as it is if the project has none. */
export async function formatted(fileName: string, text: string): Promise<string> {
  try {
    const prettier = installedAt(fileName);
    return prettier ? await format(prettier, fileName, text) : text;
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    throw new Error(
      `No file was changed, as Prettier failed on ${shortPath(fileName)}: ${reason}`,
      {
        cause: error,
      },
    );
  }
}
