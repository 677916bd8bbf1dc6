import { chmodSync, cpSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { writeFiles } from "../../src/cli/migrate/write-files.js";
import { TestProject, output } from "../support/project.js";
import { contentsOf, safeUrl, starterProject } from "./command.js";
import { STARTER_ARRIVALS, nestStarter } from "./nest-starter.js";
import { smallSite } from "./small-site.js";

const LINK = `export function go(res: { redirect(to: string): void }) {
  res.redirect('/app/users');
}
`;

describe("an app of ES modules", () => {
  const project = starterProject({
    "src/link.spec.ts": LINK,
    "src/__tests__/link.ts": LINK,
    "src/script.js": "const   plain = 1\n",
    "src/unformatted.ts": "export const   a = 1\n",
    "src/windows.ts": `\uFEFF${LINK.replaceAll("\n", "\r\n")}`,
    "src/ignored.ts": `${LINK}export const   a = 1\n`,
    ".prettierignore": "src/ignored.ts\n",
    "src/directives.ts": `/* eslint semi: ["error", "never"] */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export function go(res: any) {
  // eslint-disable-next-line no-console, safe-url/no-dead-url
  res.redirect('/app/users?q=fixed');
  // eslint-disable-next-line safe-url/no-hardcoded-url
  res.redirect('/app/users?q=kept');
}
`,
  });
  writeFileSync(project.path("src/latin1.ts"), `// caf\u00E9\n${LINK}`, "latin1");
  chmodSync(project.path("src/windows.ts"), 0o755);
  const before = contentsOf(project.path("src"));
  const runs: Awaited<ReturnType<typeof safeUrl>>[] = [];
  const contents: (typeof before)[] = [];

  beforeAll(async () => {
    for (const args of [["--dry-run"], [], []]) {
      runs.push(await safeUrl(project.directory, "migrate", ...args));
      contents.push(contentsOf(project.path("src")));
    }
  });

  it("compiles and answers as before", async () => {
    expect(project.read("src/account.controller.ts").match(/url\.action\(/g)).toHaveLength(2);
    expect(project.compile()).toEqual([]);
    expect(await project.run("out/main.js")).toEqual(STARTER_ARRIVALS);
  });

  it("has a dry run that writes nothing, and prints the patch that a run applies", async () => {
    expect(contents[0]).toEqual(before);
    const copy = mkdtempSync(join(tmpdir(), "safe-url-patch-"));
    onTestFinished(() => {
      rmSync(copy, { recursive: true });
    });
    cpSync(project.path("src"), join(copy, "src"), { recursive: true });
    writeFileSync(join(copy, "patch"), runs[0]?.stdout ?? "");
    await output("git", ["apply", "--reverse", "patch"], copy);
    expect(contentsOf(join(copy, "src"))).toEqual(before);
  });

  it("changes only the files with fixes, and adds the helper's module", () => {
    const after = contents[1] ?? {};
    expect(Object.keys(after).filter((file) => after[file] !== before[file])).toEqual([
      "account.controller.ts",
      "directives.ts",
      "ignored.ts",
      "url.ts",
      "windows.ts",
    ]);
    expect(runs[1]?.stdout).toContain("Created src/url.ts\nChanged src/account.controller.ts\n");
  });

  it("lists what is left with its reason, at its new line", () => {
    const lines = project.read("src/account.controller.ts").split("\n");
    const line = lines.findIndex((text) => text.includes("7/setting'")) + 1;
    expect(runs[1]?.stdout.split("Left for you:\n")[1]?.trimEnd().split("\n")).toEqual([
      expect.stringMatching(`^  src/account.controller.ts:${String(line)}:18  No .*no-dead-url$`),
      expect.stringMatching(/^ {2}src\/latin1\.ts:3:16 .* not in UTF-8/),
    ]);
    expect(runs[1]).toMatchObject({ code: 1, stderr: "\nFixed 5 of 7 reports, in 4 files.\n" });
  });

  it("keeps every directive, and obeys ours", () => {
    const commentsIn = (text = "") => text.match(/eslint.*/g);
    const text = project.read("src/directives.ts");
    expect(commentsIn(text)).toEqual(commentsIn(before["directives.ts"]));
    expect(text).toMatch(/no-explicit-any\nexport function go/);
    expect(text.match(/'\/app[^']*'/g)).toEqual(["'/app/users?q=kept'"]);
  });

  it("keeps a byte order mark, line endings and the file's mode", () => {
    const text = project.read("src/windows.ts");
    expect(text).toMatch(/^\uFEFFimport /);
    expect(text).not.toMatch(/(?<!\r)\n/);
    expect(statSync(project.path("src/windows.ts")).mode & 0o777).toBe(0o755);
  });

  it("formats with the project's Prettier, but for what that ignores", async () => {
    const prettier = join(import.meta.dirname, "../../node_modules/.bin/prettier");
    const files = ["src/account.controller.ts", "src/url.ts", "src/directives.ts"];
    expect(await output(prettier, ["--check", ...files], project.directory)).toContain("All");
    expect(project.read("src/ignored.ts")).toContain("export const   a = 1\n");
  });

  it("changes nothing in a second run", () => {
    expect(contents[2]).toEqual(contents[1]);
    expect(runs[2]?.stderr).toContain("Nothing to change; 2 reports left.");
  });
});

it("migrates a CommonJS app whose controllers redirect to each other", async () => {
  const users = nestStarter()["src/users.controller.ts"] ?? "";
  const project = starterProject(
    {
      "src/users.controller.ts": `${users}${LINK.replace("/app/users", "/app/account/friends")}`,
    },
    "commonjs",
  );
  expect((await safeUrl(project.directory, "migrate")).stderr).toContain("Fixed 3 of 4 reports");
  const importsOther = (file: string, other: string) =>
    project.read(`src/${file}.controller.ts`).includes(`import { ${other}Controller }`);
  expect(importsOther("account", "Users") && importsOther("users", "Account")).toBe(false);
  expect(project.compile()).toEqual([]);
  expect(await project.run("out/main.js")).toEqual(STARTER_ARRIVALS);
});

it("rewrites every link in an app's own decorator once, and still reports the dead one", async () => {
  const backTo = (path: string, index: number) => `import { Back } from './back.js';
export class Page${String(index)} {
  @Back('${path}')
  show() {}
}
`;
  const paths = ["/app/users", "/app/account/friends", "/app/users/7/settings", "/app/users/7/x"];
  const project = starterProject({
    "src/back.ts": "export const Back = (to: string): MethodDecorator => () => void to;\n",
    ...Object.fromEntries(
      paths.map((path, index) => [`src/page${String(index)}.ts`, backTo(path, index)]),
    ),
  });
  const { stdout, stderr } = await safeUrl(project.directory, "migrate");
  expect(stderr).toContain("Fixed 5 of 7 reports");
  expect(stdout).toMatch(/page3\.ts:3:9 .*no-dead-url/);
  expect(project.read("src/page0.ts").match(/url\.action/g)).toHaveLength(1);
});

it("leaves no helper module behind that nothing uses", async () => {
  const account = nestStarter()["src/account.controller.ts"] ?? "";
  const project = starterProject({
    "src/account.controller.ts": account.replaceAll("/app/users", "https://example.com/users"),
  });
  const before = contentsOf(project.path("src"));
  expect(await safeUrl(project.directory, "migrate")).toMatchObject({ code: 0, stdout: "" });
  expect(contentsOf(project.path("src"))).toEqual(before);
});

it("fixes a plain site", async () => {
  const project = new TestProject({ ...smallSite(), "eslint.config.mjs": "" });
  expect(await safeUrl(project.directory, "migrate")).toMatchObject({
    code: 0,
    stdout: "Changed src/view.ts\n",
  });
  expect(project.compile()).toEqual([]);
  expect(await project.run("out/view.js")).toBe("/users/show/1");
});

describe("no file is changed", () => {
  it("where the runtime is not installed", async () => {
    const directory = mkdtempSync(join(tmpdir(), "safe-url-bare-"));
    onTestFinished(() => {
      rmSync(directory, { recursive: true });
    });
    cpSync(starterProject().directory, directory, {
      recursive: true,
      filter: (path) => !path.endsWith("node_modules"),
    });
    const before = contentsOf(directory);
    const { code, stderr } = await safeUrl(directory, "migrate");
    expect(stderr).toContain("needs the package safe-url-runtime, which is not installed");
    expect([code, contentsOf(directory)]).toEqual([2, before]);
  });

  /** Its Prettier plugin acts on the last file, when the others are fixed and formatted. */
  const stoppedBy = (action: string) =>
    starterProject({
      "src/z.ts": LINK,
      ".prettierrc":
        '{ "overrides": [{ "files": "z.ts", "options": { "plugins": ["./stop.mjs"] } }] }',
      "stop.mjs": `export const parsers = { typescript: { astFormat: "estree", parse() { ${action}; } } };`,
    });

  it("if the run fails", async () => {
    const project = stoppedBy('throw new Error("No way.")');
    const before = contentsOf(project.path("src"));
    const { code, stderr } = await safeUrl(project.directory, "migrate");
    expect(code).toBe(2);
    expect(stderr).toMatch(/Prettier failed on src\/z\.ts: No way\./);
    expect(contentsOf(project.path("src"))).toEqual(before);
  });

  it("if the run is interrupted", async () => {
    const project = stoppedBy('process.kill(process.pid, "SIGINT")');
    const before = contentsOf(project.path("src"));
    await expect(safeUrl(project.directory, "migrate")).rejects.toMatchObject({
      signal: "SIGINT",
      stderr: "",
    });
    expect(contentsOf(project.path("src"))).toEqual(before);
  });

  it.each([
    ["cannot be written", "missing/c.ts", undefined, "ENOENT"],
    ["was edited meanwhile", "b.ts", "older", "b.ts changed while the command ran"],
  ])("if the last file %s", (_, file, was, message) => {
    const project = new TestProject({ "src/a.ts": "a", "src/b.ts": "b" });
    expect(() => {
      writeFiles([
        { path: project.path("src/new.ts"), before: undefined, after: "new" },
        { path: project.path("src/a.ts"), before: "a", after: "A" },
        { path: project.path(`src/${file}`), before: was, after: "C" },
      ]);
    }).toThrow(message);
    expect(contentsOf(project.path("src"))).toEqual({ "a.ts": "a", "b.ts": "b" });
  });
});
