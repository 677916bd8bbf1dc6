// Turns the pieces of a hard-coded URL into the values of a typed call.
import ts from "typescript";
import { type TemplatePart, stringLiteral, templateLiteral } from "../edits/style.js";
import { readHole } from "../links/holes.js";
import type { CodePiece } from "../links/path-text.js";
import type { Project } from "../program/project.js";
import { kindsOf } from "../program/types.js";
import { decodeIfValid } from "../routes/path-shape.js";
import { unwrap } from "../syntax/nodes.js";
import { HOLE, slicePieces, textOf } from "../text/pieces.js";
import type { WrittenValue } from "./arrow.js";
import { rangeOf } from "./safety/value-range.js";

export interface UrlValue extends WrittenValue {
  /** What it would be if every unknown were `SAMPLE`, for trying the call out. */
  readonly sample: string;
  /** Whether it is sure to be written in a query as it was by hand, or else left out for being undefined. */
  readonly fitsQuery: boolean;
}

/** Digits pass most routes' constraints. */
export const SAMPLE = "7031";

type UrlPart = "path" | "query";

function readPiece(
  project: Project,
  expression: ts.Expression,
  place: UrlPart,
  isWhole: boolean,
): Pick<UrlValue, "text" | "type" | "nodes" | "fitsQuery"> {
  const { checker } = project;
  const { value, encoding } = readHole(project, expression);
  const { mayBeUndefined, mayBeNull, mayBeNaN, texts } = rangeOf(project, value);
  const type = checker.getTypeAtLocation(value);
  // A template calls `String` on an id object, a date, NaN and an absent value, and so must we.
  const isPrimitive = [...kindsOf(checker, type)].every((kind) =>
    ["string", "number", "boolean", "absent"].includes(kind),
  );
  const isRefused = isWhole && (mayBeNaN || (place !== "query" && (mayBeUndefined || mayBeNull)));
  const isKept = isPrimitive && !isRefused;
  // An assertion that the value is there has no use inside `String`.
  const written = isRefused ? unwrap(value) : value;
  const isList =
    ts.isBinaryExpression(written) && written.operatorToken.kind === ts.SyntaxKind.CommaToken;
  const text = isList ? `(${written.getText()})` : written.getText();
  const code = isKept ? text : `String(${text})`;
  // By hand, `&`, `+` and `%` in a literal are the query's own syntax.
  const isRaw = encoding === "raw" && !texts.some((text) => /[&#+%]/.test(text));
  return {
    nodes: [value],
    text: encoding === "encoded" ? `decodeURIComponent(${code})` : code,
    type: isKept ? type : checker.getStringType(),
    fitsQuery: (isRaw || encoding === "wrapped") && !mayBeNull,
  };
}

/** A literal as the type that its parameter takes, where that is sent as the same text. */
function literalValue(
  { checker }: Project,
  file: ts.SourceFile,
  text: string,
  expected: ts.Type | undefined,
): Pick<WrittenValue, "text" | "type"> {
  const kinds = expected ? kindsOf(checker, expected) : new Set();
  if (kinds.has("number") && /^\d+$/.test(text) && String(Number(text)) === text) {
    return { text, type: checker.getNumberLiteralType(Number(text)) };
  }
  if (kinds.has("boolean") && (text === "true" || text === "false")) {
    return { text, type: text === "true" ? checker.getTrueType() : checker.getFalseType() };
  }
  return { text: stringLiteral(file, text), type: checker.getStringLiteralType(text) };
}

export function readValue(
  project: Project,
  file: ts.SourceFile,
  key: string,
  pieces: readonly CodePiece[],
  place: UrlPart,
  expected?: ts.Type,
): UrlValue {
  const common = {
    key,
    source: place,
    sample: decodeIfValid(textOf(pieces).replaceAll(HOLE, SAMPLE)),
  } as const;
  const read = pieces.map(({ text, expression }) => {
    if (expression && text === HOLE) {
      return readPiece(project, expression, place, pieces.length === 1);
    }
    // A constant stays, unless its text had to be decoded.
    const isKept = expression && decodeIfValid(text) === text;
    return isKept
      ? {
          text: expression.getText(),
          type: project.checker.getTypeAtLocation(expression),
          nodes: [expression],
          fitsQuery: true,
        }
      : decodeIfValid(text);
  });
  const expressions = read.filter((part) => typeof part !== "string");
  const [only] = expressions;
  if (!only) {
    return {
      ...common,
      ...literalValue(project, file, common.sample, expected),
      nodes: [],
      fitsQuery: true,
    };
  }
  if (read.length === 1) return { ...common, ...only };
  return {
    ...common,
    text: templateLiteral(
      read.map((part) => (typeof part === "string" ? { text: part } : { code: part.text })),
    ),
    type: project.checker.getStringType(),
    nodes: expressions.flatMap(({ nodes }) => nodes),
    fitsQuery: expressions.every(({ fitsQuery }) => fitsQuery),
  };
}

/** The pairs of a query, if each is a literal key with a value. */
export function splitQuery(
  query: readonly CodePiece[],
): { key: string; pieces: CodePiece[] }[] | undefined {
  const text = textOf(query);
  const pairs = Array.from(
    text.matchAll(/[?&]([\w.~-]+)=([^&]*)/gy),
    ({ 0: pair, 1: key = "", index }) => ({
      key,
      end: index + pair.length,
      pieces: slicePieces(query, index + key.length + 2, index + pair.length),
    }),
  );
  return (pairs.at(-1)?.end ?? 0) === text.length ? pairs : undefined;
}

/** Pieces as they were written. */
export function verbatim(pieces: readonly CodePiece[]): TemplatePart[] {
  return pieces.map(({ text, expression }) =>
    expression ? { code: expression.getText() } : { text },
  );
}
