// The verb that a server routes by, once its method override has had its say.
import { HOLE, textOf } from "../text/pieces.js";
import type { Link } from "./link.js";
import { decodeIfValid } from "./path-shape.js";
import type { RouteTable, VerbSource } from "./table.js";

type Values = ReadonlyMap<string, string | undefined>;

const NONE: Values = new Map();
/** Middleware passes over a value that is no verb. */
const VERB =
  /^(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|SEARCH|QUERY|PURGE|PROPFIND|PROPPATCH|MKCOL|COPY|MOVE|(UN)?LOCK|(UN)?LINK)$/;

/** A link's query. A value at the end of its path may bring one that is not known. */
function queryOf({ pieces }: Link): Values | undefined {
  const query = /^[^?#]*\?([^#]*)/.exec(textOf(pieces))?.[1];
  if (query === undefined) return pieces.at(-1)?.maySpan ? undefined : NONE;
  const pairs = query.split("&").map((pair): [string, string] => {
    const [key = "", value = ""] = pair.split("=").map(decodeIfValid);
    return [key, value];
  });
  // The first of a repeated key counts.
  return new Map(pairs.reverse());
}

function valuesIn(link: Link, place: VerbSource["place"]): Values | undefined {
  if (place === "query") return queryOf(link);
  const isPlainGet = link.verb === "GET" || link.verb === "HEAD";
  if (place === "field") return isPlainGet ? NONE : link.fields;
  // A form sets no headers.
  return link.headers ?? (isPlainGet || link.fields ? NONE : undefined);
}

/** What a link sends in one place: empty for nothing, absent if that is not known. */
function sentIn(link: Link, { place, key }: VerbSource): string | undefined {
  const values = valuesIn(link, place);
  if (!values) return undefined;
  if (!values.has(key)) {
    return [...values.keys()].some((name) => name.startsWith(HOLE)) ? undefined : "";
  }
  const value = values.get(key);
  return value?.includes(HOLE) ? undefined : value?.replace(/,.*/, "").trim().toUpperCase();
}

function verbSeenBy({ others }: RouteTable, link: Link, sent: string): string | undefined {
  let seen: string | undefined = sent;
  for (const { sources, verbs } of others.overrides()) {
    if (verbs && !verbs.includes(sent)) continue;
    const values = sources?.map((source) => sentIn(link, source)) ?? [undefined];
    const named = values.find((value) => VERB.test(value ?? ""));
    if (named ?? values.includes(undefined)) seen = named;
  }
  return seen;
}

/** The verb that these servers route a link by. Absent where it may be any. */
export function seenVerb(link: Link, tables: readonly RouteTable[]): string | undefined {
  const { verb } = link;
  if (!verb) return undefined;
  const [seen, ...others] = tables.map((table) => verbSeenBy(table, link, verb));
  return others.every((other) => other === seen) ? seen : undefined;
}
