// A string that is known in part: literal text, with holes for values.

/** Stands in a link's text for a value that is not known. It is a private-use character. */
export const HOLE = "\uE000";

/** A run of a link: literal text, or a value with `HOLE` for its text. */
export interface Piece {
  readonly text: string;
  /** A value as messages show it, such as `user.id`. */
  readonly code?: string | undefined;
  /** The placeholder that the source has for a value, such as `{id}`. */
  readonly placeholder?: string | undefined;
  /** Whether a value may hold several segments, a query, or nothing at all. */
  readonly maySpan?: boolean | undefined;
  /** The literal that the text is written in, and how far into that it starts. */
  readonly literal?: unknown;
  readonly offset?: number;
}

/** Pieces after cutting: each is one of the reader's own, or literal text. */
export type Cut<Part extends Piece> = Partial<Part> & Piece;

export function textOf(pieces: readonly Piece[]): string {
  let whole = "";
  for (const { text } of pieces) whole += text;
  return whole;
}

/** The pieces between two offsets of their text. One that is cut becomes literal text, and keeps where it is written. */
export function slicePieces<Part extends Piece>(
  pieces: readonly Part[],
  start: number,
  end = Infinity,
): Cut<Part>[] {
  const cut: Cut<Part>[] = [];
  let position = 0;
  for (const piece of pieces) {
    const from = Math.max(0, start - position);
    const text = piece.text.slice(from, Math.max(0, end - position));
    position += piece.text.length;
    if (!text) continue;
    const { literal, offset = 0 } = piece;
    cut.push(text === piece.text ? piece : ({ text, literal, offset: offset + from } as Cut<Part>));
  }
  return cut;
}

/** Pieces as people read them, with `${...}` for each value. */
export function showPieces(pieces: readonly Piece[]): string {
  return pieces
    .map(
      ({ text, code = "", placeholder }) =>
        placeholder ?? (text === HOLE ? `\${${code.replace(/\s+/g, " ")}}` : text),
    )
    .join("");
}

/** Text that a regular expression matches as it is. */
export function escapeRegExp(text: string): string {
  return text.replace(/\W/g, "\\$&");
}
