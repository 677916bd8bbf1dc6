import type ts from "typescript";
import { codeFiles, isTest } from "../catalog/servers/server.js";
import { isBelow } from "../disk/paths.js";
import { type Settings, readSettings } from "../settings.js";
import { SCRIPT_FILE } from "../syntax/script-trees.js";
import { engineByName } from "../views/engines.js";
import { filesNamed } from "./files.js";
import type { Repository } from "./repository.js";

/** The files that `check` lints, and as what. */
export interface Selection {
  readonly files: readonly string[];
  /** The program of each file that is a server's code. */
  readonly programs: ReadonlyMap<string, ts.Program>;
  /** The tests among those. */
  readonly tests: ReadonlySet<string>;
  /** The files that may make requests. A server's code may, too. */
  readonly scripts: ReadonlySet<string>;
  readonly views: readonly string[];
  readonly settings: ReadonlyMap<string, Settings>;
}

function isView(file: string): boolean {
  return !!engineByName(file);
}

function isCheckable(file: string): boolean {
  return SCRIPT_FILE.test(file) || isView(file);
}

function namedFiles({ cwd, root, files }: Repository, pattern: string): string[] {
  const named = filesNamed(pattern, cwd, files).filter(isCheckable);
  if (!named.length) throw new Error(`"${pattern}" names no code, view or script to check.`);
  if (!named.every((file) => isBelow(root, file))) {
    throw new Error(`"${pattern}" is outside ${root}. Run the command in a folder that holds it.`);
  }
  return named;
}

export async function select(
  repository: Repository,
  patterns: readonly string[],
): Promise<Selection> {
  const files = patterns.length
    ? [...new Set(patterns.flatMap((pattern) => namedFiles(repository, pattern)))]
    : repository.files.filter(isCheckable);

  const programs = new Map<string, ts.Program>();
  const tests = new Set<string>();
  for (const server of repository.servers) {
    const { program } = server.catalog.project;
    for (const file of codeFiles(files, server)) {
      if (!programs.has(file) && program.getSourceFile(file)) programs.set(file, program);
      if (isTest(file, repository.root, server)) tests.add(file);
    }
  }

  const served = repository.hasNoServer ? [] : repository.servers;
  const servers = served.map(({ config }) => config.path);
  const scripts = new Set(served.length ? files.filter((file) => SCRIPT_FILE.test(file)) : []);
  // What an ESLint config says of its server holds for the files that it does not cover.
  const fallback = served.length === 1 ? served[0]?.catalog.settings : undefined;
  const settings = new Map<string, Settings>();
  for (const file of files) {
    const own = (await repository.settings.of(file)) ?? (programs.has(file) ? undefined : fallback);
    // A view goes by its nearest tsconfig, unless the user says otherwise.
    settings.set(file, readSettings(scripts.has(file) ? { servers, ...own } : own));
  }
  return { files, programs, tests, scripts, views: files.filter(isView), settings };
}
