// Every link of a project, judged once. The summary, `links` and `routes --links` only read this.
import { catalogOf } from "../catalog/catalog.js";
import { serversFor } from "../catalog/servers/discovery.js";
import type { Server } from "../catalog/servers/server.js";
import { readText } from "../disk/files.js";
import { testKind } from "../disk/test-files.js";
import { findingsInCode } from "../links/findings.js";
import type { Project } from "../program/project.js";
import { CREDENTIALS, withoutUnnamedBase } from "../requests/address.js";
import { checkRequests } from "../requests/check.js";
import type { RequestFinding } from "../requests/judge.js";
import { readingOf } from "../requests/reading/read.js";
import type { Reading } from "../requests/request.js";
import { type Stray, literalsIn } from "../requests/strays.js";
import { readableTablesOf } from "../requests/targets.js";
import type { Settings } from "../settings.js";
import { showPieces, textOf } from "../text/pieces.js";
import { doubt } from "../verdict/doubt.js";
import { type Finding, isAllowed } from "../verdict/verdict.js";
import { findingsInView } from "../views/findings.js";
import { locatorOf } from "../views/lines.js";
import { type LedgerEntry, standingOf, standingOfFinding } from "./entry.js";
import type { Kind } from "./remedies.js";
import { unreadPathsIn } from "./unread-paths.js";

/** A file, and what it is read as. */
export interface LinkSource {
  readonly file: string;
  readonly text: string;
  readonly settings: Settings;
  /** The program that it is a server's code in. */
  readonly project?: Project | undefined;
  readonly isScript: boolean;
  readonly isView: boolean;
}

export interface LedgerOptions {
  readonly cwd: string;
  readonly servers: readonly Server[];
  readonly reportUnserved: boolean;
}

/** The links of each file, in the order of its text. */
export type Ledger = ReadonlyMap<string, readonly LedgerEntry[]>;

type Unplaced = Omit<LedgerEntry, "file" | "line" | "column"> & {
  readonly range: readonly [number, number];
};

function entryOf(finding: Finding, kind: Kind, written = finding.link.pieces): Unplaced {
  const { range, verb = "ALL" } = finding.link;
  return {
    range,
    kind,
    verb,
    path: showPieces(written).replace(CREDENTIALS, ""),
    ...standingOfFinding(finding, kind),
  };
}

function assumptionOf({ assumed, address }: RequestFinding): string | undefined {
  if (!assumed) return undefined;
  const { drop, add } = assumed;
  if (!drop) return `\`${(address.asWritten ?? address).baseName}\` leads to "${add}".`;
  return add ? `A proxy turns "${drop}" into "${add}".` : `A proxy strips "${drop}".`;
}

function requestEntries(findings: readonly RequestFinding[]): Unplaced[] {
  return findings.flatMap((finding) => {
    const { address, verdict, isAimed } = finding;
    const { attempt, isOpen, url } = address.asWritten ?? address;
    // The body of a wrapper is judged where it is called, and a name alone does not show a request.
    const isGuess =
      attempt.library === "presumed" && !isAimed && !textOf(attempt.url).includes("/");
    const isWrapper =
      isOpen &&
      !/[a-z]/i.test(
        textOf(address.link.pieces)
          .slice(address.lead)
          .replace(/^\/(api|v\d+)\b/g, ""),
      );
    if (verdict.state !== "dead" && (isGuess || isWrapper)) return [];
    return {
      ...entryOf(finding as Finding, "request", withoutUnnamedBase(url.pieces, attempt)),
      assumption: assumptionOf(finding),
    };
  });
}

function judgedIn(
  { file, text, settings, project, isScript, isView }: LinkSource,
  { cwd, reportUnserved }: LedgerOptions,
): Unplaced[] {
  if (isView) {
    return findingsInView(file, text, serversFor(file, settings, cwd)).map((finding) =>
      entryOf(finding, "view"),
    );
  }
  const tree = project?.program.getSourceFile(file);
  const inCode =
    project && tree ? findingsInCode(catalogOf(project, settings), tree, reportUnserved) : [];
  const links = inCode.map((finding) => entryOf(finding, "code"));
  const requests = isScript ? requestEntries(checkRequests(file, text, settings, cwd)) : [];
  // Where both readers take a string, the one that could judge it stands.
  const isJudged = ({ state }: Unplaced): boolean => state === "live" || state === "dead";
  const isTaken = (entry: Unplaced, others: readonly Unplaced[]): boolean =>
    others.some(({ range }) => range[0] === entry.range[0]);
  const own = links.filter((entry) => isJudged(entry) || !isTaken(entry, requests));
  return [...own, ...requests.filter((entry) => entry.state === "dead" || !isTaken(entry, own))];
}

export function takeLedger(
  sources: readonly LinkSource[],
  options: LedgerOptions,
  onFile: (file: string) => void,
): Ledger {
  const judged = sources.map((source) => (onFile(source.file), judgedIn(source, options)));
  const readingOfSource = ({ file, isScript }: LinkSource): Reading | undefined =>
    isScript ? readingOf(readText, file) : undefined;
  // A constant is understood where it is sent, which may be in another file.
  const read = new Set(
    sources.flatMap((source) => {
      const reading = readingOfSource(source);
      return (reading ? literalsIn(reading) : []).map(
        (node) => `${node.getSourceFile().fileName}:${String(node.pos)}`,
      );
    }),
  );
  const tables = options.servers.flatMap(readableTablesOf);

  return new Map(
    sources.map((source, index) => {
      const { file, text, settings, project } = source;
      const own = judged[index] ?? [];
      const isRead = ({ node, starts }: Stray): boolean =>
        starts.some((start) => read.has(`${file}:${String(start)}`)) ||
        own.some(({ range: [start, end] }) => start < node.end && node.getStart() < end);
      const reading = readingOfSource(source);
      const kind = project && !testKind(file) ? "code" : "request";
      const unread = (reading ? unreadPathsIn(reading, tables, isRead) : []).map(
        ({ start, pieces, route, doubt: found }): Unplaced => ({
          range: [start, start],
          kind,
          verb: "ALL",
          path: showPieces(pieces).replace(CREDENTIALS, ""),
          route,
          ...standingOf(
            isAllowed(settings, textOf(pieces).replace(/[?#][^]*/, "")) ? doubt("allowed") : found,
            kind,
          ),
        }),
      );
      const locate = locatorOf(text);
      const entries = [...own, ...unread]
        .sort((a, b) => a.range[0] - b.range[0])
        .map(({ range, ...entry }) => {
          const { line, column } = locate(range).start;
          return { ...entry, file, line, column: column + 1 };
        });
      return [file, entries];
    }),
  );
}
