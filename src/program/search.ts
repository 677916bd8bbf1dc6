import ts from "typescript";
import { cached } from "./cached.js";
import { type Project, rememberedForProject } from "./project.js";

/**
 * Visits `root` and its descendants in source order, entering a node only if
 * `visit` does not return false. A loop, as generated code can nest deeper than the stack.
 */
export function walk(root: ts.Node, visit: (node: ts.Node) => unknown): void {
  const stack = [root];
  const children: ts.Node[] = [];
  const collect = (child: ts.Node): undefined => void children.push(child);
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (visit(node) === false) continue;
    node.forEachChild(collect);
    for (let child = children.pop(); child; child = children.pop()) stack.push(child);
  }
}

/** The descendants of `root`, itself included, that `select` accepts. */
export function descendants<Found extends ts.Node>(
  root: ts.Node,
  select: (node: ts.Node) => node is Found,
): Found[] {
  const found: Found[] = [];
  walk(root, (node) => (select(node) && found.push(node) ? true : undefined));
  return found;
}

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

/** The same search over all of a project's files. */
export function projectSearch<Found extends ts.Node>(
  hint: RegExp,
  select: (node: ts.Node) => node is Found,
): (project: Project) => readonly Found[] {
  const search = fileSearch(hint, select);
  return rememberedForProject((project) => {
    const found: Found[] = [];
    for (const file of project.files) for (const node of search(file)) found.push(node);
    for (const node of found) project.dependOn(node);
    project.dependOnSearch(search);
    return found;
  });
}

/** A project-wide search for calls of functions or methods with these names. */
export function callSearch(...names: string[]): (project: Project) => readonly ts.CallExpression[] {
  return projectSearch(
    new RegExp(`\\b(?:${names.join("|")})\\s*[(<]`, "g"),
    (node): node is ts.CallExpression =>
      ts.isCallExpression(node) && names.includes(lastName(node.expression) ?? ""),
  );
}

/** The `c` of `c` or `a.b.c`. */
export function lastName(node: ts.Node): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return ts.isIdentifier(node) ? node.text : undefined;
}
