/** Stands in a link's text for a value that is not known. It is a private-use character. */
export const HOLE = "\uE000";

/** A run of a link: literal text, or a value with `HOLE` for its text. */
export interface LinkPiece {
  readonly text: string;
  /** A value as messages show it, such as `user.id`. */
  readonly code?: string | undefined;
  /** Whether a value may hold several segments, a query, or nothing at all. */
  readonly maySpan?: boolean | undefined;
}

/** A path written by hand, in code, a view or a request. */
export interface Link {
  readonly file: string;
  /** Offsets into the file's text as ESLint has it. */
  readonly range: readonly [number, number];
  /** `GET`, `POST` and so on; absent where it may be any. */
  readonly verb: string | undefined;
  /** All of it: any origin or prefix, the path, the query and the fragment. */
  readonly pieces: readonly LinkPiece[];
}
