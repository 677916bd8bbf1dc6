import type { ESLint } from "eslint";
import { statOf } from "../../disk/files.js";
import { absolutePath, foldersAbove, joinPath } from "../../disk/paths.js";
import { messageOf } from "../terminal.js";
import { formatGithub } from "./github.js";
import { formatSarif } from "./sarif.js";

type Format = (results: ESLint.LintResult[]) => string | Promise<string>;

const OWN_FORMATS = new Map([
  ["github", formatGithub],
  ["sarif", formatSarif],
]);

/** Annotations and code scanning name files from the top of the repository, wherever the command runs. */
function topOfRepository(): string {
  const cwd = absolutePath();
  return foldersAbove(cwd).find((folder) => statOf(joinPath(folder, ".git"))) ?? cwd;
}

/** An installed formatter wins over one of ours with its name. */
export async function loadFormat(eslint: ESLint, name: string): Promise<Format> {
  try {
    const formatter = await eslint.loadFormatter(name.startsWith(".") ? absolutePath(name) : name);
    return async (results) => {
      try {
        return await formatter.format(results);
      } catch (error) {
        throw new Error(`The formatter "${name}" failed: ${messageOf(error)}`, { cause: error });
      }
    };
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === "ERR_MODULE_NOT_FOUND";
    const own = isMissing ? OWN_FORMATS.get(name) : undefined;
    if (own) return (results) => own(results, topOfRepository());
    const reason = isMissing
      ? "Give stylish, github, sarif, json, json-with-metadata, html, an installed formatter or a file's path."
      : messageOf(error);
    throw new Error(`The formatter "${name}" cannot be loaded. ${reason}`, { cause: error });
  }
}
