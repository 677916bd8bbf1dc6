// The command's verdicts hold against running servers: a live link is answered, and a dead one is not.
// SAFE_URL_LINKS sets how many links are tried, and SAFE_URL_SEED which.
//
// To try something new, add a row: to the set-up in server.ts, which server-files.ts writes out, or
// to the tables in places.ts, front-ends.ts and moves.ts, or to the mistakes in app.ts.
import { join, relative } from "node:path";
import type { ESLint } from "eslint";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { ROOT } from "../../support/paths.js";
import { DECORATORS, FEW_TYPES, TestProject, exec, output } from "../../support/project.js";
import { type Answer, answersTo } from "./answers.js";
import { type App, type Link, filesOf, sampleApps } from "./app.js";
import { PREFIX_MOVES, ROUTE_MOVES } from "./moves.js";
import { VALUES } from "./server.js";

/** The share of working links that must be live, and of failing ones dead, so that `unchecked` cannot pass. */
const FLOOR = 0.5;

const { SAFE_URL_LINKS: wanted, SAFE_URL_SEED: seed = "1" } = process.env;
const apps = sampleApps(Number(seed), Number(wanted ?? 750));

const COMMAND = join(ROOT, "dist/cli/main.cjs");

interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

interface Row extends Position {
  readonly kind: string;
  readonly state: string;
  readonly reason?: string;
}

interface Trial {
  readonly link: Link;
  readonly answer: Answer;
  /** Absent if the command does not list the link. */
  readonly row: Row | undefined;
}

const totals: Record<string, Record<string, number>> = {};

function count(group: string, name: string, figure = 1) {
  const sums = (totals[group] ??= {});
  sums[name] = (sums[name] ?? 0) + figure;
}

async function createProject(app: App) {
  const project = new TestProject(
    { ...filesOf(app), ".gitignore": "node_modules\ndist\n" },
    { compilerOptions: { ...DECORATORS, ...FEW_TYPES, outDir: "dist" } },
  );
  // As a repository of its own, or ours would have all of it ignored.
  await output("git", ["init", "--quiet"], project.directory);
  await output("git", ["add", "."], project.directory);
  return project;
}

async function rowsOf({ flags }: App, { directory }: TestProject) {
  const printed = await output(process.execPath, [COMMAND, "links", "--json", ...flags], directory);
  return JSON.parse(printed) as Row[];
}

async function reportsOf({ flags }: App, { directory }: TestProject): Promise<Position[]> {
  const args = [COMMAND, "check", "--format", "json", ...flags];
  const { code, stdout, stderr } = await exec(process.execPath, args, directory);
  expect(code, stderr).toBeLessThan(2);
  return (JSON.parse(stdout) as ESLint.LintResult[]).flatMap(({ filePath, messages }) =>
    messages
      .filter(({ ruleId }) => ruleId?.startsWith("safe-url/no-dead-"))
      .map(({ line, column }) => ({ file: relative(directory, filePath), line, column })),
  );
}

function sourceAt(project: TestProject, { file, line }: Position) {
  return project.read(file).split("\n")[line - 1]?.trim() ?? "";
}

function keyAt(project: TestProject, position: Position) {
  return /\bl\d+\b/.exec(sourceAt(project, position))?.[0];
}

function placesOf(positions: readonly Position[]) {
  return positions.map(({ file, line, column }) => [file, line, column].join(":")).sort();
}

function show(project: TestProject, { link, answer, row }: Trial) {
  const { key, meant, mistake, frontEnd } = link;
  const place = row ? `${project.path(row.file)}:${String(row.line)}` : project.directory;
  return [
    `Seed ${seed}, ${key} in ${place}`,
    row ? sourceAt(project, row) : link.path,
    `It is for ${meant}, with ${mistake}${frontEnd ? `, by ${frontEnd.title}` : ""}.`,
    `${answer.sent} got ${String(answer.status)} from ${answer.by ?? "no handler"}.`,
  ].join("\n  ");
}

