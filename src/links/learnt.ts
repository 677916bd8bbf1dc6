// Links outside the known sinks. A place holds links if the code shows it, or most of its paths match routes.
import ts from "typescript";
import type { Catalog } from "../catalog/catalog.js";
import type { App } from "../catalog/model.js";
import { allRenderings } from "../catalog/rendered-views.js";
import { cached, memoized } from "../collections/cached.js";
import { append } from "../collections/multimap.js";
import { folderOf, relativePath } from "../disk/paths.js";
import { decorationsOf, findDecoration, readDecoration } from "../program/decorators.js";
import { declarationOf, originOf } from "../program/origin.js";
import { type Project, remembered } from "../program/project.js";
import { hasLiteralSegment, pathShape } from "../routes/match.js";
import { isServedElsewhere } from "../routes/mounts.js";
import { entryServing } from "../routes/route-index.js";
import { alternatives, nameOf } from "../syntax/nodes.js";
import { CALLS_OUT, PLACEHOLDER, SEED_FILE, namesLink } from "../text/name-hints.js";
import { HOLE } from "../text/pieces.js";
import { isAllowed } from "../verdict/verdict.js";
import { type PathMatch, matchIn } from "./path-match.js";
import { type PathSite, pathSites, siteOf } from "./path-site.js";
import { splitString, withConstants } from "./path-text.js";
import { type Resolution, type ResolvedPath, resolveSites, sinksResolved } from "./path.js";
import { type Candidate, type Place, builtUrlsIn, candidatesIn, isBase } from "./places.js";
import { type SinkUse, sinkUses } from "./sinks.js";

/** One match could be chance. */
const MIN_MATCHES = 2;
/** The key under which all the places that are named for links vote together. */
const NAMED_FOR_LINKS = "*";

const readCandidates = remembered((project, file: ts.SourceFile) => {
  const sites = new Map<Candidate, PathSite>();
  for (const candidate of candidatesIn(file)) {
    const { node, html } = candidate;
    const pieces = withConstants(project, html?.pieces ?? splitString(node));
    const isAnyVerb = !html || !/^(href|src|hx-get)$/.test(html.attribute);
    const site = siteOf(node, pieces, { kind: "learnt", value: node, isAnyVerb });
    const inText =
      html?.range ??
      (ts.isJsxAttribute(node.parent) ? ([node.getStart() + 1, node.end - 1] as const) : undefined);
    if (site?.text.startsWith("/")) sites.set(candidate, { ...site, inText });
  }
  return sites;
});

function byPlace(found: readonly Candidate[]): ReadonlyMap<string, readonly Candidate[]> {
  const index = new Map<string, Candidate[]>();
  for (const candidate of found) append(index, candidate.place.key, candidate);
  const named = [...index].flatMap(([key, candidates]) => (namesLink(key) ? candidates : []));
  return index.set(NAMED_FOR_LINKS, named);
}

const candidatesByPlace = cached(({ files }: Project) => byPlace(files.flatMap(candidatesIn)));
const builtByPlace = cached(({ files }: Project) => byPlace(files.flatMap(builtUrlsIn)));

const matchesByApp = cached<App, Map<string, PathMatch | undefined>>(() => new Map());

/** A place repeats its paths, and every edit calls the vote again. */
function matchOnce(app: App, site: PathSite): PathMatch | undefined {
  const known = matchesByApp(app);
  const key = `${String(site.sink.isAnyVerb)} ${site.text}`;
  if (!known.has(key)) known.set(key, matchIn(app, site));
  return known.get(key);
}

function mayBeServed(catalog: Catalog, { node, text }: PathSite): boolean {
  const shape = pathShape([{ text: text.replace(new RegExp(PLACEHOLDER, "gi"), HOLE) }]);
  return (
    isAllowed(catalog.settings, text) ||
    catalog
      .appsFor(node.getSourceFile())
      .some((app) => entryServing(app, shape) || isServedElsewhere(app, shape))
  );
}

/** A candidate with other text than it has. */
interface Rewrite {
  readonly candidate: Candidate;
  readonly site: PathSite;
}

