/** The strongly connected components of a graph, found only as far as they are asked for. */
export interface Components {
  /** One node that stands for all of a node's component. */
  readonly rootOf: (node: string) => string | undefined;
  readonly isVisited: (node: string) => boolean;
}

interface Visit {
  readonly node: string;
  readonly order: number;
  readonly successors: readonly string[];
  next: number;
  lowest: number;
  root?: string;
}

/** Tarjan's algorithm, as a loop, since a chain of imports can be deeper than the stack. */
export function components(successorsOf: (node: string) => readonly string[]): Components {
  const visits = new Map<string, Visit>();

  function search(start: string): void {
    const path: Visit[] = [];
    const open: Visit[] = [];
    const enter = (node: string): void => {
      const visit = {
        node,
        order: visits.size,
        lowest: visits.size,
        successors: successorsOf(node),
        next: 0,
      };
      visits.set(node, visit);
      path.push(visit);
      open.push(visit);
    };

    enter(start);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const successor = visit.successors[visit.next];
      if (successor === undefined) {
        path.pop();
        if (visit.lowest === visit.order) {
          for (const member of open.splice(open.lastIndexOf(visit))) member.root = visit.node;
        }
        continue;
      }
      const seen = visits.get(successor);
      if (!seen) {
        enter(successor);
        continue;
      }
      if (seen.root === undefined) visit.lowest = Math.min(visit.lowest, seen.lowest);
      visit.next++;
    }
  }

  return {
    rootOf(node) {
      if (!visits.has(node)) search(node);
      return visits.get(node)?.root;
    },
    isVisited: (node) => visits.has(node),
  };
}
