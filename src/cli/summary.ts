// A run that could read nothing reports nothing either. The summary tells it from a clean one.
import { readFileSync } from "node:fs";
import type { ESLint } from "eslint";
import { routesOfServer } from "../catalog/servers/server.js";
import { countViewLinks } from "../lint/inspect-view.js";
import { summarizeRequests } from "../requests/summary.js";
import { readSettings } from "../settings.js";
import type { Repository } from "./repository.js";
import type { Selection } from "./selection.js";
import { counted, section, shortPath } from "./terminal.js";
import { unreadableIn } from "./unreadable.js";

function routesRead({ servers }: Repository): string {
  const routes = servers.flatMap(routesOfServer);
  if (!routes.length) return "Read no routes.";
  const controllers = new Set(routes.map(({ handler }) => JSON.stringify(handler.ownerSpans[0])));
  const where = servers.length > 1 ? ` in ${counted(servers.length, "server")}` : "";
  return `Read ${counted(routes.length, "route")} of ${counted(controllers.size, "controller")}${where}.`;
}

function linksInViews({ root }: Repository, { views, settings }: Selection): number {
  const linksIn = (file: string): number =>
    countViewLinks(file, readFileSync(file, "utf8"), settings.get(file) ?? readSettings(), root) ??
    0;
  return views.reduce((sum, file) => sum + linksIn(file), 0);
}

function requestsIn(
  { root }: Repository,
  { scripts, settings }: Selection,
): { checked: number; unchecked: string[] } {
  const summaries = [...new Set(settings.values())].flatMap((shared) => {
    const files = [...scripts].filter((file) => settings.get(file) === shared);
    return files.length ? summarizeRequests(files, shared, root) : [];
  });
  return {
    checked: summaries.reduce((sum, { checked }) => sum + checked, 0),
    unchecked: summaries
      .flatMap(({ silent }) => silent)
      .map(
        ({ file, line, client, calls, reason }) =>
          `${shortPath(file)}:${String(line)}: ${counted(calls, "request")} through ${client}. ${reason}`,
      ),
  };
}

export function summarize(
  repository: Repository,
  selection: Selection,
  results: readonly ESLint.LintResult[],
  linksInCode: number,
): { readonly lines: readonly string[]; readonly isComplete: boolean } {
  const requests = requestsIn(repository, selection);
  const unreadable = unreadableIn(repository);
  const isMigratable = results.some(({ messages }) =>
    messages.some(({ ruleId }) => /no-(hardcoded-url|string-action)$/.test(ruleId ?? "")),
  );
  const lines = [
    routesRead(repository),
    `Checked ${counted(linksInCode, "link")} in code, ${counted(linksInViews(repository, selection), "link")} in views and ${counted(requests.checked, "request")}.`,
    ...section("Could not read:", unreadable),
    ...section("Not checked:", requests.unchecked),
    ...(isMigratable ? ['"safe-url migrate" rewrites hard-coded URLs to typed calls.'] : []),
  ];
  return { lines, isComplete: !unreadable.length };
}
