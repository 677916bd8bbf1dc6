// A view together with the servers that render it.
import type { TemplateCall } from "../calls/template-call.js";
import type { Catalog } from "../catalog/catalog.js";
import { allRenderings } from "../catalog/rendered-views.js";
import type { Server } from "../catalog/servers/server.js";
import { callSearch } from "../program/project-search.js";
import type { Link } from "../routes/link.js";
import { isLive } from "../verdict/verdict.js";
import { type Family, familyIn } from "./family.js";
import { type ViewHome, homeOf, looksLikeMail, viewFolders } from "./view-folders.js";
import type { View, ViewLink } from "./view.js";

export interface ServedView {
  readonly file: string;
  readonly text: string;
  readonly view: View;
  readonly place: ViewHome;
  readonly servers: readonly Server[];
  /** All that it was offered to. A link may name any of them by its port. */
  readonly candidates: readonly Server[];
  /** It reads every view, so ask only where the answer depends on it. */
  readonly family: () => Family;
}

/** A link with each of its readings and verbs. */
export function variantsOf(
  file: string,
  { range, readings, verbs, fields, headers }: ViewLink,
): Link[] {
  return readings.flatMap((pieces) =>
    (verbs ?? [undefined]).map((verb) => ({ file, range, verb, pieces, fields, headers })),
  );
}

function isRenderedByName({ project }: Catalog, file: string): boolean {
  const stem = file.replace(/\.\w+$/, "").toLowerCase();
  return [...allRenderings(project).names].some((name) => stem.endsWith(`/${name}`));
}

const latest = new WeakMap<View, ServedView>();

/** What `serveView` last made of a view with these servers, so that its links are not judged again. */
export function lastServed(view: View, servers: readonly Server[]): ServedView | undefined {
  const last = latest.get(view);
  const isSame =
    last?.candidates.length === servers.length &&
    last.candidates.every((server, index) => server === servers[index]);
  return isSame ? last : undefined;
}

/** Gives a view those of some servers that it belongs to, if any. */
export function serveView(
  file: string,
  text: string,
  view: View,
  candidates: readonly Server[],
): ServedView | undefined {
  const claims = candidates.flatMap((server) => {
    const { catalog } = server;
    const place = homeOf(catalog, file);
    if (!place || (looksLikeMail(place) && !isRenderedByName(catalog, place.file))) return [];
    const isShown =
      place.kind !== "page" ||
      view.links.some((link) =>
        variantsOf(file, link).some((variant) => isLive(variant, server.tables)),
      );
    return isShown ? { place, server } : [];
  });
  const sure = claims.filter(({ place }) => place.kind === "view");
  const owners = sure.length ? sure : claims;
  const place = owners[0]?.place;
  if (!place) return undefined;

  const servers = owners.map(({ server }) => server);
  let family: Family | undefined;
  const folders = (): string[] => [
    ...new Set([...servers.flatMap(({ catalog }) => viewFolders(catalog.project)), place.folder]),
  ];
  const served = {
    file,
    text,
    view,
    place,
    servers,
    candidates,
    family: () => (family ??= familyIn(...folders())),
  };
  latest.set(view, served);
  return served;
}

const registrations = callSearch("createViewHelper");

/** A view's calls of the URL helper. */
export function helperCallsOf({ view, servers }: ServedView): TemplateCall[] {
  return view.calls.filter(
    ({ isDistinct }) =>
      isDistinct || servers.some(({ catalog }) => registrations(catalog.project).length),
  );
}
