// What a run could and could not check, so that silence is not taken for a clean result.
import { readText } from "../disk/files.js";
import { absolutePath } from "../disk/paths.js";
import type { Settings } from "../settings.js";
import { checkRequests } from "./check.js";
import type { SkipReason } from "./judge.js";

/** Calls of one client that were not judged, with the place of the first. */
export interface SilentCalls {
  readonly client: string;
  readonly calls: number;
  readonly file: string;
  readonly line: number;
  readonly reason: string;
}

export interface RequestSummary {
  /** The calls that were held against a server's routes. */
  readonly checked: number;
  readonly silent: readonly SilentCalls[];
}

const REASONS: Record<SkipReason, string> = {
  noServer: 'No server is known for them. List its tsconfig in settings["safe-url"].servers.',
  foreign: `They name a host. If one is your server's, list it in settings["safe-url"].origins.`,
  noBase:
    "Too few of them match a route under any one base, so they may be meant for another server.",
  ownRoutes: "Their test gives its app routes of its own.",
  unreadable:
    "No route that could be read serves them, but the server has routes that cannot be read.",
};

export function summarizeRequests(
  files: readonly string[],
  settings: Settings,
  cwd: string,
): RequestSummary {
  let checked = 0;
  const silent = new Map<string, SilentCalls>();
  for (const file of files.map((name) => absolutePath(cwd, name))) {
    for (const finding of checkRequests(file, readText(file) ?? "", settings, cwd)) {
      if (finding.state !== "silent") {
        checked++;
        continue;
      }
      const { attempt, request, link, isOpen } = finding.address;
      const label = finding.reason === "foreign" ? "other origins" : finding.address.label;
      // The body of a wrapper is judged where it is called.
      if (isOpen) continue;
      // A name alone does not show that these are requests at all.
      if (attempt.library === "presumed" && !attempt.url.some(({ text }) => text.includes("/"))) {
        continue;
      }
      const key = `${finding.reason} ${label}`;
      const { line } = request.call.getSourceFile().getLineAndCharacterOfPosition(link.range[0]);
      const first = silent.get(key) ?? {
        client: label,
        calls: 0,
        file,
        line: line + 1,
        reason: REASONS[finding.reason],
      };
      silent.set(key, { ...first, calls: first.calls + 1 });
    }
  }
  return { checked, silent: [...silent.values()].sort((a, b) => b.calls - a.calls) };
}
