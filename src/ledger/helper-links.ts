// The helper's calls. They are no links by hand, but they lead to routes too.
import { resolveCalls } from "../calls/call.js";
import { resolveTemplateCall } from "../calls/template.js";
import { catalogOf } from "../catalog/catalog.js";
import type { Action } from "../catalog/model.js";
import { serversFor } from "../catalog/servers/discovery.js";
import type { Handler } from "../routes/table.js";
import { locatorOf } from "../views/lines.js";
import { helperCallsOf, serveView } from "../views/served-view.js";
import { viewOf } from "../views/view.js";
import type { LinkSource } from "./ledger.js";

export interface HelperLink {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly handler: Handler;
}

function callsIn(
  { file, text, settings, project, isView }: LinkSource,
  cwd: string,
): { start: number; targets: readonly { action: Action }[] }[] {
  const tree = project?.program.getSourceFile(file);
  if (project && tree) {
    return resolveCalls(catalogOf(project, settings), tree).map(({ node, targets }) => ({
      start: node.getStart(),
      targets,
    }));
  }
  const view = isView ? viewOf(file, text) : undefined;
  const served = view?.calls.length
    ? serveView(file, text, view, serversFor(file, settings, cwd))
    : undefined;
  const catalogs = served?.servers.map(({ catalog }) => catalog) ?? [];
  return (served ? helperCallsOf(served) : []).map((call) => ({
    start: call.action?.range[0] ?? 0,
    targets: resolveTemplateCall(catalogs, call).targets,
  }));
}

export function helperLinksIn(source: LinkSource, cwd: string): HelperLink[] {
  const locate = locatorOf(source.text);
  return callsIn(source, cwd).flatMap(({ start, targets }) => {
    const { line, column } = locate([start, start]).start;
    return targets.map(({ action }) => ({
      file: source.file,
      line,
      column: column + 1,
      handler: action.handler,
    }));
  });
}
