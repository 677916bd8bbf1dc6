import { type Cut, HOLE, type Piece, slicePieces, textOf } from "../text/pieces.js";

/** A path written by hand, in code, a view or a request. Its reader may keep more in its pieces. */
export interface Link<Part extends Piece = Piece> {
  readonly file: string;
  /** Offsets into the file's text as ESLint has it. */
  readonly range: readonly [number, number];
  /** `GET`, `POST` and so on; absent where it may be any. */
  readonly verb: string | undefined;
  /** All of it: any origin or prefix, the path, the query and the fragment. */
  readonly pieces: readonly Part[];
  /**
   * The fields of its body, for a server that overrides verbs; absent where the body is not read.
   * A value is absent if it is not known, and the key `HOLE` stands for fields of unknown names.
   */
  readonly fields?: ReadonlyMap<string, string | undefined> | undefined;
  /** The same for its headers, in lower case. A link with `fields` and no `headers` is a form, which sets none. */
  readonly headers?: ReadonlyMap<string, string | undefined> | undefined;
}

export interface LinkParts<Part extends Piece = Piece> {
  /** The origin or mount prefix before the path, if any. */
  readonly prefix: readonly Cut<Part>[];
  /** The path, with no leading slash if it is relative. */
  readonly path: readonly Cut<Part>[];
  /** The query and fragment, from their `?` or `#`. */
  readonly tail: readonly Cut<Part>[];
  /** The path's text, with `HOLE` for each value. */
  readonly text: string;
}

const PREFIX = new RegExp(`^(?:(?:https?:|${HOLE}:?)//[^/?#]+|${HOLE}+)(?=/)`, "i");
/** A scheme, another host, a value that could be either, a reference to the current page, or dot segments. */
const NO_PATH = new RegExp(`^(?:[\\w+.-]+:|//|${HOLE}|[.?#]|back$|$)|/\\.\\.?(?:/|$)`, "i");

/** A link's parts, unless it has no path that could be looked up. */
export function splitLink<Part extends Piece>(
  pieces: readonly Part[],
): LinkParts<Part> | undefined {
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

/** A view's name without its leading slash and extension. */
export function normalizeView(name: string): string {
  return name.replace(/^\.?\/|\.\w+$/g, "").toLowerCase();
}
