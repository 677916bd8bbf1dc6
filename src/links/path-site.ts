import ts from "typescript";
import { cached } from "../program/cached.js";
import { decorationsOf, findDecoration, readDecoration } from "../program/decorators.js";
import { declarationOf, originOf } from "../program/origin.js";
import { type Project, remembered } from "../program/project.js";
import { alternatives, isConst, runsOnLoad } from "../program/syntax.js";
import type { Settings } from "../settings.js";
import { HOLE, type Piece, readPieces, slicePieces, textOf } from "./path-text.js";
import { type SinkUse, sinkUses } from "./sinks.js";

/** A string that is used as a URL. */
export interface PathSite {
  readonly node: ts.Expression;
  readonly sink: SinkUse;
  /** The origin or mount prefix before the path, if any. */
  readonly prefix: readonly Piece[];
  /** The path, with no leading slash if it is relative. */
  readonly path: readonly Piece[];
  /** The query and fragment, from their `?` or `#`. */
  readonly tail: readonly Piece[];
  /** The path's text, with `HOLE` for each value. */
  readonly text: string;
}

const PREFIX = new RegExp(`^(?:(?:https?:|${HOLE}:?)//[^/?#]+|${HOLE}+)(?=/)`, "i");
/** A scheme, another host, a value that could be either, a reference to the current page, or dot segments. */
const NO_PATH = new RegExp(`^(?:[\\w+.-]+:|//|${HOLE}|[.?#]|back$|$)|/\\.\\.?(?:/|$)`, "i");

function isRealSink(project: Project, { kind, call, value }: SinkUse): boolean {
  if (kind === "decorator" && call && ts.isDecorator(call.parent)) {
    return !!findDecoration([readDecoration(project, call.parent)], "Redirect", "Header");
  }
  if (kind === "result") {
    return !!findDecoration(
      decorationsOf(project, ts.findAncestor(value, ts.isMethodDeclaration) ?? value),
      "Redirect",
    );
  }
  // A bare `redirect` from a package is a front-end router's.
  const isBare =
    kind === "response" &&
    call &&
    ts.isIdentifier(call.expression) &&
    /^(redirect|location)$/.test(call.expression.text);
  return !isBare || originOf(project, call.expression)?.kind !== "library";
}

/** The strings that a sink's value may be. A local constant stands for its initializer. */
function stringsOf(project: Project, value: ts.Expression): ts.Expression[] {
  return alternatives(value).flatMap((node) => {
    const declaration = ts.isIdentifier(node) ? declarationOf(project, node) : undefined;
    const isLocal =
      declaration &&
      isConst(declaration) &&
      !runsOnLoad(declaration) &&
      declaration.getSourceFile() === node.getSourceFile();
    return isLocal && declaration.initializer ? alternatives(declaration.initializer) : node;
  });
}

function readSite(project: Project, node: ts.Expression, sink: SinkUse): PathSite | undefined {
  const pieces = readPieces(project, node);
  const whole = textOf(pieces);
  const start = PREFIX.exec(whole)?.[0].length ?? 0;
  const text = /^[^?#]*/.exec(whole.slice(start))?.[0] ?? "";
  const hasStrayHole = pieces.some(
    (piece) => piece.text.includes(HOLE) && (!piece.expression || piece.text !== HOLE),
  );
  if (
    NO_PATH.test(text) ||
    hasStrayHole ||
    (sink.kind === "link" && (!start || /[\s"'<>]/.test(whole)))
  ) {
    return undefined;
  }
  const end = start + text.length;
  return {
    node,
    sink,
    text,
    prefix: slicePieces(pieces, 0, start),
    path: slicePieces(pieces, start, end),
    tail: slicePieces(pieces, end),
  };
}

const readerFor = cached((settings: Settings) =>
  remembered((project, file: ts.SourceFile): PathSite[] => {
    const sites = new Map<ts.Node, PathSite>();
    for (const sink of sinkUses(settings, file).filter((use) => isRealSink(project, use))) {
      for (const node of stringsOf(project, sink.value)) {
        const site =
          sites.has(node) && sink.kind === "link" ? undefined : readSite(project, node, sink);
        if (site) sites.set(node, site);
      }
    }
    return [...sites.values()];
  }),
);

export function pathSites(
  project: Project,
  settings: Settings,
  file: ts.SourceFile,
): readonly PathSite[] {
  return sinkUses(settings, file).length ? readerFor(settings)(project, file) : [];
}
