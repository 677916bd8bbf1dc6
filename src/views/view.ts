// A view as plain data: its links, helper calls and comments, and what ties it to other views.
import type { Range } from "../calls/template-call.js";
import { HOLE, type LinkPiece, textOf } from "../links/link.js";
import { INCLUDE } from "./argument-sites.js";
import { type Engine, engineOf } from "./engines.js";
import { type Expression, optionsOf, stringOf } from "./expression.js";
import { type HelperCall, readHelperCall } from "./helper-calls.js";
import { type Spelling, spellingsOf } from "./readings.js";
import { search } from "./search.js";
import { OVERRIDE_KEY, type Site } from "./site.js";
import type { Comment, Macro } from "./template.js";

/** In characters. A larger file is generated, or holds data. */
export const MAX_VIEW_SIZE = 1_000_000;

/** It is dead only if it is so in each reading, with each verb. */
export interface ViewLink extends Omit<Site, "value" | "isForm"> {
  readonly range: Range;
  readonly readings: readonly (readonly LinkPiece[])[];
}

export interface View {
  /** Why it was not read, if it was not. */
  readonly refusal?: string;
  readonly links: readonly ViewLink[];
  readonly calls: readonly HelperCall[];
  readonly comments: readonly Comment[];
  /** The views that it includes, extends or imports; `undefined` for a name that is computed. */
  readonly includes: readonly (string | undefined)[];
  readonly macros: readonly Macro[];
  /** The variables that it uses as a whole link, and those that it adds to. */
  readonly variables: readonly { readonly name: string; readonly isWhole: boolean }[];
}

function refused(refusal: string): View {
  return { refusal, links: [], calls: [], comments: [], includes: [], macros: [], variables: [] };
}

const ROOTED = new RegExp(`^(?:https?://[^/]+|${HOLE}*)/(?!/)[^<>"]*$`, "i");

function linkOf(site: Site, spelling: Spelling): ViewLink | undefined {
  const { range, readings, isWrapped } = spelling;
  const texts = readings.map(textOf);
  if (!texts.every((text) => ROOTED.test(text.replace(/[?#][^]*/, "")))) return undefined;
  const { isOverridden, client, argument } = site;
  const mayBeBase = isWrapped || site.mayBeBase;
  const link = { range, readings, verbs: site.verbs, isOverridden, mayBeBase, client, argument };

  const overrides = texts.map((text) => {
    if (!/method/i.test(text)) return undefined;
    const query = new URLSearchParams(text.replace(/^[^?]*|#[^]*/g, ""));
    return [...query].find(([key]) => OVERRIDE_KEY.test(key))?.[1].toUpperCase();
  });
  if (!site.verbs || overrides.every((verb) => verb === undefined)) return link;
  // Middleware overrides the verb of a POST, and of others only where it is told to.
  const own = site.verbs.filter((verb) => verb === "GET");
  const verbs = [...overrides.flatMap((verb) => verb ?? site.verbs ?? []), ...own];
  const isKnown = verbs.every((verb) => /^[A-Z]+$/.test(verb));
  return { ...link, verbs: isKnown ? verbs : undefined, isOverridden: site.verbs.includes("POST") };
}

/** The variables of a link that may hold a path with its leading slash. */
function variablesOf(pieces: readonly LinkPiece[]): View["variables"] {
  return pieces.flatMap(({ code }, index) => {
    if (!code || pieces[index - 1]?.text.endsWith("/")) return [];
    const name = /^(?:[\w$@./]*[./])?([\w$-]+)$/.exec(code)?.[1];
    const [before, after] = [textOf(pieces.slice(0, index)), textOf(pieces.slice(index + 1))];
    if (!name || /[?#]/.test(before)) return [];
    return { name, isWhole: !before && /^(?:$|[?#&])/.test(after) };
  });
}

/** Whether a site's string is a link, whatever the other views say. */
function isSure({ argument, client }: Site): boolean {
  return argument ? "name" in argument && argument.name === "href" : !client;
}

function namesOf(name: Expression | undefined): (string | undefined)[] {
  return name ? optionsOf(name).map(stringOf) : [];
}

function read(text: string, engine: Engine): View {
  const { sites, calls, comments, macros } = search(text, engine);
  const links = new Map<string, ViewLink>();
  const variables: View["variables"][] = [];
  for (const site of sites) {
    for (const spelling of spellingsOf(site.value, text)) {
      if (isSure(site)) variables.push(spelling.readings.flatMap(variablesOf));
      const link = linkOf(site, spelling);
      if (!link) continue;
      // Branches that differ only in their query are one link.
      const path = textOf(spelling.readings[0] ?? []).replace(/[?#][^]*/, "");
      const key = `${spelling.range.join()} ${link.verbs?.join() ?? ""} ${path}`;
      if (!links.has(key)) links.set(key, link);
    }
  }
  return {
    links: [...links.values()].sort((a, b) => a.range[0] - b.range[0]),
    calls: calls.flatMap((call) => readHelperCall(call, text) ?? []),
    comments: comments.sort((a, b) => a.range[0] - b.range[0]),
    includes: calls.flatMap(({ callee, items }) => (INCLUDE.test(callee) ? namesOf(items[0]) : [])),
    macros,
    variables: variables.flat(),
  };
}

/** Reads a view's text, which has no byte-order mark. It never throws on any text. */
export function readView(file: string, text: string): View {
  if (text.length > MAX_VIEW_SIZE) {
    const [size, limit] = [text.length, MAX_VIEW_SIZE].map((count) => count.toLocaleString("en"));
    return refused(
      `it has ${String(size)} characters, and the limit is ${String(limit)}. Split it, or add it to ESLint's ignores`,
    );
  }
  if (/^\uFFFD\uFFFD|\0[^\0]\0/.test(text.slice(0, 64))) {
    return refused("it is saved as UTF-16. Save it as UTF-8, which is how engines read it");
  }
  try {
    return read(text, engineOf(file, text));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return refused("its code is nested too deeply. Simplify it, or add it to ESLint's ignores");
  }
}

const lastRead = new Map<string, { readonly text: string; readonly view: View }>();

/** The same, but read only once for each text of a file. */
export function viewOf(file: string, text: string): View {
  const last = lastRead.get(file);
  const view = last?.text === text ? last.view : readView(file, text);
  lastRead.set(file, { text, view });
  return view;
}
