// What a fix is about to do, as the safety gate is told it.
import type { Catalog } from "../catalog/catalog.js";
import type { Action, HelperModule } from "../catalog/model.js";
import type { Reference, Rewrite } from "../edits/rewrite.js";
import type { PathMatch } from "../links/path-match.js";
import type { ResolvedPath } from "../links/path.js";
import type { TypedUrl } from "./typed-url.js";

/** The helper that new code calls. */
export interface HelperUse {
  readonly reference: Reference;
  /** Absent for one that is injected, and so needs a running app. */
  readonly module: HelperModule | undefined;
  /** What the fix does to bring it in reach. */
  readonly addition: "import" | "injection" | undefined;
}

/** A hard-coded link becomes a call. */
export interface LinkChange {
  readonly kind: "link";
  readonly rewrite: Rewrite;
  readonly path: ResolvedPath;
  readonly match: PathMatch;
  readonly helper: HelperUse;
  readonly url: TypedUrl;
  /** Whether a variable that seems to hold the global prefix goes. */
  readonly dropsPrefix: boolean;
  /** Whether the user lets fixes add a helper that is not standalone. */
  readonly mayAddHelper: boolean;
}

/** A call that names its action by strings comes to name it by type. */
export interface CallChange {
  readonly kind: "call";
  readonly rewrite: Rewrite;
  readonly catalog: Catalog;
  readonly action: Action;
  /** The helper that takes the place of a home-grown one. */
  readonly helper: HelperUse | undefined;
  /** Whether settings say that it builds the same URLs. */
  readonly isVouchedFor: boolean;
}

/** Names that the runtime reads from a class's source are written down. */
export interface DeclarationChange {
  readonly kind: "declaration";
  readonly rewrite: Rewrite;
  readonly catalog: Catalog;
  readonly actions: readonly Action[];
}

/** Something that throws or goes astray today is put right. */
export interface Correction {
  readonly kind: "correction";
  readonly rewrite: Rewrite;
  /** Why it may work as it is, or why another correction may be meant. */
  readonly doubt: string | undefined;
}

export type Change = LinkChange | CallChange | DeclarationChange | Correction;
