// Who else builds a class that is to use the injected helper. It is safe if only its one HTTP app does.
import ts from "typescript";
import { baseName } from "../../disk/paths.js";
import { isTestFile } from "../../disk/test-files.js";
import { evaluate } from "../../program/evaluate.js";
import { entryPoints, loadedFiles, reachableFiles } from "../../program/imports.js";
import { callSearch, projectSearch } from "../../program/project-search.js";
import type { Project } from "../../program/project.js";
import { fieldOf, itemsOf } from "../../program/static-value.js";
import { type TestFile, testsOnDisk } from "../../program/tests-on-disk.js";
import { descendants } from "../../syntax/walk.js";
import type { LinkChange } from "../change.js";

const asyncModules = callSearch("forRootAsync");
const ownQueries = projectSearch(/\bstringifyQuery\b/g, ts.isSourceFile);

/** Whether an injected helper may be set up to write queries its own way. */
export function mayHaveOwnQuery(project: Project): boolean {
  return ownQueries(project).length > 0;
}

/** Whether the helper's own factory may wait for a class in `file`, which could then not wait for it. */
function helperNeeds(project: Project, file: ts.SourceFile): boolean {
  return asyncModules(project)
    .filter(({ expression }) => expression.getText().includes("UrlModule"))
    .flatMap((call) => itemsOf(fieldOf(evaluate(project, call.arguments[0]), "inject")))
    .some((token) =>
      token.kind === "class"
        ? reachableFiles(project, token.node.getSourceFile()).has(file.fileName)
        : token.kind !== "library",
    );
}

/** Whether a test starts the whole app, at the same paths. A test app lacks the bootstrap's prefix and versions. */
function startsWholeApp({ path, match: { app, route } }: LinkChange, test: TestFile): boolean {
  const { project } = path.catalog;
  const modules = (app.file ? loadedFiles(project, app.file) : []).filter((fileName) =>
    project.program.getSourceFile(fileName)?.text.includes("@Module("),
  );
  return (
    test.text.includes("createNestApplication") &&
    modules.length > 0 &&
    modules.every(test.loads) &&
    route.path === route.ownPath &&
    !route.versions.length
  );
}

/** Another program that loads the file, and whose modules may lack the helper. */
function otherEntry({ path, match: { app } }: LinkChange): ts.SourceFile | undefined {
  const { project } = path.catalog;
  const { fileName } = path.node.getSourceFile();
  const starts = (file: ts.SourceFile): number =>
    descendants(file, ts.isCallExpression).filter(({ expression }) =>
      /Factory\.(create|run)|^repl$/.test(expression.getText()),
    ).length;
  return [...(app.file ? [app.file] : []), ...entryPoints(project)].find(
    (entry) =>
      !isTestFile(entry) &&
      entry.fileName !== fileName &&
      reachableFiles(project, entry).has(fileName) &&
      (entry !== app.file || starts(entry) > 1),
  );
}

export function injectionDoubt(change: LinkChange): string | undefined {
  const { path, helper, mayAddHelper } = change;
  const { project } = path.catalog;
  const file = path.node.getSourceFile();
  if (helper.addition && !helper.module?.isStandalone && !mayAddHelper) {
    return `the helper must be ${helper.module ? "imported" : "injected"}, which takes the option autoInject`;
  }
  if (helper.module) return undefined;

  const test = testsOnDisk(project).find(
    (candidate) => candidate.loads(file.fileName) && !startsWholeApp(change, candidate),
  );
  const advice = '; "npx safe-url migrate" adds a helper that needs no app';
  if (test) return `${baseName(test.fileName)} runs this code without the app's routes${advice}`;
  if (!helper.addition) return undefined;
  if (helperNeeds(project, file)) return `UrlModule.forRootAsync may depend on this class${advice}`;
  const entry = otherEntry(change);
  return (
    entry && `${baseName(entry.fileName)} starts this class too, maybe without UrlModule${advice}`
  );
}
