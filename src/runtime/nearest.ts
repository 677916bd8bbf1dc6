export function editDistance(a: string, b: string): number {
  let row = [...Array(b.length + 1).keys()];
  for (let i = 0; i < a.length; i++) {
    let diagonal = i;
    let left = i + 1;
    row = row.map((above, j) => {
      if (j) left = Math.min(left + 1, above + 1, diagonal + +(a[i] !== b[j - 1]));
      diagonal = above;
      return left;
    });
  }
  return row[b.length] ?? 0;
}

/** The candidate that `text` most likely misspells, shortens or extends. */
export function nearest(text: string, candidates: Iterable<string>): string | undefined {
  const a = text.toLowerCase();
  let best: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const b = candidate.toLowerCase();
    const distance = editDistance(a, b);
    const shorter = Math.min(a.length, b.length);
    const isClose =
      distance <= Math.max(a.length + b.length > 6 ? 2 : +(shorter > 1), shorter / 3) ||
      (shorter > 1 && (a.includes(b) || b.includes(a)));
    if (isClose && distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** A sentence to append to a message, or nothing when there is no guess. */
export function didYouMean(guess: string | undefined): string {
  return guess ? ` Did you mean "${guess}"?` : "";
}
