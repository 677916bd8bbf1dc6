// Works out all of a server's migration in memory. Each file is fixed in a program that already
// has the fixes before it, so that two of them cannot close an import cycle together.
import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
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
    draft.write(fileName, text);
    return draft.program;
  });
  const { recommended } = plugin.configs;
  const rules: Linter.RulesRecord = {
    ...recommended.rules,
    "safe-url/no-hardcoded-url": ["error", { autoInject: true, everywhere: true }],
  };
  return [{ ...recommended, rules, languageOptions: { parser } }, ...settingsConfigs(settings)];
}

/** Why no fix may touch a file, whatever the rules offer. */
function obstacleIn(fileName: string, { servers }: Repository): string | undefined {
  if (!isUtf8(readFileSync(fileName))) return "The file is not in UTF-8, so it is not rewritten.";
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
    for (const [file] of fixable) await lint(fixer, draft, file);
    reports = await read([...before.keys()]);
  }

  const fixed = files.filter((fileName) => draft.read(fileName) !== originals.get(fileName));
  const created = usedHelpers(
    draft,
    planned.map(({ fileName }) => fileName),
    fixed,
  );
  const changes: FileChange[] = [];
  for (const path of [...created, ...fixed]) {
    progress(`Formatting ${shortPath(path)}`);
    const text = await formatted(path, draft.read(path) ?? "");
    draft.write(path, text);
    // TypeScript reads a file without its byte order mark.
    const original = originals.get(path);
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
