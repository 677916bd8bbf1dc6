/** How many processes a figure is the median of. */
export const RUNS = Number(process.env.BENCH_RUNS ?? 3);

/** The median of each figure over several runs. */
export function medians<Figures extends Record<keyof Figures, number>>(
  runs: readonly Figures[],
): Figures {
  const middle = (key: keyof Figures): number =>
    runs.map((run) => run[key]).sort((a, b) => a - b)[runs.length >> 1] ?? NaN;
  return Object.fromEntries(
    Object.keys(runs[0] ?? {}).map((key) => [key, middle(key as keyof Figures)]),
  ) as Figures;
}
