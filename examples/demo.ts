// Lints, fixes and runs a copy of each example, showing the real output of each step.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const ROOT = join(import.meta.dirname, "..");
const ESLINT = join(ROOT, "node_modules/eslint/bin/eslint.js");
const SAFE_URL = join(ROOT, "dist/cli/main.cjs");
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

async function linkedPages(page: string): Promise<string[]> {
  const html = await (await fetch(page)).text();
  return Array.from(html.matchAll(/href="([^"]*)"/g), ([, href = ""]) =>
    href.replaceAll("&amp;", "&"),
  );
}

/** Starts an example, and follows each link of its home page. */
async function follow(directory: string, home: string): Promise<void> {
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
    for (const path of await linkedPages(origin + home)) {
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

/** `steps` are command lines, each with the status that it ends in. */
async function show(
  scratch: string,
  name: string,
  home: string,
  steps: Record<string, number>,
): Promise<void> {
  const directory = join(scratch, name);
  cpSync(join(ROOT, "examples", name), directory, { recursive: true });
  cpSync(join(directory, "src"), join(directory, "before"), { recursive: true });
  mkdirSync(join(directory, "node_modules"));
  symlinkSync(ROOT, join(directory, "node_modules/eslint-plugin-safe-url"), "junction");

  for (const [line, status] of Object.entries(steps)) {
    const [command, ...args] = line.split(" ");
    heading(`${name}: npx ${line}`);
    run(directory, [process.execPath, command === "eslint" ? ESLINT : SAFE_URL, ...args], status);
  }
  heading(`${name}: what changed`);
  run(
    directory,
    ["git", "--no-pager", "diff", "--no-index", "--no-prefix", "--unified=1", "before", "src"],
    1,
  );
  heading(`${name}: compiled, started and followed`);
  run(directory, [process.execPath, TSC], 0);
  await follow(directory, home);
}

const scratch = mkdtempSync(join(tmpdir(), "safe-url-demo-"));
try {
  symlinkSync(join(ROOT, "node_modules"), join(scratch, "node_modules"), "junction");
  await show(scratch, "express", "/", { "eslint src": 1, "eslint src --fix": 1 });
  await show(scratch, "nest", "/app", {
    "safe-url routes": 0,
    "eslint src views": 1,
    "safe-url migrate": 1,
    "safe-url check": 1,
  });
  console.log("\nEach 404 is a link that ESLint reported and left for a person.");
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
