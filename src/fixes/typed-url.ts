// Writes the arguments of a typed call that builds a hard-coded URL. The
// runtime's own builder tries each candidate, so the URL is known to stay the same.
import { slotsOf } from "../catalog/slots.js";
import { objectLiteral, stringLiteral } from "../edits/style.js";
import type { PathMatch } from "../links/path-match.js";
import type { CodePiece } from "../links/path-text.js";
import type { ResolvedPath } from "../links/path.js";
import { type Plan, createPlan } from "../runtime/plan.js";
import { writeUrl } from "../runtime/write-url.js";
import { HOLE, slicePieces, textOf } from "../text/pieces.js";
import { callArrow, hasOrderedEffects, referenceArrow } from "./arrow.js";
import { SAMPLE, type UrlValue, readValue, splitQuery } from "./url-values.js";

/** A URL as the parts of a call. */
interface Parts {
  /** For the action's parameters. */
  readonly values: readonly UrlValue[];
  /** Path values that no parameter binds. */
  readonly params: readonly UrlValue[];
  /** Query values that the action does not take. */
  readonly query: readonly UrlValue[];
  readonly version?: string | undefined;
  readonly fragment?: string | undefined;
  /** What follows the call as it was written. */
  readonly tail: readonly CodePiece[];
}

export interface TypedUrl {
  /** The call's arguments after the controller. */
  readonly text: string;
  readonly tail: readonly CodePiece[];
  readonly values: readonly UrlValue[];
  readonly plan: Plan;
  /** Whether the call was tried, and gave the very URL that the link does. */
  readonly isExact: boolean;
  /** What the link and the call give, with `SAMPLE` for each value. */
  readonly spellings: readonly [link: string, call: string | undefined];
}

/** How the helper is called. */
export interface UrlForm {
  readonly isRoute: boolean;
  readonly hasOwnQuery: boolean;
}

function sampleOf(values: readonly UrlValue[]): Record<string, string> {
  return Object.fromEntries(values.map(({ key, sample }) => [key, sample]));
}

function tryOut(
  plan: Plan,
  { values, params, query, version, fragment, tail }: Parts,
): string | undefined {
  const options = { params: sampleOf(params), query: sampleOf(query), version, fragment };
  try {
    return writeUrl(plan, sampleOf(values), options) + textOf(tail).replaceAll(HOLE, SAMPLE);
  } catch {
    return undefined;
  }
}

/** The ways to pass a URL's parts, the most typed first. */
function candidates(path: ResolvedPath, match: PathMatch, plan: Plan, form: UrlForm): Parts[] {
  const { project } = path.catalog;
  const file = path.node.getSourceFile();
  const { byKey } = slotsOf(project, match.route.action);
  const inPath = [...match.values].map(([key, pieces]) =>
    readValue(project, file, key, pieces, "path", byKey.get(key)?.type),
  );
  const bound = inPath.filter(({ key }) => byKey.has(key));
  const base: Parts = {
    values: bound,
    params: inPath.filter((value) => !bound.includes(value)),
    query: [],
    tail: path.tail,
  };

  const hash = textOf(path.tail).indexOf("#");
  const anchor = hash < 0 ? [] : slicePieces(path.tail, hash);
  const inQuery = splitQuery(hash < 0 ? path.tail : slicePieces(path.tail, 0, hash))?.map(
    ({ key, pieces }) => readValue(project, file, key, pieces, "query", byKey.get(key)?.type),
  );
  // Left in the text, a query is sent exactly as before, whatever its values are.
  const staysAsText = form.hasOwnQuery || inQuery?.some(({ fitsQuery }) => !fitsQuery);
  const ways: Parts[] = [];
  if (inQuery && !staysAsText) {
    const isLiteral = anchor.every(({ expression }) => !expression);
    const end =
      isLiteral && anchor.length
        ? { fragment: textOf(anchor).slice(1), tail: [] }
        : { tail: anchor };
    const taken = inQuery.filter(({ key }) => byKey.has(key) && !plan.keys.includes(key));
    ways.push(
      {
        ...base,
        ...end,
        values: [...bound, ...taken],
        query: inQuery.filter((value) => !taken.includes(value)),
      },
      { ...base, ...end, query: inQuery },
    );
  }
  return [...ways, base].flatMap((way) => [
    way,
    ...(form.isRoute ? [] : match.route.versions).map((version) => ({ ...way, version })),
  ]);
}

function write(
  path: ResolvedPath,
  match: PathMatch,
  { values, params, query, version, fragment }: Parts,
  form: UrlForm,
): string {
  const {
    node,
    catalog: { project },
  } = path;
  const { action } = match.route;
  const file = node.getSourceFile();
  const isNamed = form.isRoute || params.length + query.length > 0;
  const arrow = isNamed ? undefined : callArrow(project, node, action, values);

  const options = [
    ...(query.length ? [{ key: "query", text: objectLiteral(file, query) }] : []),
    ...Object.entries({ fragment, version }).flatMap(([key, text]) =>
      text === undefined ? [] : { key, text: stringLiteral(file, text) },
    ),
  ];
  const named = [...match.values.keys()].flatMap(
    (key) =>
      [...values, ...params].find((value) => value.key === key && value.source === "path") ?? [],
  );
  const all = [...named, ...values.filter(({ source }) => source === "query")];
  const picked = arrow
    ? [arrow]
    : [
        referenceArrow(project, node, action),
        ...(all.length + options.length ? [objectLiteral(file, all)] : []),
      ];
  return [...picked, ...(options.length ? [objectLiteral(file, options)] : [])].join(", ");
}

/** Whether the values are evaluated in the order that the link has them, where that could matter. */
function keepsOrder({ values, params, query }: Parts): boolean {
  const nodes = [...values.filter(({ source }) => source === "query"), ...query].flatMap(
    (value) => value.nodes,
  );
  const isSorted = nodes.every((node, index) => node.pos >= (nodes[index - 1]?.pos ?? 0));
  return (
    isSorted || !hasOrderedEffects([...params, ...values, ...query].flatMap((value) => value.nodes))
  );
}

/** The typed call for a path, if the helper can build its URL in some spelling. */
export function writeTypedUrl(
  path: ResolvedPath,
  match: PathMatch,
  form: UrlForm,
): TypedUrl | undefined {
  const { app, route, competing } = match;
  const plan = form.isRoute
    ? createPlan(route.action.label, [], route.spellings)
    : app.planOf(route.action, competing);
  if (!plan) return undefined;
  // A helper that knows no other controllers may choose another of the action's paths.
  const plans =
    form.isRoute || competing.length < 2 ? [plan] : [plan, app.planOf(route.action) ?? plan];
  const original = textOf([...path.path, ...path.tail]).replaceAll(HOLE, SAMPLE);
  const ways = candidates(path, match, plan, form).filter(keepsOrder);
  const exact = ways.find((way) => plans.every((each) => tryOut(each, way) === original));
  const parts =
    exact ?? ways.findLast((way) => way.version === undefined && tryOut(plan, way) !== undefined);
  return (
    parts && {
      text: write(path, match, parts, form),
      tail: parts.tail,
      values: [...parts.values, ...parts.params, ...parts.query],
      plan,
      isExact: !!exact,
      spellings: [
        original,
        plans.map((each) => tryOut(each, parts)).find((url) => url !== original),
      ],
    }
  );
}
