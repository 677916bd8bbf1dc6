import type { LedgerEntry } from "../ledger/entry.js";
import { type Ledger, takeLedger } from "../ledger/ledger.js";
import type { LedgerRequest } from "./arguments.js";
import { withMuting } from "./muting.js";
import type { Repository } from "./repository.js";
import { type Selection, select } from "./selection.js";
import { Suppressions } from "./suppressions.js";
import { progress, shortPath } from "./terminal.js";

/** What `check`, `links` and `routes --links` start from. */
export interface Accounts extends Selection {
  /** The ledger before comments and suppressions are heeded. */
  readonly ledger: Ledger;
  readonly suppressions: Suppressions;
  /** Every link, under the suppressions as they are when this is called. */
  readonly entries: () => Promise<LedgerEntry[]>;
}

export async function openAccounts(
  repository: Repository,
  { patterns, reportUnserved }: LedgerRequest,
): Promise<Accounts> {
  const { root, servers } = repository;
  const suppressions = new Suppressions(root);
  const selection = await select(repository, patterns);
  const ledger = takeLedger(selection.sources, { cwd: root, servers, reportUnserved }, (file) => {
    progress(`Reading the links of ${shortPath(file)}`);
  });
  return {
    ...selection,
    ledger,
    suppressions,
    entries: () => withMuting(ledger, selection.sources, root, suppressions),
  };
}
