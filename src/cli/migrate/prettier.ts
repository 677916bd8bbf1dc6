import { createRequire } from "node:module";
import type * as Prettier from "prettier";
import { isFile } from "../../disk/files.js";
import { rangeIn } from "../../disk/packages.js";
import { folderOf, foldersAbove, joinPath } from "../../disk/paths.js";
import { messageOf, shortPath } from "../terminal.js";

function installedAt(fileName: string): typeof Prettier | undefined {
  const require = createRequire(fileName);
  try {
    require.resolve("prettier");
  } catch {
    return undefined;
  }
  return require("prettier") as typeof Prettier;
}

async function format(prettier: typeof Prettier, fileName: string, text: string): Promise<string> {
  const folders = foldersAbove(folderOf(fileName));
  // Another package may have brought it along, in a project that does not use it.
  const isUsed =
    folders.some((folder) => rangeIn(folder, "prettier")) ||
    !!(await prettier.resolveConfigFile(fileName));
  if (!isUsed) return text;
  for (const ignorePath of folders.map((folder) => joinPath(folder, ".prettierignore"))) {
    if (!isFile(ignorePath)) continue;
    if ((await prettier.getFileInfo(fileName, { ignorePath })).ignored) return text;
  }
  const options = await prettier.resolveConfig(fileName, { editorconfig: true });
  // A checkout may have other line endings than the repository. A new file has the config's.
  const ending = isFile(fileName) ? { endOfLine: "auto" as const } : {};
  return prettier.format(text, { ...options, ...ending, filepath: fileName });
}

/**
 * A text as the project's Prettier formats that file. It stays as it is if the project has none, or
 * if Prettier would change the `original` too, as lines that no fix touched would then change.
 */
export async function formatted(
  fileName: string,
  text: string,
  original: string | undefined,
): Promise<string> {
  try {
    const prettier = installedAt(fileName);
    if (!prettier) return text;
    const wasFormatted =
      original === undefined || (await format(prettier, fileName, original)) === original;
    return wasFormatted ? await format(prettier, fileName, text) : text;
  } catch (error) {
    const fault = `Prettier failed on ${shortPath(fileName)}: ${messageOf(error)}`;
    throw new Error(`No file was changed, as ${fault}`, { cause: error });
  }
}
