import ts from "typescript";
import type { TracedPiece } from "../interpreter/values.js";
import { contains } from "../syntax/nodes.js";
import { textOf } from "../text/pieces.js";
import { suggestedPath } from "../verdict/suggestion.js";
import type { Death } from "../verdict/verdict.js";
import type { RequestFinding } from "./judge.js";

export interface PathEdit {
  readonly range: readonly [number, number];
  readonly text: string;
}

export type DeadRequest = RequestFinding & { readonly verdict: Death<TracedPiece> };

/** What needs no escape in any kind of string. */
const PLAIN = /^[\w./@~:-]*$/;

/** The edit that turns a dead path into its nearest route's, where one literal of the call's own takes it. */
export function correctionOf({
  address,
  sent: link,
  verdict: death,
}: DeadRequest): PathEdit | undefined {
  const suggested = suggestedPath(death);
  if (!suggested || !link) return undefined;
  const [before, after] = [textOf(link.pieces).replace(/(?<=.)\/$/, ""), textOf(suggested)];
  let start = 0;
  let kept = 0;
  const shorter = Math.min(before.length, after.length);
  while (start < shorter && before[start] === after[start]) start++;
  while (start + kept < shorter && before.at(-1 - kept) === after.at(-1 - kept)) kept++;
  const [end, text] = [before.length - kept, after.slice(start, after.length - kept)];
  if (!PLAIN.test(text)) return undefined;

  const { call, path } = address.request;
  const file = call.getSourceFile();
  const scope = ts.findAncestor(call, ts.isFunctionLike) ?? path;
  let position = 0;
  for (const { literal: node, offset = 0, text: own } of link.pieces) {
    const from = start - position;
    position += own.length;
    if (from < 0 || end > position || node?.getSourceFile() !== file || !contains(scope, node)) {
      continue;
    }
    const at = node.getStart() + 1 + offset;
    // With an escape in it, a literal's text is not its source.
    if (file.text.startsWith(own, at)) return { range: [at + from, at + from + end - start], text };
  }
  return undefined;
}
