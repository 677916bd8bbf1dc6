import { readText } from "../../src/disk/files.js";
import { absolutePath } from "../../src/disk/paths.js";
import { ORIGIN } from "../../src/interpreter/strings.js";
import { readingOf } from "../../src/requests/reading/read.js";
import { sentPath, wholeUrl } from "../../src/requests/reading/sent-url.js";
import type { Attempt, Reading } from "../../src/requests/request.js";
import { HOLE, slicePieces, textOf } from "../../src/text/pieces.js";
import type { TestProject } from "../support/project.js";

export function readingIn(project: TestProject, file: string): Reading {
  return readingOf(readText, absolutePath(project.path(file)));
}

/** A request as the server would log it, with `*` for what is not known. */
function logLine(attempt: Attempt): string {
  if (attempt.fault) return "fails";
  const [whole] = wholeUrl(attempt, attempt.base);
  const text = textOf(whole).replace(/\?.*/, "");
  const start = text.startsWith(HOLE) ? HOLE : "";
  const origin = ORIGIN.exec(text)?.[0] ?? start;
  const path = textOf(sentPath(attempt, slicePieces(whole, origin.length, text.length)));
  const override = attempt.headers?.get("x-http-method-override");
  return `${attempt.verb ?? HOLE} ${start}${path}${override ? ` as ${override}` : ""}`.replaceAll(
    HOLE,
    "*",
  );
}

export function logOf({ requests }: Reading): string[] {
  return [...new Set(requests.flatMap(({ attempts }) => attempts.map(logLine)))];
}
