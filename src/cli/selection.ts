import { codeFiles, isTest } from "../catalog/servers/server.js";
import { cached } from "../collections/cached.js";
import { readText, statOf } from "../disk/files.js";
import { isBelow } from "../disk/paths.js";
import type { LinkSource } from "../ledger/ledger.js";
import type { Project } from "../program/project.js";
import { type Settings, readSettings } from "../settings.js";
import { isBundle } from "../syntax/script-trees.js";
import { engineByName } from "../views/engines.js";
import { viewOf } from "../views/view.js";
import { type Listing, type PassedOver, filesNamed } from "./files.js";
import type { Repository } from "./repository.js";

/** The files that a run reads, and as what. */
export interface Selection {
  readonly sources: readonly LinkSource[];
  /** The tests among a server's code. */
  readonly tests: ReadonlySet<string>;
  readonly passedOver: readonly PassedOver[];
}

/** A script of more bytes than this is not even opened. */
const MAX_SIZE = 8_000_000;

function namedFiles({ cwd, root, files }: Repository, pattern: string): Listing {
  const named = filesNamed(pattern, cwd, files);
  if (!named) throw new Error(`"${pattern}" names no code, view or script to check.`);
  if (!named.files.every((file) => isBelow(root, file))) {
    throw new Error(`"${pattern}" is outside ${root}. Run the command in a folder that holds it.`);
  }
  return named;
}

function whyUnread(file: string, isCode: boolean): string | undefined {
  const isLoose = !isCode && !engineByName(file);
  const text = isLoose && (statOf(file)?.size ?? 0) > MAX_SIZE ? undefined : readText(file);
  if (text === undefined && (statOf(file)?.size ?? 0) <= MAX_SIZE) return "unreadable";
  return text === undefined || (isLoose && isBundle(text)) ? "minified or over 2 MB" : undefined;
}

export async function select(
  repository: Repository,
  patterns: readonly string[],
): Promise<Selection> {
  const listings = patterns.length
    ? patterns.map((pattern) => namedFiles(repository, pattern))
    : [repository];
  const files = [...new Set(listings.flatMap((listing) => listing.files))];
  const passedOver = listings.flatMap((listing) => listing.passedOver);

  const projects = new Map<string, Project>();
  const tests = new Set<string>();
  for (const server of repository.servers) {
    const { project } = server.catalog;
    for (const file of codeFiles(files, server)) {
      if (!projects.has(file) && project.program.getSourceFile(file)) projects.set(file, project);
      if (isTest(file, repository.root, server)) tests.add(file);
    }
  }

  const served = repository.hasNoServer ? [] : repository.servers;
  const servers = served.map(({ config }) => config.path);
  // What an ESLint config says of its server holds for the files that it does not cover.
  const fallback = served.length === 1 ? served[0]?.catalog.settings : undefined;
  const forScripts = cached((own: Settings) => readSettings({ servers, ...own }));
  // The command has obeyed `ignores` by now, from the folder that it is relative to.
  const forRules = cached((own: Settings) =>
    own.ignores ? readSettings({ ...own, ignores: undefined }) : own,
  );
  const sources: LinkSource[] = [];
  for (const file of files) {
    const project = projects.get(file);
    const why = (await repository.settings.ignores(file))
      ? 'listed in the setting "ignores"'
      : whyUnread(file, !!project);
    if (why) {
      passedOver.push({ path: file, why });
      continue;
    }
    const own = forRules(
      (await repository.settings.of(file)) ?? (project ? undefined : fallback) ?? readSettings(),
    );
    const isView = !!engineByName(file);
    const isScript = !isView && served.length > 0;
    // A view goes by its nearest tsconfig, unless the user says otherwise.
    const settings = isScript ? forScripts(own) : own;
    const text = readText(file) ?? "";
    // It is linted all the same, as its report says what to do.
    if (isView && viewOf(file, text).refusal) {
      passedOver.push({ path: file, why: "too long, too deeply nested or wrongly encoded" });
    }
    sources.push({ file, text, settings, project, isScript, isView });
  }
  return { sources, tests, passedOver };
}