/** A vote that is `clear` is won even if one of its links breaks. In one that is `empty`, no path matches. */
type Outcome = "clear" | "won" | "lost" | "empty";

/** Whether most of a place's paths match routes: counted as written, or each path once, as a rename kills all its copies. */
function vote(catalog: Catalog, key: string, rewrite?: Rewrite): Outcome {
  const { project } = catalog;
  const live = (builtByPlace(project).get(key) ?? []).map(({ node }) => node.getText());
  const unmatched: PathSite[] = [];
  const candidates = candidatesByPlace(project).get(key) ?? [];
  const half = (live.length + candidates.length) / 2;
  for (const candidate of candidates) {
    if (live.length > MIN_MATCHES && live.length > half + 1) return "clear";
    const file = candidate.node.getSourceFile();
    const site =
      candidate === rewrite?.candidate
        ? rewrite.site
        : readCandidates(project, file).get(candidate);
    if (!site || site.prefix.length) continue;
    const matches = catalog.appsFor(file).flatMap((app) => matchOnce(app, site) ?? []);
    if (matches.some(({ spelling }) => hasLiteralSegment(spelling))) live.push(site.text);
    else if (!matches.length) unmatched.push(site);
  }
  if (live.length < MIN_MATCHES) return live.length ? "lost" : "empty";
  if (live.length > MIN_MATCHES && live.length > unmatched.length + 2) return "clear";
  if (live.length > unmatched.length) return "won";
  const dead = unmatched.filter((site) => !mayBeServed(catalog, site)).map(({ text }) => text);
  return live.length > dead.length || new Set(live).size > new Set(dead).size ? "won" : "lost";
}

const outcomes = cached((catalog: Catalog) => memoized((key) => vote(catalog, key)));

function winsVote(catalog: Catalog, key: string, rewrite?: Rewrite): boolean {
  const written = outcomes(catalog)(key);
  const outcome = rewrite && written !== "clear" ? vote(catalog, key, rewrite) : written;
  if (outcome === "clear" || outcome === "won") return true;
  const isSmall = (candidatesByPlace(catalog.project).get(key) ?? []).length <= MIN_MATCHES;
  return isSmall && namesLink(key) && winsVote(catalog, NAMED_FOR_LINKS, rewrite);
}

/** The known sink that one of these expressions is the value of. */
function sinkOf(
  { settings }: Catalog,
  file: ts.SourceFile,
  isValue: (node: ts.Expression) => boolean,
): SinkUse | undefined {
  return sinkUses(settings, file).find(
    ({ kind, value }) => kind !== "link" && alternatives(value).some(isValue),
  );
}

/** The user's own function that a call leads to. */
function calledFunction(
  project: Project,
  callee: ts.Expression,
): ts.SignatureDeclaration | undefined {
  const declaration = declarationOf(project, callee);
  const node =
    declaration && (ts.isVariableDeclaration(declaration) || ts.isPropertyDeclaration(declaration))
      ? declaration.initializer
      : declaration;
  return node && ts.isFunctionLike(node) ? node : undefined;
}

/** What the code shows of an argument: that it is sent as a redirect, or that it is no link of ours. */
function shownByCall(
  catalog: Catalog,
  { node, index }: NonNullable<Place["call"]>,
): boolean | undefined {
  const { project } = catalog;
  if (ts.isDecorator(node.parent)) {
    const { nestName, applies } = readDecoration(project, node.parent);
    if (!index && [nestName, ...applies].includes("Redirect")) return true;
    if (applies.some((name) => /^(Controller|Get|Post|Put|Patch|Delete|All|Render)$/.test(name))) {
      return false;
    }
  }
  // A package's decorator may take links as the app's own does. Its functions work on any path.
  const isFromPackage = originOf(project, node.expression)?.kind === "library";
  if (isFromPackage) return ts.findAncestor(node, ts.isDecorator) ? undefined : false;
  const called = calledFunction(project, node.expression);
  if (!called) return undefined;
  const parameter = called.parameters[index];
  if (parameter && ts.isIdentifier(parameter.name) && isBase(parameter.name)) return false;
  const isSent = sinkOf(
    catalog,
    called.getSourceFile(),
    (value) =>
      ts.isIdentifier(value) &&
      value.text === nameOf(parameter ?? {}) &&
      declarationOf(project, value) === parameter,
  );
  if (isSent) return true;
  return CALLS_OUT.test(called.getText()) ? false : undefined;
}

