import ts from "typescript";
import { cached } from "../collections/cached.js";
import { decorationsOf, findDecoration, readDecoration } from "../program/decorators.js";
import { constantOf, originOf } from "../program/origin.js";
import { type Project, remembered } from "../program/project.js";
import { type LinkParts, splitLink } from "../routes/link.js";
import type { Settings } from "../settings.js";
import { alternatives, runsOnLoad } from "../syntax/nodes.js";
import { REQUEST_HOST, SETTING, namesOrigin } from "../text/name-hints.js";
import { HOLE, textOf } from "../text/pieces.js";
import { heldText } from "./held-text.js";
import { type CodePiece, readPieces } from "./path-text.js";
import { type SinkUse, sinkUses } from "./sinks.js";

/** A string that is used as a URL. */
export interface PathSite extends LinkParts<CodePiece> {
  readonly node: ts.Expression;
  readonly sink: SinkUse;
  /** Its offsets in the file, where it is only a part of `node` and so cannot be replaced as that. */
  readonly inText?: readonly [number, number] | undefined;
}

function holdsOrigin(project: Project, { origins = [] }: Settings, lead: ts.Expression): boolean {
  const held = heldText(project, lead);
  return (
    origins.some((origin) => held.includes(origin.replace(/\/$/, ""))) ||
    REQUEST_HOST.test(held) ||
    (SETTING.test(held) && namesOrigin(held))
  );
}

function isRealSink(
  project: Project,
  settings: Settings,
  { kind, call, value, lead }: SinkUse,
): boolean {
  if (lead) return holdsOrigin(project, settings, lead);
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
    const value = constantOf(project, node);
    const isLocal = value && !runsOnLoad(value) && value.getSourceFile() === node.getSourceFile();
    return isLocal ? alternatives(value) : node;
  });
}

export function siteOf(
  node: ts.Expression,
  pieces: readonly CodePiece[],
  sink: SinkUse,
): PathSite | undefined {
  const parts = splitLink(pieces);
  const hasStrayHole = pieces.some(
    (piece) => piece.text.includes(HOLE) && (!piece.expression || piece.text !== HOLE),
  );
  const isProse =
    sink.kind === "link" && (!parts?.prefix.length || /[\s"'<>]/.test(textOf(pieces)));
  return parts && !hasStrayHole && !isProse ? { ...parts, node, sink } : undefined;
}

const readerFor = cached((settings: Settings) =>
  remembered((project, file: ts.SourceFile): PathSite[] => {
    const sites = new Map<ts.Node, PathSite>();
    for (const sink of sinkUses(settings, file).filter((use) =>
      isRealSink(project, settings, use),
    )) {
      for (const node of stringsOf(project, sink.value)) {
        const site =
          sites.has(node) && sink.kind === "link"
            ? undefined
            : siteOf(node, readPieces(project, node), sink);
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
