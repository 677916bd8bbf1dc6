import type ts from "typescript";
import { cached } from "../collections/cached.js";
import { walk } from "./walk.js";

/** The nodes in `root` that span one of the ascending `positions` and that `select` accepts. */
export function nodesAt<Found extends ts.Node>(
  root: ts.Node,
  positions: readonly number[],
  select: (node: ts.Node) => node is Found,
): Found[] {
  const found: Found[] = [];
  let next = 0;
  walk(root, (node) => {
    while ((positions[next] ?? Infinity) < node.pos) next++;
    if ((positions[next] ?? Infinity) >= node.end) return false;
    if (select(node)) found.push(node);
    return true;
  });
  return found;
}

/**
 * A cached search of one file. Only nodes around a match of the global pattern
 * `hint` are offered to `select`, so a file without one costs a text scan.
 */
export function fileSearch<Found extends ts.Node>(
  hint: RegExp,
  select: (node: ts.Node) => node is Found,
): (file: ts.SourceFile) => readonly Found[] {
  return cached((file) => {
    if (file.text.search(hint) < 0) return [];
    const positions = Array.from(file.text.matchAll(hint), ({ index }) => index);
    return nodesAt(file, positions, select);
  });
}
