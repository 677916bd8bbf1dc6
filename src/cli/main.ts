#!/usr/bin/env node
import manifest from "../../package.json" with { type: "json" };
import { USAGE, readArguments } from "./arguments.js";
import { check } from "./check.js";
import { links } from "./links.js";
import { migrate } from "./migrate/migrate.js";
import { findRepository } from "./repository.js";
import { routes } from "./routes.js";
import { lastStep, messageOf, print, tell } from "./terminal.js";

/** Whether the command found nothing wrong. */
async function run(args: readonly string[]): Promise<boolean> {
  const request = readArguments(args);
  if (request.command === "help" || request.command === "version") {
    print(request.command === "help" ? USAGE : manifest.version);
    return true;
  }
  const repository = await findRepository(process.cwd(), request.settings);
  switch (request.command) {
    case "check":
      return check(repository, request);
    case "links":
      return links(repository, request);
    case "migrate":
      return migrate(repository, request);
    case "routes":
      return routes(repository, request);
  }
}

/** One line, whatever was thrown. `DEBUG=safe-url` adds the stack, for whoever mends a fault of ours. */
function describe(error: unknown): string {
  if (process.env.DEBUG === "safe-url" && error instanceof Error) {
    return error.stack ?? error.message;
  }
  const isOurs = error instanceof TypeError || error instanceof RangeError;
  const advice = isOurs
    ? ` It happened at this step: ${lastStep()}. Please report it, with what DEBUG=safe-url prints.`
    : "";
  return messageOf(error).replace(/\s*\n\s*/g, " ") + advice;
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // The reader has seen enough, as in `safe-url routes | head`.
  if (error.code !== "EPIPE") throw error;
});

// ESLint's warnings are about a config of the user's, such as .eslintignore, and the command has none.
process.removeAllListeners("warning").on("warning", ({ name, message }) => {
  if (!name.startsWith("ESLint")) tell(`${name}: ${message}`);
});

run(process.argv.slice(2)).then(
  (isClean) => {
    process.exitCode = isClean ? 0 : 1;
  },
  (error: unknown) => {
    tell(`safe-url: ${describe(error)}`);
    process.exitCode = 2;
  },
);
