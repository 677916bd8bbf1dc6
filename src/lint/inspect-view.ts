// What rules are handed in a view: its dead links and its helper calls.
import { type ResolvedTemplateCall, resolveTemplateCall } from "../calls/template.js";
import { serversFor } from "../catalog/servers/discovery.js";
import { cached } from "../collections/cached.js";
import { absolutePath } from "../disk/paths.js";
import type { Settings } from "../settings.js";
import { type DeadLink, deadLinksOf } from "../views/dead-links.js";
import { engineByName } from "../views/engines.js";
import { type ServedView, helperCallsOf, serveView } from "../views/served-view.js";
import { viewOf } from "../views/view.js";
import { type Context, startLint } from "./context.js";
import { ViewSourceCode } from "./view-language.js";

/** One kind of thing that rules judge in a view. */
export type ViewSubject<Item> = (view: ServedView) => readonly Item[];

export const DEAD_VIEW_LINKS: ViewSubject<DeadLink> = deadLinksOf;

export const VIEW_CALLS: ViewSubject<ResolvedTemplateCall> = cached((served) => {
  const catalogs = served.servers.map(({ catalog }) => catalog);
  return helperCallsOf(served).map((call) => resolveTemplateCall(catalogs, call));
});

/** Whether the linted file is a template, in our language or in another plugin's. */
export function isView({ sourceCode, filename }: Context): boolean {
  return (
    sourceCode instanceof ViewSourceCode ||
    (!sourceCode.parserServices?.program && !!engineByName(filename))
  );
}

function serve(
  name: string,
  text: string,
  settings: Settings,
  cwd: string,
): ServedView | undefined {
  const file = absolutePath(cwd, name);
  const view = viewOf(file, text);
  const isEmpty =
    !view.links.length && !view.relative.length && !view.calls.length && !view.refusal;
  return isEmpty ? undefined : serveView(file, text, view, serversFor(file, settings, cwd));
}

const inspections = new WeakMap<object, ServedView | undefined>();

/** The linted view with its servers. None if it has nothing to judge, or is no server's. Throws on bad settings. */
export function inspectView(context: Context): ServedView | undefined {
  const { sourceCode, filename, cwd } = context;
  if (!inspections.has(sourceCode)) {
    const own = startLint(context);
    inspections.set(sourceCode, serve(filename, sourceCode.text, own, cwd));
  }
  return inspections.get(sourceCode);
}
