import type { Link } from "../../routes/link.js";
import { type Cut, type Piece, slicePieces, textOf } from "../../text/pieces.js";

/** How a written path becomes the one that the server gets. */
export interface Rebase {
  readonly drop: string;
  readonly add: string;
}

export const AS_WRITTEN: Rebase = { drop: "", add: "" };

/** Whether a path is `start`, or below it. */
export function startsAt(path: string, start: string): boolean {
  return `${path}/`.startsWith(`${start}/`);
}

export function rebased<Part extends Piece>(
  link: Link<Part>,
  { drop, add }: Rebase,
): Link<Cut<Part>> | undefined {
  if (!drop && !add) return link;
  if (!startsAt(textOf(link.pieces), drop)) return undefined;
  const pieces = [
    ...(add ? [{ text: add } as Cut<Part>] : []),
    ...slicePieces(link.pieces, drop.length),
  ];
  return { ...link, pieces: pieces.length ? pieces : [{ text: "/" } as Cut<Part>] };
}

export function firstSegment({ pieces }: Link): string {
  return textOf(pieces).split("/", 2)[1] ?? "";
}

/** What follows "It would match". */
export function showRebase({ drop, add }: Rebase): string {
  if (!drop) return `under "${add}"`;
  return add ? `with "${add}" in place of "${drop}"` : `without "${drop}"`;
}
