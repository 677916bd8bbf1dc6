// Starts an app and sends its links. Nothing here knows how the plugin reads them.
import { symlinkSync, unlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { parseEnv } from "node:util";
import { runInNewContext } from "node:vm";
import type { INestApplication } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { build } from "esbuild";
import { vi } from "vitest";
import type { TestProject } from "../../support/project.js";
import type { App, Link } from "./app.js";
import { Browser, DEV_ORIGIN, type Proxy } from "./browser.js";
import type { FrontEnd } from "./front-ends.js";
import { FALLBACK } from "./server-files.js";
import { ORIGIN, VALUES, pathOf } from "./server.js";

export interface Answer {
  /** The verb and path that the server got. */
  readonly sent: string;
  readonly status: number;
  /** The name of the handler or file that answered. */
  readonly by: string | undefined;
  /** Whether the front end's page answered, for want of anything else. */
  readonly isFallback: boolean;
  /** What the handler's parameters were given. */
  readonly values: readonly string[];
}

const ID = VALUES[":id"] ?? "";

/** It runs in this process, since loading Nest takes longer than sending every link. */
async function start(project: TestProject, home: string) {
  const outfile = project.path("dist/main.cjs");
  await build({
    entryPoints: [project.path("src/main.ts")],
    outfile,
    bundle: true,
    packages: "external",
    platform: "node",
    define: { "process.env.PORT": "0", __dirname: JSON.stringify(join(home, "dist")) },
    logLevel: "error",
  });
  const create = vi.spyOn(NestFactory, "create");
  try {
    await (createRequire(outfile)(outfile) as { started: Promise<void> }).started;
    return (await create.mock.results[0]?.value) as INestApplication;
  } finally {
    create.mockRestore();
  }
}

async function load(project: TestProject, frontEnd: FrontEnd, address: string) {
  const { folder, files = {}, variable, proxy, isServed } = frontEnd;
  const env = { VITE_API_URL: variable, ...parseEnv(files[".env"] ?? "") };
  const { outputFiles } = await build({
    entryPoints: [project.path(`${folder}/src/api.ts`)],
    write: false,
    bundle: true,
    format: "cjs",
    alias: { ky: "ky1" },
    define: { "import.meta.env": JSON.stringify(env) },
    logLevel: "error",
  });
  const config = (files["vite.config.js"] ?? proxy)?.replace("export default", "config =");
  const vite = config ? (runInNewContext(config) as { server: { proxy: Proxy } }) : undefined;
  const browser = new Browser(address, vite?.server.proxy);
  return { browser, call: browser.run(outputFiles[0]?.text ?? "", isServed ? ORIGIN : DEV_ORIGIN) };
}

async function answerOf(response: Response, { sent }: Browser, { server }: App): Promise<Answer> {
  const { status } = response;
  const text = await response.text();
  if (status >= 500) throw new Error(`${sent} failed: ${text}`);
  if (!text.startsWith('{"by"')) {
    const by = /swagger|openapi/.test(text) ? "swagger" : /^file (\S+)/.exec(text)?.[1];
    const isAskedFor = new RegExp(`^GET ${server.assets.prefix}/(${FALLBACK})?(\\?|$)`).test(sent);
    return { sent, status, by, isFallback: by === FALLBACK && !isAskedFor, values: [] };
  }
  const { by, values } = JSON.parse(text) as { by: string; values: Record<string, unknown> };
  // Express gives a wildcard as a list of segments.
  const texts = Object.values(values).map((value) => [value].flat().join("/"));
  return { sent, status, by, isFallback: false, values: texts };
}

async function sendAll(app: App, project: TestProject, address: string) {
  const answers = new Map<Link, Answer>();
  const browser = new Browser(address);
  const urlOf = (action: string) =>
    new URL(`${pathOf(app.server, { name: "go" })}/${action}?id=${ID}`, ORIGIN);
  const view = await browser.open(urlOf("page"));
  for (const link of app.links) {
    const { key, place } = link;
    if (!place) continue;
    const response = place.calledWith
      ? await browser.send(urlOf(key), { method: place.calledWith(link) })
      : await (place.kind === "view" ? view : await browser.open(urlOf(key)))(key);
    if (browser.sent.includes(`/${key}?`)) throw new Error(`${browser.sent} did not redirect.`);
    answers.set(link, await answerOf(response, browser, app));
  }
  for (const frontEnd of app.frontEnds) {
    const page = await load(project, frontEnd, address);
    for (const link of app.links.filter((own) => own.frontEnd === frontEnd)) {
      answers.set(link, await answerOf(await page.call(link.key, ID), page.browser, app));
    }
  }
  return answers;
}

export async function answersTo(app: App, project: TestProject) {
  // Express sends no `index.html` from below a dot folder, which the project is in.
  const home = join(tmpdir(), `safe-url-${basename(project.directory)}`);
  symlinkSync(project.directory, home, "junction");
  let running: INestApplication | undefined;
  try {
    running = await start(project, home);
    return await sendAll(app, project, await running.getUrl());
  } finally {
    await running?.close();
    unlinkSync(home);
  }
}
