import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import plugin from "../src/index.js";
import { readSettings } from "../src/settings.js";
import { ROOT } from "./support/paths.js";
import { DECORATORS, TestProject } from "./support/project.js";

/** A page's code blocks, each with its info string and the heading above it. */
function blocksOf(page: string) {
  const text = readFileSync(join(ROOT, "docs", page), "utf8");
  return Array.from(
    text.matchAll(/^```\w+ ?(.*)\n([^]*?)^```/gm),
    ({ 1: info = "", 2: code = "", index }) => ({
      info,
      code,
      heading: text
        .slice(0, index)
        .match(/(?<=^## ).*/gm)
        ?.at(-1),
    }),
  );
}

function filesOf(page: string) {
  return Object.fromEntries(
    blocksOf(page).flatMap(({ info, code }) =>
      info.startsWith("file=") ? [[info.slice(5), code]] : [],
    ),
  );
}

const PLAIN =
  'import { url } from "./url.js";\nimport { UsersController } from "./users.controller.js";\n';

const NEST_HELPER =
  'import { createUrlHelper } from "safe-url-runtime/nest";\nexport const url = createUrlHelper();';

function inNestAction(code: string) {
  return `import { PostsController } from "./posts.controller.js";
    import { url } from "./url.js";
    export class Example {
      run(res: { redirect(to: string): void }, id: number) {\n${code}}
    }`;
}

// The page of no-dead-request needs a server beside its examples, so tests/requests runs it.
const RULES = Object.keys(plugin.rules).filter((rule) => rule !== "no-dead-request");

describe.each(RULES)("the page of %s", (rule) => {
  it("has incorrect examples that it reports, and correct ones that pass and compile", async () => {
    const page = `rules/${rule}.md`;
    const files = filesOf(page);
    const isNest = "src/posts.controller.ts" in files;
    const examples = blocksOf(page).filter(
      ({ heading }) => heading === "Incorrect" || heading === "Correct",
    );
    const project = new TestProject(
      {
        ...(isNest ? { "src/url.ts": NEST_HELPER } : filesOf("runtime.md")),
        ...files,
        ...Object.fromEntries(
          examples.map(({ code }, index) => [
            `src/${String(index)}.ts`,
            isNest ? inNestAction(code) : PLAIN + code,
          ]),
        ),
      },
      { compilerOptions: DECORATORS },
    );
    const reports = await project.lint();

    expect(new Set(examples.map(({ heading }) => heading)).size).toBe(2);
    for (const [index, { heading, code }] of examples.entries()) {
      const count =
        reports[`src/${String(index)}.ts`]?.filter(({ ruleId }) => ruleId === `safe-url/${rule}`)
          .length ?? 0;
      // Each line of an incorrect example is wrong, unless the example is one class.
      const expected = code.includes("class ") ? 1 : code.trim().split("\n").length;
      expect(count, code).toBe(heading === "Incorrect" ? expected : 0);
    }
    expect(project.compile()).toEqual([]);
  });
});

it("builds the URLs that the runtime's page shows", async () => {
  const code = blocksOf("runtime.md")
    .flatMap(({ info, code: text }) => (info === "run" ? text : []))
    .join("")
    .replace(/^(url\..*); \/\/ (.*)$/gm, "pairs.push([$1, $2]);");
  const project = new TestProject({
    ...filesOf("runtime.md"),
    "src/main.ts": `${PLAIN}const pairs: unknown[] = [];\n${code}console.log(JSON.stringify(pairs));`,
  });
  expect(project.compile()).toEqual([]);
  const pairs = await project.run<[unknown, unknown][]>("out/main.js");
  expect(pairs).toHaveLength(code.match(/url\.\w+[<(]/g)?.length ?? -1);
  for (const [actual, shown] of pairs) expect(actual).toEqual(shown);
});

it("accepts the settings that their page shows", async () => {
  const [{ code } = { code: "" }] = blocksOf("settings.md");
  const project = new TestProject({
    "config.js": code,
    "main.js":
      'import config from "./config.js"; console.log(JSON.stringify(config.settings["safe-url"]));',
  });
  const settings = await project.run("main.js");
  expect(readSettings(settings)).toHaveProperty("nest.globalPrefix", "api");
});
