// Whole Nest apps keep their behaviour through `--fix` and `safe-url migrate`.
// SAFE_URL_LINKS sets how many links are tried, and SAFE_URL_SEED which.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Linter } from "eslint";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { ROOT } from "../../support/paths.js";
import { type Files, type TestProject, applyFix, exec } from "../../support/project.js";
import { createProject } from "./app-files.js";
import { type App, sampleApps } from "./app.js";
import { differences, isRewritten, outsideEdits, sourceOf, startOf } from "./compare.js";
import { type Run, compile, runEntries } from "./run.js";

/** The share of ordinary links in ordinary places that must be rewritten, so that withholding cannot pass. */
const FLOOR = 0.85;

const { SAFE_URL_LINKS: wanted, SAFE_URL_SEED: seed = "1" } = process.env;
const apps = sampleApps(Number(seed), Number(wanted ?? 240));

const { bin } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")) as {
  bin: { "safe-url": string };
};

type Messages = Record<string, Linter.LintMessage[] | undefined>;

const totals = new Map<string, Record<string, number>>();

function count(row: string, figures: Record<string, number>) {
  const sums = totals.get(row) ?? {};
  for (const [name, figure] of Object.entries(figures)) sums[name] = (sums[name] ?? 0) + figure;
  totals.set(row, sums);
}

function sourcesOf(project: TestProject): Files {
  const names = readdirSync(project.path("src"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => join("src", name));
  return Object.fromEntries(names.map((name) => [name, project.read(name)]));
}

function testsIn(files: Files) {
  return Object.entries(files).filter(([name]) => name.endsWith(".spec.ts"));
}

/** Checks a project that `tool` has changed. */
async function expectSameBehaviour(app: App, project: TestProject, before: Run, tool: string) {
  const files = sourcesOf(project);
  const rewritten = app.links.filter((link) => isRewritten(files, link));
  const expected = app.links.filter(({ isExpected }) => isExpected);
  const withheld = expected.filter((link) => !rewritten.includes(link));
  count(`${tool}, ${app.helper}`, {
    links: app.links.length,
    rewritten: rewritten.length,
    ordinary: expected.length,
    withheld: withheld.length,
  });

  expect.soft(compile(project)).toEqual([]);
  expect.soft(differences(app, before, await runEntries(app, project), files)).toEqual([]);
  expect
    .soft(withheld.length, withheld.map((link) => sourceOf(files, link)).join(""))
    .toBeLessThanOrEqual((1 - FLOOR) * expected.length);
}

/** Compiles all suggestions at once: a file's first in its place, and each other in a copy beside it. */
function expectSuggestionsToCompile(project: TestProject, messages: Messages, row: string) {
  const copies: Files = {};
  const firsts: Files = {};
  for (const [file, own = []] of Object.entries(messages)) {
    for (const [index, { fix }] of own.flatMap(({ suggestions = [] }) => suggestions).entries()) {
      // ESLint's ranges do not count a byte order mark.
      const text = applyFix(project.read(file).replace(/^\uFEFF/, ""), fix);
      if (index) copies[file.replace(/ts$/, `${String(index)}.ts`)] = text;
      else firsts[file] = text;
    }
  }
  const files = { ...firsts, ...copies };
  count(row, { suggestions: Object.keys(files).length });
  expect.soft(compile(project, files)).toEqual([]);
}

/** The reports of the rules that judge calls and helpers, which nothing that a fix wrote may earn. */
function reportsOnCalls(messages: Messages) {
  return Object.values(messages)
    .flatMap((own = []) => own)
    .filter(({ ruleId }) => !/no-(hardcoded-url|dead-url|shadowed-route)$/.test(ruleId ?? ""))
    .map(({ message }) => message);
}

it("has enough ordinary links for their share to count", () => {
  const links = apps.flatMap((app) => app.links);
  expect(links.filter(({ isExpected }) => isExpected).length).toBeGreaterThan(links.length / 8);
});

describe.each(apps.map((app) => [app.title, app] as const))("%s", (_, app) => {
  let project: TestProject;
  let before: Run;

  beforeAll(async () => {
    project = createProject(app, app.helper !== "injected");
    expect(compile(project)).toEqual([]);
    before = await runEntries(app, project);
    expect(Object.values(before).filter((outcomes) => typeof outcomes === "string")).toEqual([]);
    // Each link is seen to run, and gives what it is meant to.
    const { main = {} } = before;
    for (const link of app.links.filter(({ value }) => !value.use)) {
      const outcome = typeof main === "string" ? undefined : main[link.key];
      expect(outcome?.url, sourceOf(sourcesOf(project), link)).toContain(startOf(link));
    }
  });

  it("behaves the same after --fix, and its suggestions compile", async () => {
    const tests = testsIn(sourcesOf(project));
    const options = { autoInject: app.helper === "injected" };
    const messages = await project.lint({
      fix: true,
      config: [{ rules: { "safe-url/no-hardcoded-url": ["error", options] } }],
    });
    expect(testsIn(sourcesOf(project))).toEqual(tests);
    expect.soft(reportsOnCalls(messages)).toEqual([]);
    await expectSameBehaviour(app, project, before, "--fix");
    expectSuggestionsToCompile(project, messages, `--fix, ${app.helper}`);
  });

  it("behaves the same after migrate", async () => {
    const copy = createProject(app, app.helper === "connected");
    const originals = sourcesOf(copy);
    const command = [join(ROOT, bin["safe-url"]), "migrate"];
    const { code, stderr } = await exec(process.execPath, command, copy.directory);
    expect(code, stderr).toBeLessThan(2);
    expect(testsIn(sourcesOf(copy))).toEqual(testsIn(originals));
    for (const [file, text] of Object.entries(originals)) {
      expect.soft(outsideEdits(copy.read(file)), file).toBe(outsideEdits(text));
    }
    await expectSameBehaviour(app, copy, before, "migrate");
  });
});

afterAll(() => {
  if (wanted) console.table(Object.fromEntries(totals));
});
