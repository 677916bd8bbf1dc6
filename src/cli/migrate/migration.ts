// Works out all of a server's migration in memory. Each file is fixed in a program that already
// has the fixes before it, so that two of them cannot close an import cycle together.
import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import type { ESLint, Linter } from "eslint";
import { catalogOf } from "../../catalog/catalog.js";
import { type Server, codeFiles, isTest, loads } from "../../catalog/servers/server.js";
import { planHelperModule } from "../../fixes/helper-module.js";
import plugin from "../../index.js";
import { reachableFiles } from "../../program/imports.js";
import { Project } from "../../program/project.js";
import { type Settings, readSettings } from "../../settings.js";
import { createEslint, isOurs, ourReports, settingsConfigs } from "../linter.js";
import { createParser } from "../parser.js";
import type { Repository } from "../repository.js";
import { progress, shortPath } from "../terminal.js";
import { DraftProject } from "./draft.js";
import { formatted } from "./prettier.js";
import type { FileChange } from "./write-files.js";

export interface Migration {
  /** New files come first. */
  readonly changes: readonly FileChange[];
  /** How many reports there were before. */
  readonly reportCount: number;
  readonly left: readonly ESLint.LintResult[];
}

const BOM = "\uFEFF";
/** A fix in one file can allow one in another. Fixes that go on after this many rounds undo or nest each other. */
const MAX_ROUNDS = 3;

function configsFor(draft: DraftProject, settings: ReadonlyMap<string, Settings>): Linter.Config[] {
  const parser = createParser((fileName, text) => {
    // ESLint hands a parser the `#!` line as a comment.
    const hasShebang = draft.read(fileName)?.startsWith("#!");
    draft.write(fileName, hasShebang ? text.replace(/^\/\//, "#!") : text);
    return draft.program;
  });
  const { recommended } = plugin.configs;
  const rules: Linter.RulesRecord = {
    ...recommended.rules,
    "safe-url/no-hardcoded-url": ["error", { autoInject: true, everywhere: true }],
  };
  return [{ ...recommended, rules, languageOptions: { parser } }, ...settingsConfigs(settings)];
}

/** Another of `files` that is a hard link to the same text, where a new import may lead nowhere. */
function twinOf(fileName: string, files: readonly string[]): string | undefined {
  const { nlink, dev, ino } = statSync(fileName, { bigint: true });
  return (nlink > 1 ? files : []).find((other) => {
    const stats = statSync(other, { bigint: true, throwIfNoEntry: false });
    return other !== fileName && stats?.ino === ino && stats.dev === dev;
  });
}

/** Why no fix may touch a file, whatever the rules offer. */
function obstacleIn(fileName: string, { servers, files }: Repository): string | undefined {
  if (!isUtf8(readFileSync(fileName))) return "The file is not in UTF-8, so it is not rewritten.";
  const twin = twinOf(fileName, files);
  if (twin) return `The file is also ${shortPath(twin)}, so it is not rewritten.`;
  const users = servers.filter((server) => loads(server, fileName));
  return users.length > 1 ? "Several servers load the file, so it is not rewritten." : undefined;
}

async function lint(
  eslint: ESLint,
  draft: DraftProject,
  filePath: string,
): Promise<ESLint.LintResult[]> {
  progress(`Migrating ${shortPath(filePath)}`);
  const results = await eslint.lintText(draft.read(filePath) ?? "", { filePath });
  for (const { output } of results) if (output !== undefined) draft.write(filePath, output);
  return results;
}

/** The planned helper modules that a fix has come to import. */
function usedHelpers(
  draft: DraftProject,
  planned: readonly string[],
  fixed: readonly string[],
): string[] {
  const project = Project.of(draft.program);
  const importers = fixed.flatMap((fileName) => draft.program.getSourceFile(fileName) ?? []);
  return planned.filter((helper) =>
    importers.some((file) => reachableFiles(project, file).has(helper)),
  );
}

export async function planMigration(repository: Repository, server: Server): Promise<Migration> {
  const own = codeFiles(repository.files, server).filter(
    (file) => !isTest(file, repository.root, server),
  );
  if (!own.length) return { changes: [], reportCount: 0, left: [] };
  progress(`Reading the types of ${shortPath(server.config.path)}`);
  const draft = new DraftProject(server.config);
  const files = own.filter((fileName) => draft.program.getSourceFile(fileName));
  const originals = new Map(files.map((fileName) => [fileName, draft.read(fileName)]));
  const settings = new Map<string, Settings>();
  for (const file of files) {
    settings.set(file, (await repository.settings.of(file)) ?? readSettings());
  }

  const catalog = catalogOf(Project.of(draft.program), server.catalog.settings);
  const planned = planHelperModule(catalog);
  for (const { fileName, text } of planned) draft.write(fileName, text);

  const configs = configsFor(draft, settings);
  const reader = createEslint(repository.root, configs);
  const fixer = createEslint(repository.root, configs, { fix: isOurs });
  const read = async (fileNames: readonly string[]): Promise<Map<string, Linter.LintMessage[]>> => {
    const found = new Map<string, Linter.LintMessage[]>();
    for (const fileName of fileNames) {
      const [result] = await lint(reader, draft, fileName);
      const messages = result?.messages.filter(isOurs) ?? [];
      if (messages.length) found.set(fileName, messages);
    }
    return found;
  };

  const before = await read(files);
  const obstacles = new Map([...before.keys()].map((file) => [file, obstacleIn(file, repository)]));
  const rewritten = new Set<string>();
  let reports = before;
  for (let round = 0; ; round++) {
    const fixable = [...reports].filter(
      ([file, messages]) => !obstacles.get(file) && messages.some(({ fix }) => fix),
    );
    const [[unsettled] = []] = fixable;
    if (unsettled === undefined) break;
    if (round === MAX_ROUNDS) {
      throw new Error(
        `No file was changed, as the fixes in ${shortPath(unsettled)} do not come to an end. Turn the rule off there with a comment, and run the command again.`,
      );
    }
    for (const [file] of fixable) {
      await lint(fixer, draft, file);
      rewritten.add(file);
    }
    reports = await read([...before.keys()]);
  }

  const fixed = files.filter(
    (file) => rewritten.has(file) && draft.read(file) !== originals.get(file),
  );
  const created = usedHelpers(
    draft,
    planned.map(({ fileName }) => fileName),
    fixed,
  );
  const changes: FileChange[] = [];
  for (const path of [...created, ...fixed]) {
    progress(`Formatting ${shortPath(path)}`);
    const original = originals.get(path);
    const text = await formatted(path, draft.read(path) ?? "", original);
    draft.write(path, text);
    // TypeScript reads a file without its byte order mark.
    const mark = original !== undefined && readFileSync(path, "utf8").startsWith(BOM) ? BOM : "";
    changes.push({ path, before: original && mark + original, after: mark + text });
  }

  // What is left is listed by its lines in the formatted text.
  const left: ESLint.LintResult[] = [];
  for (const file of reports.keys()) {
    const obstacle = obstacles.get(file);
    for (const result of await lint(reader, draft, file)) {
      for (const message of result.messages) {
        if (message.fix && obstacle) message.message += ` ${obstacle}`;
      }
      left.push(ourReports(result));
    }
  }
  return { changes, reportCount: [...before.values()].flat().length, left };
}
