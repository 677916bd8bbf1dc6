import type ts from "typescript";

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** A name that new code needs imported. */
export interface ImportNeed {
  readonly local: string;
  /** `default` for a default export. */
  readonly imported: string;
  readonly specifier: string;
  readonly isTypeOnly: boolean;
  /** The type-only import of it that is to become a value import. */
  readonly promotes?: ts.ImportSpecifier | ts.ImportClause | undefined;
}

/** A way to refer to something from new code. */
export interface Reference {
  readonly text: string;
  readonly imports: readonly ImportNeed[];
  /** Edits that other rewrites may need too, such as injecting the helper. They are made once. */
  readonly shared?: readonly Edit[];
}

/** A change at one place, and what it needs from the rest of its file. */
export interface Rewrite {
  readonly node: ts.Node;
  readonly edits: readonly Edit[];
  readonly references?: readonly Reference[];
  /** Expressions that it removes, which may leave a constant or an import unused. */
  readonly dropped?: readonly ts.Node[];
}

export function replace(node: ts.Node, text: string): Edit {
  return { start: node.getStart(), end: node.end, text };
}

export function insert(position: number, text: string): Edit {
  return { start: position, end: position, text };
}
