// Writes the arguments of a typed call that builds a hard-coded URL. The
// runtime's own builder tries each candidate, so the URL is known to stay the same.
import { HOLE, type Piece, slicePieces, textOf } from "../links/path-text.js";
import { readHole } from "../links/holes.js";
import type { PathMatch } from "../links/path-match.js";
import type { ResolvedPath } from "../links/path.js";
import { cannotBind, slotsOf } from "../catalog/slots.js";
import type { Plan } from "../runtime/plan.js";
import { writeUrl } from "../runtime/write-url.js";
import { callArrow, hasOrderedEffects, referenceArrow } from "./arrow.js";
import { objectLiteral, stringLiteral } from "../edits/style.js";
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
  readonly tail: readonly Piece[];
}

export interface TypedUrl {
  /** The call's arguments after the controller. */
  readonly text: string;
  readonly tail: readonly Piece[];
  readonly values: readonly UrlValue[];
  readonly isCertain: boolean;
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
function candidates(path: ResolvedPath, match: PathMatch, plan: Plan): Parts[] {
  const { project } = path.catalog;
  const file = path.node.getSourceFile();
  const { byKey } = slotsOf(project, match.route.action);
  const inPath = [...match.values].map(([key, pieces]) => {
    const place = plan.wildcards & (1 << plan.keys.indexOf(key)) ? "wildcard" : "segment";
    return readValue(project, file, key, pieces, place, byKey.get(key)?.type);
  });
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
  // Left in the text, an absent or encoded value is sent exactly as before. So is a query that the helper would write its own way.
  const staysAsText =
    inQuery?.some(
      ({ doubt, text }) => doubt === "absence" || text.includes("decodeURIComponent("),
    ) ||
    (match.app.framework === "plain" && match.app.mayNestQuery);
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
    ...match.route.versions.map((version) => ({ ...way, version })),
  ]);
}

function write(
  path: ResolvedPath,
  match: PathMatch,
  { values, params, query, version, fragment }: Parts,
): string {
  const {
    node,
    catalog: { project },
  } = path;
  const { action } = match.route;
  const file = node.getSourceFile();
  // Options are evaluated before an arrow's body.
  const isOrdered =
    params.length + query.length > 0 &&
    hasOrderedEffects([...values, ...params, ...query].flatMap(({ nodes }) => nodes));
  const arrow = isOrdered ? undefined : callArrow(project, node, action, values);

  const options = [
    ...(arrow && params.length ? [{ key: "params", text: objectLiteral(file, params) }] : []),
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

/** The typed call for a path. It is not certain if a value is in doubt, or the helper spells the URL another way. */
export function writeTypedUrl(path: ResolvedPath, match: PathMatch): TypedUrl | undefined {
  const plan = match.app.planOf(match.route.action, match.competing);
  if (!plan) return undefined;
  const original = textOf([...path.path, ...path.tail]).replaceAll(HOLE, SAMPLE);
  const ways = candidates(path, match, plan);
  const exact = ways.find((way) => tryOut(plan, way) === original);
  const parts =
    exact ?? ways.findLast((way) => way.version === undefined && tryOut(plan, way) !== undefined);
  if (!parts) return undefined;

  const values = [...parts.values, ...parts.params, ...parts.query];
  const mayBeEncoded = ({ text, expression }: Piece): boolean =>
    text === HOLE &&
    !!expression &&
    /encoded|unknown/.test(readHole(path.catalog.project, expression).encoding);
  const { project } = path.catalog;
  const { byKey } = slotsOf(project, match.route.action);
  const mayBeRefused = ({ key, type, source, nodes }: UrlValue): boolean => {
    const slot = byKey.get(key);
    // An optional segment is often left empty on purpose, which the helper refuses.
    const isOptional =
      source === "path" && plan.layouts.some(({ mask }) => !(mask & (1 << plan.keys.indexOf(key))));
    const mayBeEmpty =
      isOptional &&
      nodes.length > 0 &&
      project.checker.isTypeAssignableTo(project.checker.getStringLiteralType(""), type);
    return mayBeEmpty || (!!slot && cannotBind(project, type, slot));
  };
  const isCertain =
    !!exact &&
    !values.some(mayBeRefused) &&
    values.every(({ doubt }) => !doubt) &&
    !parts.tail.some(mayBeEncoded);
  return { text: write(path, match, parts), tail: parts.tail, values, isCertain };
}
