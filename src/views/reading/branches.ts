// Turns the string at a use into links, one for each of its branches.
import type { Range } from "../../calls/template-call.js";
import { isSegmentName, maySpanByName } from "../../text/name-hints.js";
import { HOLE, type Piece } from "../../text/pieces.js";
import { type Expression, optionsOf, runsOf } from "./expression.js";

/** One link. Where it has several branches, which of them go together is not known, so it has a reading for each. */
export interface Branch {
  readonly range: Range;
  readonly readings: readonly (readonly Piece[])[];
  /** Whether a helper is given the path, and may add to it. */
  readonly isWrapped: boolean;
}

// No link that a person wrote comes near these. They keep the time linear in any text.
const MAX_RUNS = 100;
const MAX_READINGS = 16;
const MAX_TEXT = 2000;
const MAX_CODE = 80;

/** A helper that makes a URL of a path, such as `asset("/app.css")`. */
const WRAPPER = /^(?!.*(?:code|escape)).*(?:url|uri|path|link|href|asset|route)/i;
/** What a later step fills in: a client-side template, or a script that replaces a marker. */
const PLACEHOLDER =
  /\{[{%][^]*|<%[^]*|[$#]?\{[^{}]*\}|\[\[[^[\]]*\]\]|(?<=\/):[a-z]\w*|__[A-Za-z]+__|%[sd](?![\da-f])|[\uE000\uFFFD]/gi;

class Speller {
  isWrapped = false;
  #budget = MAX_RUNS;

  /** A string's runs, with constants and helpers opened up. */
  runs(expression: Expression): Expression[] {
    return runsOf(expression).flatMap((run) => {
      if (run.kind === "text" && run.text.length > MAX_TEXT) this.#budget = 0;
      if (this.#budget-- <= 0) return [];
      if (run.kind === "alias") {
        const inner = this.runs(run.target());
        return inner.some(({ kind }) => kind === "text" || kind === "choice") ? inner : run;
      }
      if (run.kind !== "call" || !WRAPPER.test(run.callee)) return run;
      const [path, second] = run.items;
      const inner = path && (second?.kind ?? "object") === "object" ? this.runs(path) : [];
      if (!inner.some((item) => item.kind === "text" && item.text.startsWith("/"))) return run;
      this.isWrapped = true;
      return [run, ...inner];
    });
  }

  /** Every way in which the choices among some runs can fall, up to a limit. */
  combinations(runs: readonly Expression[]): (readonly Expression[])[] {
    if (runs.every(({ kind }) => kind !== "choice")) return [runs];
    let found: Expression[][] = [[]];
    for (const run of runs) {
      const options = optionsOf(run);
      const tails =
        run.kind === "choice" && found.length * options.length <= MAX_READINGS
          ? options.flatMap((option) => this.combinations(this.runs(option)))
          : [[run]];
      found = found.flatMap((head) => tails.map((tail) => [...head, ...tail]));
    }
    return found;
  }

  get isSpent(): boolean {
    return this.#budget < 0;
  }
}

/** A value that is a segment between others is one segment, unless its name says otherwise. */
function maySpan(code: string, before: string, after: string): boolean {
  if (isSegmentName(code)) return false;
  return maySpanByName(code) || !before.endsWith("/") || before === "/" || !after.startsWith("/");
}

function codeOf(value: Expression, source: string): string {
  // A helper is named without its arguments, so that all links under it have one prefix.
  if (value.kind === "call" && WRAPPER.test(value.callee)) return value.callee;
  const [start, end] = value.range;
  return source.slice(start, Math.min(end, start + MAX_CODE));
}

function addText(pieces: Piece[], text: string): void {
  let cursor = 0;
  for (const { 0: code, index } of text.search(PLACEHOLDER) < 0 ? [] : text.matchAll(PLACEHOLDER)) {
    if (index > cursor) pieces.push({ text: text.slice(cursor, index) });
    pieces.push({ text: HOLE, code, maySpan: /^[{<][{%]/.test(code) });
    cursor = index + code.length;
  }
  if (cursor < text.length) pieces.push({ text: text.slice(cursor) });
}

function piecesOf(runs: readonly Expression[], source: string): Piece[] {
  const parts: { text: string; value?: Expression }[] = [];
  let written = "";
  for (const run of runs) {
    if (run.kind !== "text") parts.push({ text: written, value: run });
    written = run.kind === "text" ? written + run.text : "";
  }
  parts.push({ text: written });
  // A browser drops the spaces around a URL, and the line breaks within it.
  for (const part of parts) part.text = part.text.trim().replace(/(?<! ) *[\t\r\n]\s*/g, "");

  const pieces: Piece[] = [];
  let before = "";
  for (const [index, { text, value }] of parts.entries()) {
    addText(pieces, text);
    if (!value) break;
    const code = codeOf(value, source);
    const after = parts[index + 1]?.text ?? "";
    pieces.push({ text: HOLE, code, maySpan: maySpan(code, before + text, after) });
    before += text + HOLE;
  }
  return pieces;
}

/** The links that a string stands for. `source` is the text of its view. */
export function branchesOf(value: Expression, source: string): Branch[] {
  return optionsOf(value).flatMap((option) => {
    const speller = new Speller();
    const runs = speller.runs(option);
    const index = runs.findIndex(({ kind }) => kind === "choice");
    const choice = runs[index];
    // An empty branch is mostly a guard against a value that is always there.
    const branches = choice
      ? optionsOf(choice)
          .filter((branch) => runsOf(branch).length && branch.kind !== "literal")
          .slice(0, MAX_READINGS)
          .map((branch) => runs.toSpliced(index, 1, ...speller.runs(branch)))
      : [runs];
    const found = branches.map((branch) => ({
      range: option.range,
      readings: speller.combinations(branch).map((reading) => piecesOf(reading, source)),
      isWrapped: speller.isWrapped,
    }));
    return speller.isSpent ? [] : found;
  });
}
