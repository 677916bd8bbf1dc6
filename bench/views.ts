// The time that views add to a lint, beside the time that html-eslint takes only to parse them.
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { ESLint } from "eslint";
import { generate } from "./generate.js";
import { RUNS, medians } from "./median.js";

const ROOT = join(import.meta.dirname, "..");
const PROJECT = join(ROOT, "bench/.scratch/views");
const CONTROLLERS = 100;
/** One view in this many has a dead link. */
const DEAD_EVERY = 20;

/** How each engine that html-eslint can read writes a value, a condition and its end. */
const ENGINES = [
  ["hbs", "{{ $ }}", "{{#if $}}", "{{/if}}"],
  ["ejs", "<%= $ %>", "<% if ($) { %>", "<% } %>"],
  ["njk", "{{ $ }}", "{% if $ %}", "{% endif %}"],
] as const;

const CONFIGS = {
  ours: `import safeUrl from ${JSON.stringify(new URL("../dist/index.mjs", import.meta.url).href)};
import parser from "@typescript-eslint/parser";
const parserOptions = { projectService: true, tsconfigRootDir: import.meta.dirname };
const code = { files: ["**/*.ts"], languageOptions: { parser, parserOptions } };
export default [code, safeUrl.configs.views, { files: ["views/*"], rules: { "safe-url/no-dead-url": "warn" } }];`,
  theirs: `import parser from "@html-eslint/parser";
const templateEngineSyntax = { "{{": "}}", "{%": "%}", "<%": "%>" };
export default [{ files: ["**/*.{hbs,ejs,njk}"], languageOptions: { parser, parserOptions: { templateEngineSyntax } } }];`,
};

/** A page of about 80 lines at size 1: a form, a script, and a table with two links in each row. */
function view(index: number, size: number): [name: string, text: string] {
  const [extension, output, condition, end] = ENGINES[index % ENGINES.length] ?? ENGINES[0];
  const value = (name: string): string => output.replace("$", name);
  // The generated Nest controllers have the even numbers.
  const path = (n: number): string =>
    `/api/area${String(((index + n) * 2) % CONTROLLERS)}/${value("row.id")}`;
  const rows = Array.from(
    { length: 5 * size },
    (_, n) => `    <tr class="border-b hover:bg-gray-50">
      <td class="px-4 py-2 font-medium">${value("row.name")}</td>
      <td class="px-4 py-2 text-gray-500">
        <span class="badge badge-sm" title="Last changed">${value("row.changed")}</span>
        <p>Changes to this row are kept for thirty days.</p>
      </td>
      <td class="px-4 py-2 text-right">
        <a class="btn btn-link" href="${path(n)}/show">Show</a>
        ${condition.replace("$", "row.isOwn")}
        <a class="btn btn-link" href="${path(n)}/edit?tab=${value("tab")}">Edit</a>
        ${end}
      </td>
    </tr>`,
  );
  const text = `<main class="container mx-auto">
  <h1 class="text-2xl">${value("title")}</h1>
  <form action="${path(0)}/${index % DEAD_EVERY ? "history" : "histroy"}" method="get">
    <input class="input" name="tab" value="${value("tab")}">
    <button class="btn">Search</button>
  </form>
  <table class="table w-full">\n${rows.join("\n")}\n  </table>
  <script>
    document.querySelector("#share").addEventListener("click", async () => {
      const response = await fetch("${path(1)}/share");
      if (response.ok) location.reload();
    });
  </script>
</main>\n`;
  return [`view${String(index)}.${extension}`, text];
}

/** Milliseconds that views spend in the parser and the rules, by ESLint's own count. Ours follow the code, as in a real run. */
function lint(config: keyof typeof CONFIGS, expectedReports: number): number {
  writeFileSync(join(PROJECT, "eslint.config.js"), CONFIGS[config]);
  const eslint = join(ROOT, "node_modules/eslint/bin/eslint.js");
  const folders = config === "ours" ? ["src", "views"] : ["views"];
  const printed = execFileSync(process.execPath, [eslint, ...folders, "--stats", "--format=json"], {
    cwd: PROJECT,
    encoding: "utf8",
    maxBuffer: 1e9,
  });
  const results = (JSON.parse(printed) as ESLint.LintResult[]).filter(
    ({ filePath }) => !filePath.endsWith(".ts"),
  );
  const { length } = results.flatMap(({ messages }) => messages);
  if (length !== expectedReports) {
    throw new Error(`${String(length)} reports in place of ${String(expectedReports)}.`);
  }
  return results
    .flatMap(({ stats }) => stats?.times.passes ?? [])
    .flatMap(({ parse, rules = {} }) => [parse, ...Object.values(rules)])
    .reduce((sum, time) => sum + (time?.total ?? NaN), 0);
}

function measure(count: number, size: number): Record<keyof typeof CONFIGS, number> {
  generate(PROJECT, { files: 4 * CONTROLLERS, controllers: CONTROLLERS, links: 0 });
  mkdirSync(join(PROJECT, "views"));
  for (let index = 0; index < count; index++) {
    const [name, text] = view(index, size);
    writeFileSync(join(PROJECT, "views", name), text);
  }
  return medians(
    Array.from({ length: RUNS }, () => ({
      ours: lint("ours", count / DEAD_EVERY),
      theirs: lint("theirs", 0),
    })),
  );
}

export function views(): void {
  const row = (label: string, a: number, b: number): void => {
    console.log(
      `${label.padEnd(70)}${`${(a / b).toFixed(2)}x`.padEnd(12)}${a.toFixed(0)} / ${b.toFixed(0)} ms`,
    );
  };
  const usual = measure(1000, 1);
  row("1,000 views, with reading their server / html-eslint's parse", usual.ours, usual.theirs);
  row("100 views of ten times the size / those 1,000", measure(100, 10).ours, usual.ours);
  rmSync(PROJECT, { recursive: true, force: true });
}
