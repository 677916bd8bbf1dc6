// Lints, fixes and runs a copy of each example, showing the real output of each step.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const ROOT = join(import.meta.dirname, "..");
const ESLINT = join(ROOT, "node_modules/eslint/bin/eslint.js");
const TSC = join(ROOT, "node_modules/typescript/bin/tsc");

function heading(text: string): void {
  console.log(`\n=== ${text} ===\n`);
}

/** Runs a command in view, and stops the demo unless it ends as expected. */
function run(cwd: string, [command = "", ...args]: string[], expectedStatus: number): void {
  const { status, error } = spawnSync(command, args, { cwd, stdio: "inherit" });
  if (status !== expectedStatus) {
    throw error ?? new Error(`${args.join(" ")} ended with status ${String(status)}.`);
  }
}

/** The pages that the Express site's home page links to. */
async function linkedPages(origin: string): Promise<string[]> {
  const html = await (await fetch(origin)).text();
  return Array.from(html.matchAll(/href="([^"]*)"/g), ([, href = ""]) =>
    href.replaceAll("&amp;", "&"),
  );
}

async function follow(
  directory: string,
  pathsOf: (origin: string) => Promise<string[]> | string[],
): Promise<void> {
  const server = spawn(process.execPath, ["dist/main.js"], {
    cwd: directory,
    env: { ...process.env, PORT: "0" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    const [printed] = (await Promise.race([
      once(server.stdout, "data"),
      once(server, "exit"),
    ])) as unknown[];
    if (!Buffer.isBuffer(printed)) throw new Error("The example did not start.");
    const origin = printed.toString().trim();
    for (const path of await pathsOf(origin)) {
      const response = await fetch(origin + path);
      const body = await response.text();
      const arrival = response.redirected ? ` -> ${response.url.slice(origin.length)}` : "";
      console.log(
        `${String(response.status)} ${path}${arrival}: ${/<main>(.*)<\/main>/.exec(body)?.[1] ?? body}`,
      );
    }
  } finally {
    server.kill();
  }
}

async function show(
  scratch: string,
  name: string,
  pathsOf: Parameters<typeof follow>[1],
): Promise<void> {
  const directory = join(scratch, name);
  cpSync(join(ROOT, "examples", name), directory, { recursive: true });
  cpSync(join(directory, "src"), join(directory, "before"), { recursive: true });
  mkdirSync(join(directory, "node_modules"));
  symlinkSync(ROOT, join(directory, "node_modules/eslint-plugin-safe-url"), "junction");

  heading(`${name}: eslint`);
  run(directory, [process.execPath, ESLINT, "src"], 1);
  heading(`${name}: eslint --fix leaves this for a person`);
  run(directory, [process.execPath, ESLINT, "src", "--fix"], 1);
  heading(`${name}: what it changed`);
  run(
    directory,
    ["git", "--no-pager", "diff", "--no-index", "--no-prefix", "--unified=1", "before", "src"],
    1,
  );
  heading(`${name}: compiled, started and followed`);
  run(directory, [process.execPath, TSC], 0);
  await follow(directory, pathsOf);
}

const scratch = mkdtempSync(join(tmpdir(), "safe-url-demo-"));
try {
  symlinkSync(join(ROOT, "node_modules"), join(scratch, "node_modules"), "junction");
  await show(scratch, "express", linkedPages);
  await show(scratch, "nest", () => [
    "/app/account",
    "/app/account/search?name=Ada%20%26%20Grace",
    "/app/account/preferences",
  ]);
  console.log("\nEach 404 is a link that ESLint reported and left for a person.");
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