/** Whether a file fills the database of an app without pages. Its paths are then a front end's. */
function isSeedOfApi(project: Project, { fileName }: ts.SourceFile): boolean {
  const path = relativePath(folderOf(project.configFile ?? fileName), fileName);
  return SEED_FILE.test(`/${path}`) && !allRenderings(project).names.size;
}

/** Whether the code shows that a string is a link, or that it is none. */
function shown(
  catalog: Catalog,
  { node, place, reads = [], html }: Candidate,
): boolean | undefined {
  const isRead = (value: ts.Expression): boolean => reads.some((read) => read === value);
  if (html ?? (reads.length && sinkOf(catalog, node.getSourceFile(), isRead))) return true;
  if (isSeedOfApi(catalog.project, node.getSourceFile())) return false;
  if (place.call) return shownByCall(catalog, place.call);
  const method = place.key === "url" ? ts.findAncestor(node, ts.isMethodDeclaration) : undefined;
  const isReturned = method && ts.findAncestor(node, ts.isReturnStatement);
  return isReturned && findDecoration(decorationsOf(catalog.project, method), "Redirect")
    ? true
    : undefined;
}

/** A string that may be a link, though no known sink takes it as it stands. */
export interface Contender {
  readonly candidate: Candidate;
  readonly site: PathSite;
  /** Whether the code shows that it is a link. */
  readonly isShown: boolean;
  readonly isLink: boolean;
}

function contend(
  catalog: Catalog,
  { candidate, site, isShown }: Omit<Contender, "isLink">,
  isRewritten = false,
): Contender {
  const isVoted = winsVote(
    catalog,
    candidate.place.key,
    isRewritten ? { candidate, site } : undefined,
  );
  return {
    candidate,
    isShown,
    isLink: isShown || isVoted,
    site: { ...site, sink: { ...site.sink, isVoted } },
  };
}

export const contendersIn = cached((catalog: Catalog) =>
  cached((file: ts.SourceFile): readonly Contender[] => {
    const { project, settings } = catalog;
    if (!candidatesIn(file).length) return [];
    // A constant that a sink names is judged there.
    const known = new Set<ts.Node>(pathSites(project, settings, file).map(({ node }) => node));
    return [...readCandidates(project, file)].flatMap(([candidate, site]) => {
      const { node, reads = [], html } = candidate;
      if (!html && (known.has(node) || reads.some((read) => known.has(read)))) return [];
      const isShown = shown(catalog, candidate);
      return isShown === false ? [] : contend(catalog, { candidate, site, isShown: !!isShown });
    });
  }),
);

/** A contender with other text, which its place votes on anew. */
export function rewriteContender(
  catalog: Catalog,
  contender: Contender,
  site: PathSite,
): Contender {
  return contend(catalog, { ...contender, site }, true);
}

/** Whether anything suggests that a place holds links: its name, or a path in it that matches a route. */
export function mayHoldLinks(catalog: Catalog, { key }: Place): boolean {
  return namesLink(key) || outcomes(catalog)(key) !== "empty";
}

export function learntSites(catalog: Catalog, file: ts.SourceFile): PathSite[] {
  return contendersIn(catalog)(file).flatMap(({ site, isLink }) => (isLink ? site : []));
}

/** A file's sites in known sinks, then those that are learnt. */
export const allResolved = cached((catalog: Catalog) =>
  cached((file: ts.SourceFile): Resolution => {
    const learnt = learntSites(catalog, file);
    return learnt.length
      ? resolveSites(catalog, file, [
          ...pathSites(catalog.project, catalog.settings, file),
          ...learnt,
        ])
      : sinksResolved(catalog)(file);
  }),
);

/** All the paths in a file that point at its own app. */
export function allPaths(catalog: Catalog, file: ts.SourceFile): readonly ResolvedPath[] {
  return allResolved(catalog)(file).paths;
}
