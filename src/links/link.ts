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

/** A path written by hand, in code, a view or a request. Its reader may keep more in its pieces. */
export interface Link<Piece extends LinkPiece = LinkPiece> {
  readonly file: string;
  /** Offsets into the file's text as ESLint has it. */
  readonly range: readonly [number, number];
  /** `GET`, `POST` and so on; absent where it may be any. */
  readonly verb: string | undefined;
  /** All of it: any origin or prefix, the path, the query and the fragment. */
  readonly pieces: readonly Piece[];
}

/** Pieces after cutting: each is one of the reader's own, or literal text. */
export type Cut<Piece extends LinkPiece> = Partial<Piece> & LinkPiece;

export interface LinkParts<Piece extends LinkPiece = LinkPiece> {
  /** The origin or mount prefix before the path, if any. */
  readonly prefix: readonly Cut<Piece>[];
  /** The path, with no leading slash if it is relative. */
  readonly path: readonly Cut<Piece>[];
  /** The query and fragment, from their `?` or `#`. */
  readonly tail: readonly Cut<Piece>[];
  /** The path's text, with `HOLE` for each value. */
  readonly text: string;
}

const PREFIX = new RegExp(`^(?:(?:https?:|${HOLE}:?)//[^/?#]+|${HOLE}+)(?=/)`, "i");
/** A scheme, another host, a value that could be either, a reference to the current page, or dot segments. */
const NO_PATH = new RegExp(`^(?:[\\w+.-]+:|//|${HOLE}|[.?#]|back$|$)|/\\.\\.?(?:/|$)`, "i");

export function textOf(pieces: readonly LinkPiece[]): string {
  return pieces.map(({ text }) => text).join("");
}

/** The pieces between two offsets of their text. One that is cut becomes literal text. */
export function slicePieces<Piece extends LinkPiece>(
  pieces: readonly Piece[],
  start: number,
  end = Infinity,
): Cut<Piece>[] {
  let offset = 0;
  return pieces.flatMap((piece) => {
    const text = piece.text.slice(Math.max(0, start - offset), Math.max(0, end - offset));
    offset += piece.text.length;
    if (!text) return [];
    return text === piece.text ? piece : ({ text } as Cut<Piece>);
  });
}

/** Pieces as people read them, with `${...}` for each value. */
export function showPieces(pieces: readonly LinkPiece[]): string {
  return pieces
    .map(({ text, code = "" }) => (text === HOLE ? `\${${code.replace(/\s+/g, " ")}}` : text))
    .join("");
}

/** A link's parts, unless it has no path that could be looked up. */
export function splitLink<Piece extends LinkPiece>(
  pieces: readonly Piece[],
): LinkParts<Piece> | undefined {
  const whole = textOf(pieces);
  const start = PREFIX.exec(whole)?.[0].length ?? 0;
  const text = /^[^?#]*/.exec(whole.slice(start))?.[0] ?? "";
  if (NO_PATH.test(text)) return undefined;
  const end = start + text.length;
  return {
    text,
    prefix: slicePieces(pieces, 0, start),
    path: slicePieces(pieces, start, end),
    tail: slicePieces(pieces, end),
  };
}
