// A view as plain data: its links, helper calls and comments, and what ties it to other views.
import type { Range } from "../calls/template-call.js";
import { HOLE, type Piece, textOf } from "../text/pieces.js";
import { type Engine, engineOf } from "./engines.js";
import { INCLUDE } from "./reading/argument-uses.js";
import { type Branch, branchesOf } from "./reading/branches.js";
import { type Expression, optionsOf, stringOf } from "./reading/expression.js";
import { type HelperCall, readHelperCall } from "./reading/helper-calls.js";
import { search } from "./reading/search.js";
import type { Comment, Macro } from "./reading/template.js";
import type { UrlUse } from "./reading/url-use.js";

/** In characters. A larger file is generated, or holds data. */
export const MAX_VIEW_SIZE = 1_000_000;

/** It is dead only if it is so in each reading, with each verb. */
export interface ViewLink extends Omit<UrlUse, "value" | "mayBeWord"> {
  readonly range: Range;
  readonly readings: readonly (readonly Piece[])[];
  /** What looks like a value in its path, such as `${id}`, but is text to its engine. */
  readonly placeholder?: string | undefined;
}

export interface View {
  /** Why it was not read, if it was not. */
  readonly refusal?: string;
  /** Those whose path starts at the root, after any origin or leading value. */
  readonly links: readonly ViewLink[];
  /** Those that start from the page's own URL. */
  readonly relative: readonly ViewLink[];
  /** Those whose start is not clear, and those that a `base` element sends to another host. */
  readonly unrooted: readonly ViewLink[];
  /** The `href` of its `base` element; `HOLE` if that is computed. */
  readonly base?: string | undefined;
  /** Whether it is a whole page or its head, and no fragment that a script may put into another. */
  readonly isPage?: boolean;
  /** Whether it has scripts that may send forms, fill in links or swap parts of the page. */
  readonly steersPage?: boolean;
  readonly calls: readonly HelperCall[];
  readonly comments: readonly Comment[];
  /** The views that it includes, extends or imports; `undefined` for a name that is computed. */
  readonly includes: readonly (string | undefined)[];
  readonly macros: readonly Macro[];
  /** The variables that it uses as a whole link, and those that it adds to. */
  readonly variables: readonly { readonly name: string; readonly isWhole: boolean }[];
}

const LEAVE_OUT = 'list it in settings["safe-url"].ignores';

function refused(refusal: string): View {
  return {
    refusal,
    links: [],
    relative: [],
    unrooted: [],
    calls: [],
    comments: [],
    includes: [],
    macros: [],
    variables: [],
  };
}

export const ORIGIN = /^(?:https?:)?\/\/[^/?#]*/i;
const RELATIVE = /^(?![\w+.-]+:)[\w.]/;
const ROOTED = new RegExp(`^(?:https?://[^/]+|${HOLE}*)/(?!/)[^<>"]*$`, "i");

/** A word that is no fragment, query or other scheme's. After a leading value, it takes a slash to show a path. */
const UNROOTED = new RegExp(
  `^(?:(?:https?:)?//.|(?![\\w+.-]+:|${HOLE}[^/]*$)(?=.*\\w)[^\\s<>"'()]+$)`,
  "i",
);

function isRooted({ readings }: Branch): boolean {
  return readings.every((pieces) => ROOTED.test(pathOf(pieces)));
}

function pathOf(pieces: readonly Piece[]): string {
  return textOf(pieces).replace(/[?#][^]*/, "");
}

/** Any word could be a relative link, so it counts only where a URL is sure to stand. */
function isUnrooted(
  { argument, client, mayBeBase, mayBeWord }: UrlUse,
  { readings }: Branch,
): boolean {
  const path = pathOf(readings[0] ?? []);
  const isUrl = !argument && !mayBeBase && (client ?? "axios") === "axios";
  return isUrl && (!mayBeWord || /^\.*\//.test(path)) && UNROOTED.test(path);
}

const PLACEHOLDER = /^(?:[$#]\{[^{}]+\}|\{\w+\}|:\w+)$/;

function placeholderIn(pieces: readonly Piece[]): string | undefined {
  for (const { text, code } of pieces) {
    if (code && PLACEHOLDER.test(code)) return code;
    if (!code && /[?#]/.test(text)) break;
  }
  return undefined;
}

function linkOf(use: UrlUse, { range, readings, isWrapped }: Branch): ViewLink {
  const { verbs, fields, headers, needsScript, isSent, client, argument } = use;
  const mayBeBase = isWrapped || use.mayBeBase;
  const placeholder = placeholderIn(readings[0] ?? []);
  return {
    range,
    readings,
    verbs,
    fields,
    headers,
    needsScript,
    isSent,
    client,
    argument,
    mayBeBase,
    placeholder,
  };
}

/** The variables of a link that may hold a path with its leading slash. */
function variablesOf(pieces: readonly Piece[]): View["variables"] {
  return pieces.flatMap(({ code }, index) => {
    if (!code || pieces[index - 1]?.text.endsWith("/")) return [];
    const name = /^(?:[\w$@./]*[./])?([\w$-]+)$/.exec(code)?.[1];
    const [before, after] = [textOf(pieces.slice(0, index)), textOf(pieces.slice(index + 1))];
    if (!name || /[?#]/.test(before)) return [];
    return { name, isWhole: !before && /^(?:$|[?#&])/.test(after) };
  });
}

/** Whether a use's string is a link, whatever the other views say. */
function isSure({ argument, client }: UrlUse): boolean {
  return argument ? "name" in argument && argument.name === "href" : !client;
}

function namesOf(name: Expression | undefined): (string | undefined)[] {
  return name ? optionsOf(name).map(stringOf) : [];
}

function read(text: string, engine: Engine): View {
  const { uses, calls, comments, macros, ...page } = search(text, engine);
  const links = new Map<string, ViewLink>();
  const unrooted = new Map<string, ViewLink>();
  const isElsewhere = ORIGIN.test(page.base ?? "");
  const isRelative = ({ readings, client }: ViewLink): boolean =>
    page.base === undefined && !client && readings.every((pieces) => RELATIVE.test(textOf(pieces)));
  const variables: View["variables"][] = [];
  for (const use of uses) {
    for (const branch of branchesOf(use.value, text)) {
      if (isSure(use)) variables.push(branch.readings.flatMap(variablesOf));
      const list =
        isRooted(branch) && !isElsewhere ? links : isUnrooted(use, branch) ? unrooted : undefined;
      if (!list) continue;
      const link = linkOf(use, branch);
      // Branches that differ only in their query are one link, unless that may name the verb of a POST.
      const path = pathOf(branch.readings[0] ?? []);
      const query = link.fields ? textOf(branch.readings[0] ?? []) : "";
      const key = `${branch.range.join()} ${link.verbs?.join() ?? ""} ${query || path}`;
      if (!list.has(key)) list.set(key, link);
    }
  }
  return {
    links: [...links.values()].sort((a, b) => a.range[0] - b.range[0]),
    relative: [...unrooted.values()].filter(isRelative),
    unrooted: [...unrooted.values()].filter((link) => !isRelative(link)),
    ...page,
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
      `it has ${String(size)} characters, and the limit is ${String(limit)}. Split it, or ${LEAVE_OUT}`,
    );
  }
  if (/^\uFFFD\uFFFD|\0[^\0]\0/.test(text.slice(0, 64))) {
    return refused(
      "it is saved as UTF-16, but was read as UTF-8. Save it as UTF-8, which is how engines read it",
    );
  }
  try {
    return read(text, engineOf(file, text));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return refused(`its code is nested too deeply. Simplify it, or ${LEAVE_OUT}`);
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