function fails({ answer }: Trial) {
  return answer.status >= 400 || answer.isFallback;
}

/** Whether another action answered it by taking one of its words for a value, as `:id` takes `search`. */
function goesAstray({ link, answer }: Trial) {
  const isWord = (value: string) => !Object.values(VALUES).includes(value);
  return answer.by !== link.meant && answer.values.some(isWord);
}

describe.each([...apps.entries()])("app %i", (index, app) => {
  let project: TestProject;
  let rows: Row[];
  let trials: Trial[];

  const inState = (state: string) => trials.filter(({ row }) => row?.state === state);
  const shown = (found: readonly Trial[], where = project) => found.map((own) => show(where, own));

  beforeAll(async () => {
    project = await createProject(app);
    rows = await rowsOf(app, project);
    const byKey = new Map(rows.map((row) => [keyAt(project, row), row]));
    const answers = await answersTo(app, project);
    trials = [...answers].map(([link, answer]) => ({ link, answer, row: byKey.get(link.key) }));
    for (const { link, row } of trials) count(link.place?.kind ?? "request", row?.state ?? "none");
  });

  it("lists each link once, and nothing else as dead", () => {
    const listed = rows.filter((row) => keyAt(project, row) ?? row.state === "dead");
    // A call such as `api.get(id)` has no word that shows it to be a link.
    const hasWord = ({ link }: Trial) => /\/\.?[a-z]/i.test(link.path);
    expect(shown(trials.filter((own) => !own.row && hasWord(own)))).toEqual([]);
    expect(placesOf(listed)).toEqual(placesOf(trials.flatMap(({ row }) => row ?? [])));
  });

  it("answers each live link", () => {
    expect(shown(inState("live").filter(fails))).toEqual([]);
  });

  it("answers no dead link", () => {
    expect(shown(inState("dead").filter((own) => !fails(own) && !goesAstray(own)))).toEqual([]);
  });

  it("judges enough links", () => {
    const failing = trials.filter(fails).length;
    expect(failing).toBeGreaterThan(trials.length / 10);
    expect(failing).toBeLessThan(trials.length / 2);
    expect(inState("live").length).toBeGreaterThan(FLOOR * (trials.length - failing));
    expect(inState("dead").length).toBeGreaterThan(FLOOR * failing);
  });

  it("reports exactly the dead links", async () => {
    const dead = rows.filter(({ state }) => state === "dead");
    expect(placesOf(await reportsOf(app, project))).toEqual(placesOf(dead));
  });

  const moves = [ROUTE_MOVES, PREFIX_MOVES].flatMap(
    (all) => all[(Number(seed) + index) % all.length] ?? [],
  );

  it.each(moves)("reports each live link that breaks when $title", async (move) => {
    const moved = { ...app, server: move.apply(app.server) };
    const copy = await createProject(moved);
    const answers = await answersTo(moved, copy);
    const reported = new Set((await reportsOf(app, copy)).map((report) => keyAt(copy, report)));
    const after = trials
      .filter(({ link }) => !(link.frontEnd?.isVoted && PREFIX_MOVES.includes(move)))
      .map((own) => ({ ...own, answer: answers.get(own.link) ?? own.answer }));
    const broken = after.filter((own) => own.row?.state === "live" && fails(own));
    const isReported = ({ link }: Trial) => reported.has(link.key);
    const missed = broken.filter((own) => !isReported(own));
    const blamed = after.filter((own) => isReported(own) && !fails(own) && !goesAstray(own));
    count("live, and broken by a move", "dead", broken.length - missed.length);
    expect(broken.length).toBeGreaterThan(0);
    expect.soft(shown(missed, copy), "They broke, and are not reported").toEqual([]);
    expect.soft(shown(blamed, copy), "They work, and are reported").toEqual([]);
  });
});

afterAll(() => {
  if (wanted) console.table(totals);
});
