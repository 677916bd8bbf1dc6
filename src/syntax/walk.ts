import type ts from "typescript";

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
