import { createRequire } from "node:module";
import Ajv from "ajv";
import { describe, expect, it } from "vitest";
import { check, safeUrl, starterProject } from "./command.js";

const redirectTo = (path: string) => `export const go = (res: any) => res.redirect('${path}');\n`;
const DEAD = "src/account.controller.ts:22 no-dead-url";

describe("a gate", () => {
  const project = starterProject({
    "web/package.json": "{}",
    "web/a.js": "fetch(`${process.env.SEARCH}/users`);\n",
  });

  it("leaves out hard-coded links that work", async () => {
    expect((await check(project.directory, "--dead-only")).reports).toEqual([DEAD]);
  });

  it.each([
    ["0", 1],
    ["1", 0],
  ])("with --max-unchecked %s ends with %i", async (limit, code) => {
    const result = await check(project.directory, "web", "--max-unchecked", limit, "--strict");
    expect(result).toMatchObject({ code, reports: [] });
    expect(result.summary.includes("1 unchecked link is more than --max-unchecked 0 allows.")).toBe(
      !!code,
    );
  });
});

it("suppresses today's reports, keeps other rules' entries, and fails on a new one", async () => {
  const theirs = { "no-console": { count: 2 } };
  const project = starterProject({
    "eslint-suppressions.json": JSON.stringify({
      "src/main.ts": { ...theirs, "safe-url/no-dead-url": { count: 1 } },
    }),
  });
  expect(await check(project.directory, "--suppress-all")).toMatchObject({ code: 0, reports: [] });
  expect(JSON.parse(project.read("eslint-suppressions.json"))).toEqual({
    "src/account.controller.ts": {
      "safe-url/no-dead-url": { count: 1 },
      "safe-url/no-hardcoded-url": { count: 2 },
    },
    "src/main.ts": theirs,
  });
  project.write({ "src/new.ts": redirectTo("/app/users/old") });
  const { code, reports, summary } = await check(project.directory);
  expect({ code, reports }).toEqual({ code: 1, reports: ["src/new.ts:1 no-dead-url"] });
  expect(summary).toContain("1 dead, 1 foreign, 1 muted");
});

describe("formats", () => {
  const FILE = "src/a, b: 100%.ts";
  const project = starterProject({
    ".git/HEAD": "",
    [FILE]: redirectTo("/app/users/[x](y)/%0A\\n::error::z/x"),
  });

  it("writes GitHub's annotations from the top of the repository, with text that stays text", async () => {
    const { stdout } = await safeUrl(
      project.path("src"),
      "check",
      FILE.slice(4),
      "--format",
      "github",
    );
    expect(stdout.trimEnd().split("\n")).toEqual([
      expect.stringMatching(
        /^::error file=src\/a%2C b%3A 100%25\.ts,line=1,endLine=1,col=46,endColumn=\d+,title=safe-url\/no-dead-url::No .*%250A%0A::error::z/,
      ),
    ]);
  });

  it("writes SARIF that its schema accepts", async () => {
    const { stdout, code } = await safeUrl(project.directory, "check", "--format", "sarif");
    const schema = createRequire(import.meta.url)(
      "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json",
    ) as object;
    const draft4 = createRequire(import.meta.url)(
      "ajv/lib/refs/json-schema-draft-04.json",
    ) as object;
    const validate = new Ajv({ schemaId: "auto" }).addMetaSchema(draft4).compile(schema);
    const log = JSON.parse(stdout) as { runs: { results: object[] }[] };
    expect([code, validate(log), validate.errors]).toEqual([1, true, null]);
    expect(validate({ ...log, runs: [{ results: [] }] })).toBe(false);
    expect(log.runs[0]?.results).toHaveLength(4);
    expect(log.runs[0]?.results[0]).toMatchObject({
      ruleId: "safe-url/no-dead-url",
      message: { text: expect.stringContaining("\\[x\\](y)") as unknown },
      locations: [
        {
          physicalLocation: {
            artifactLocation: { uri: "src/a%2C%20b%3A%20100%25.ts" },
            region: { startLine: 1 },
          },
        },
      ],
    });
  });

  it("takes an installed formatter of the same name", async () => {
    const installed = starterProject({
      "node_modules/eslint-formatter-github/index.js": 'module.exports = () => "theirs";',
    });
    expect((await safeUrl(installed.directory, "check", "--format", "github")).stdout).toBe(
      "theirs\n",
    );
  });
});
