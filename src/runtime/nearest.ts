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

function wordsOf(name: string): string[] {
  return name
    .replace(/[a-z\d](?=[A-Z])/g, "$&-")
    .toLowerCase()
    .split(/[-_]/);
}

function lettersOf(text: string): string {
  return text.split("").sort().join();
}

/** Whether two names differ by a slip or by added words, and not by another word, as `signUp` and `signIn` do. */
function isSlip(written: string, meant: string): boolean {
  const [ours, theirs] = [wordsOf(written), wordsOf(meant)];
  const a = ours.filter((word) => !theirs.includes(word)).join("");
  const b = theirs.filter((word) => !ours.includes(word)).join("");
  const distance = editDistance(a, b);
  const shorter = Math.min(a.length, b.length);
  return (
    distance <= Math.max(1, shorter / 4) ||
    (distance < 3 && lettersOf(a) === lettersOf(b)) ||
    (shorter !== 1 && (a.startsWith(b) || b.startsWith(a)))
  );
}

/** The candidate that `text` most likely misspells, shortens or extends. */
export function nearest(text: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const distance = editDistance(text.toLowerCase(), candidate.toLowerCase());
    const isClose =
      !distance || (Math.min(text.length, candidate.length) > 1 && isSlip(text, candidate));
    if (isClose && distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** A sentence to append to a message, or nothing when there is no guess. */
export function didYouMean(guess: string | undefined): string {
  return guess ? ` Did you mean "${guess}"?` : "";
}
