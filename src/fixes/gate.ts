// The one gate between a rewrite and `--fix`. Each check knows a closed list of what is safe, and
// gives a reason for anything else. A reason is a clause that can follow "Not fixed, as".
import type { Rewrite } from "../edits/rewrite.js";
import type { Change } from "./change.js";
import { appDoubt } from "./safety/apps.js";
import { declarationDoubt } from "./safety/declaration.js";
import { inferenceDoubt } from "./safety/inference.js";
import { injectionDoubt } from "./safety/nest-injection.js";
import { placeDoubt } from "./safety/place.js";
import { useDoubt } from "./safety/uses.js";
import { valueDoubt } from "./safety/values.js";

/** What may be done about a problem. With a rewrite and no reason, the rewrite is safe. */
export interface Remedy {
  /** Absent where none can be written that compiles. */
  readonly rewrite?: Rewrite | undefined;
  /** Why `--fix` leaves the problem alone. A rewrite is then a suggestion. */
  readonly reason?: string | undefined;
}

function doubtAbout(change: Change): string | undefined {
  switch (change.kind) {
    case "link":
      return (
        injectionDoubt(change) ??
        placeDoubt(change.path.catalog, change.path.node, change.helper, change.path.sink.kind) ??
        appDoubt(change) ??
        valueDoubt(change)
      );
    case "call":
      if (!change.helper) return undefined;
      return change.isVouchedFor
        ? (change.helper.module?.doubt ??
            placeDoubt(change.catalog, change.rewrite.node, change.helper))
        : 'the URLs of a home-grown helper are not known; if yours builds the same ones, name the typed helper in settings["safe-url"].typedHelper';
    case "declaration":
      return declarationDoubt(change);
    case "correction":
      return change.doubt;
  }
}

/** Why a change may not compile, which makes it no suggestion either. */
function refusalOf(change: Change): string | undefined {
  if (change.kind === "call") {
    return inferenceDoubt(change.catalog, change.rewrite.node, change.action.node);
  }
  if (change.kind !== "link") return undefined;
  const { path, match } = change;
  return useDoubt(change) ?? inferenceDoubt(path.catalog, path.node, match.route.action.node);
}

/** Judges a change, or passes on the reason why none could be written. */
export function gate(change: Change | string): Remedy {
  if (typeof change === "string") return { reason: change };
  const refusal = refusalOf(change);
  return refusal ? { reason: refusal } : { rewrite: change.rewrite, reason: doubtAbout(change) };
}
