// Measures each figure of docs/performance.md, side by side in one run.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { command } from "./command.js";
import { type Shape, generate } from "./generate.js";
import type { Figures, Mode } from "./lint.js";
import { RUNS, medians } from "./median.js";
import { requests as benchRequests } from "./requests.js";
import type { UrlFigure } from "./urls.js";
import { views } from "./views.js";
import { workspace } from "./workspace.js";

const ROOT = join(import.meta.dirname, "..");
const SCRATCH = join(ROOT, "bench/.scratch");

/** Runs a script of this folder without a loader, which would count towards its time and memory. */
function run(script: string, ...args: string[]): unknown {
  const outfile = join(SCRATCH, `${script}.mjs`);
  const define = { "import.meta.url": JSON.stringify(import.meta.url) };
  buildSync({
    entryPoints: [join(ROOT, "bench", `${script}.ts`)],
    outfile,
    bundle: true,
    packages: "external",
    format: "esm",
    platform: "node",
    define,
  });
  return JSON.parse(
    execFileSync(process.execPath, ["--expose-gc", outfile, ...args], { encoding: "utf8" }),
  );
}

function row(
  measure: string,
  value: number,
  unit: string,
  target: number | undefined,
  detail: string,
): void {
  const verdict =
    target === undefined ? "" : `${value <= target ? "meets" : "MISSES"} ${String(target)}${unit}`;
  console.log(
    `${measure.padEnd(68)}${(String(Number(value.toPrecision(unit === " bytes" ? 4 : 3))) + unit).padEnd(12)}${verdict.padEnd(19)}${detail}`,
  );
}

function urls(): void {
  for (const { measure, ratio: value, target, detail } of run("urls") as UrlFigure[]) {
    row(measure, value, "x", target, detail);
  }
}

function size(): void {
  const { outputFiles } = buildSync({
    entryPoints: [join(ROOT, "src/runtime/dist/index.mjs")],
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  row(
    "Runtime core with its dependency, minified and gzipped",
    gzipSync(outputFiles[0]?.contents ?? "", { level: 9 }).length,
    " bytes",
    undefined,
    "",
  );
}

/** The median figures of each mode on one project. Modes alternate, so that a slow spell hits them all. */
function lint(shape: Shape, modes: readonly (readonly [Mode, string?])[], runs = RUNS): Figures[] {
  const directory = join(SCRATCH, "project");
  generate(directory, shape);
  const rounds = Array.from({ length: runs }, () =>
    modes.map(([mode, file = ""]) => run("lint", directory, mode, file) as Figures),
  );
  return modes.map(([mode], index) => {
    const figures = medians(rounds.flatMap((round) => round[index] ?? []));
    if ((mode === "with" || mode === "ours alone") && figures.fixes !== shape.links) {
      throw new Error(`${String(figures.fixes)} fixes for ${String(shape.links)} links.`);
    }
    return figures;
  });
}

function ratio(
  measure: string,
  [a = NaN, b = NaN]: (number | undefined)[],
  unit: "x" | "%",
  target: number | undefined,
  of = "ms",
): void {
  row(
    measure,
    (a / b) * (unit === "%" ? 100 : 1),
    unit,
    target,
    `${a.toFixed(a < 100 ? 1 : 0)} / ${b.toFixed(0)} ${of}`,
  );
}

const FEW: Shape = { files: 2000, controllers: 500, links: 600 };

function rules(): void {
  const [all, without, alone, floating] = lint(FEW, [
    ["with"],
    ["without"],
    ["ours alone"],
    ["no-floating-promises"],
  ]);
  ratio("600 links: our rules / wall time", [all?.rules, all?.total], "%", 3);
  ratio(
    "600 links: ours alone / no-floating-promises alone",
    [alone?.rules, floating?.rules],
    "x",
    undefined,
  );
  ratio(
    "600 links: peak memory with / without",
    [all?.peakMegabytes, without?.peakMegabytes],
    "x",
    1.05,
    "MB",
  );
  ratio(
    "600 links: heap kept with / without",
    [all?.keptMegabytes, without?.keptMegabytes],
    "x",
    undefined,
    "MB",
  );

  const [many] = lint({ ...FEW, links: 5000 }, [["with"]]);
  ratio("5,000 links: our rules / wall time", [many?.rules, many?.total], "%", 10);
  const [tenth] = lint({ files: 200, controllers: 50, links: 500 }, [["with"]]);
  ratio("Ten times the controllers and links: our rules", [many?.rules, tenth?.rules], "x", 12);
}

function edits(): void {
  const [service, own, controller] = lint(
    FEW,
    [
      ["edit", "service1000.ts"],
      ["edit", "links0.ts"],
      ["edit", "area0.ts"],
    ],
    1,
  );
  for (const [measure, figures] of [
    ["Edit of a file without links", service],
    ["Edit of a file with links", own],
    ["Edit of a controller, then its links", controller],
  ] as const) {
    const { rules: time = NaN, total = NaN } = figures ?? {};
    row(`${measure}: our rules`, time, " ms", 20, `the parser takes ${total.toFixed(0)} ms`);
  }
}

function requests(): void {
  benchRequests(SCRATCH, run);
}

const only = process.argv.slice(2);
for (const part of [urls, size, rules, edits, views, command, workspace, requests]) {
  if (!only.length || only.includes(part.name)) part();
}
rmSync(SCRATCH, { recursive: true, force: true });
