// One link of the ledger, as plain data.
import type { Route } from "../routes/table.js";
import { describeDeath } from "../verdict/description.js";
import { type Doubt, doubt } from "../verdict/doubt.js";
import type { Finding } from "../verdict/verdict.js";
import { whyUnguarded } from "./probe.js";
import { type Kind, wordingOf } from "./remedies.js";

export const STATES = ["live", "dead", "foreign", "muted", "unchecked"] as const;

export type State = (typeof STATES)[number];

export interface LedgerEntry {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly kind: Kind;
  /** `ALL` where it may be any. */
  readonly verb: string;
  /** All the text that the source gives. */
  readonly path: string;
  readonly state: State;
  /** The route that serves it. */
  readonly route?: Route | undefined;
  readonly reason?: string | undefined;
  readonly remedy?: string | undefined;
  /** What a vote took for granted, as a sentence. */
  readonly assumption?: string | undefined;
}

type Standing = Pick<LedgerEntry, "state" | "route" | "reason" | "remedy">;

export function standingOf(found: Doubt, kind: Kind): Standing {
  if (found.reason === "allowed") return { state: "muted", ...wordingOf(found, kind) };
  return { state: found.state === "foreign" ? "foreign" : "unchecked", ...wordingOf(found, kind) };
}

export function standingOfFinding(finding: Finding, kind: Kind): Standing {
  const { verdict } = finding;
  if (verdict.state === "dead") {
    return { state: "dead", reason: `It is reported.${describeDeath(verdict).hint}` };
  }
  const route = verdict.state === "live" ? verdict.route : undefined;
  if (verdict.state !== "live" && verdict.reason !== "middleware" && verdict.reason !== "file") {
    return standingOf(verdict, kind);
  }
  const hasOpenVerb = verdict.state === "live" && verdict.hasOpenVerb;
  const found = hasOpenVerb ? doubt("unknownVerb") : whyUnguarded(finding, route);
  if (!found) return { state: "live", route };
  // It is the broken link that would be allowed, or taken for another server's.
  const isSetAside = found.state === "foreign" || found.reason === "allowed";
  return { ...standingOf(isSetAside ? doubt("mayBePage") : found, kind), route };
}

export function muted(entry: LedgerEntry, reason: string): LedgerEntry {
  return entry.state === "foreign"
    ? entry
    : { ...entry, state: "muted", reason, remedy: undefined };
}
