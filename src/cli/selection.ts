import { extname } from "node:path";
import ts from "typescript";
import { sourceProgram } from "../program/source-program.js";
import { CLIENT_FILE } from "../requests/workspace.js";
import { type Settings, readSettings } from "../settings.js";
import { VIEW_EXTENSIONS } from "../views/engines.js";
import { filesNamed, isBelow } from "./files.js";
import { type Server, codeFiles, isTest } from "./server.js";
import type { Site } from "./site.js";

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
  return VIEW_EXTENSIONS.includes(extname(file).slice(1));
}

function isCheckable(file: string): boolean {
  return CLIENT_FILE.test(file) || isView(file);
}

function namedFiles({ cwd, root, files }: Site, pattern: string): string[] {
  const named = filesNamed(pattern, cwd, files).filter(isCheckable);
  if (!named.length) throw new Error(`"${pattern}" names no code, view or script to check.`);
  if (!named.every((file) => isBelow(root, file))) {
    throw new Error(`"${pattern}" is outside ${root}. Run the command in a folder that holds it.`);
  }
  return named;
}

function programOf({ config, catalog }: Server): ts.Program {
  if (catalog) return catalog.project.program;
  // Its controllers may still be named in calls of a home-grown helper.
  const program = sourceProgram(config, config.fileNames, (file) => ts.sys.readFile(file));
  program.getTypeChecker();
  return program;
}

export async function select(site: Site, patterns: readonly string[]): Promise<Selection> {
  const files = patterns.length
    ? [...new Set(patterns.flatMap((pattern) => namedFiles(site, pattern)))]
    : site.files.filter(isCheckable);

  const programs = new Map<string, ts.Program>();
  const tests = new Set<string>();
  for (const server of site.servers) {
    const program = programOf(server);
    for (const file of codeFiles(files, server)) {
      if (!programs.has(file) && program.getSourceFile(file)) programs.set(file, program);
      if (isTest(file, site.root, server)) tests.add(file);
    }
  }

  const served = site.servers.filter(({ catalog }) => catalog);
  const servers = served.map(({ config }) => config.path);
  const scripts = new Set(served.length ? files.filter((file) => CLIENT_FILE.test(file)) : []);
  // What an ESLint config says of its server holds for the files that it does not cover.
  const fallback = served.length === 1 ? served[0]?.catalog?.settings : undefined;
  const settings = new Map<string, Settings>();
  for (const file of files) {
    const own = (await site.settings.of(file)) ?? (programs.has(file) ? undefined : fallback);
    // A view goes by its nearest tsconfig, unless the user says otherwise.
    settings.set(file, readSettings(scripts.has(file) ? { servers, ...own } : own));
  }
  return { files, programs, tests, scripts, views: files.filter(isView), settings };
}
