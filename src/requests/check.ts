// The verdict on each HTTP call of a file.
import ts from "typescript";
import { cached } from "../collections/cached.js";
import { append } from "../collections/multimap.js";
import { readText } from "../disk/files.js";
import { isDiskFrozen } from "../disk/freshness.js";
import { absolutePath } from "../disk/paths.js";
import type { TracedPiece } from "../interpreter/values.js";
import type { Settings } from "../settings.js";
import { contains } from "../syntax/nodes.js";
import { SCRIPT_FILE } from "../syntax/script-trees.js";
import { isTestClient } from "./address.js";
import { censusFor, censusOfOne } from "./census.js";
import { Judge, type RequestFinding } from "./judge.js";
import { isLearnt, presumedRequests } from "./learnt.js";
import { readingOf } from "./reading/read.js";
import { type Reading, type Request, kindOfTest } from "./request.js";
import { Targets } from "./targets.js";

/**
 * The finding on a call with several attempts, not all of which need be possible. One that is dead
 * counts if none is served, or if it has text of its own, as a branch of `a ? "/x" : "/y"` has.
 */
function findingOn(
  { call }: Request,
  findings: readonly RequestFinding[],
): RequestFinding | undefined {
  const sound = findings.filter(
    ({ verdict, isAimed }) =>
      isAimed &&
      verdict.state !== "dead" &&
      !("reason" in verdict && verdict.reason === "mayBePage"),
  );
  const scope = ts.findAncestor(call, ts.isFunctionLike) ?? call.getSourceFile();
  const isOwn = ({ literal, mayBeUnused }: TracedPiece): boolean =>
    !!literal &&
    !mayBeUnused &&
    literal.getSourceFile() === call.getSourceFile() &&
    contains(scope, literal) &&
    !sound.some(({ address }) => address.attempt.url.some((piece) => piece.literal === literal));
  const dead = findings.find(
    ({ verdict, address }) =>
      verdict.state === "dead" &&
      (!sound.length ||
        (sound.every((other) => other.address.group === address.group) &&
          address.attempt.url.some(isOwn))),
  );
  const live = sound.find(({ verdict }) => verdict.state === "live");
  return (
    dead ??
    live ??
    sound[0] ??
    findings.find(({ verdict }) => verdict.state !== "foreign") ??
    findings[0]
  );
}

function findingsIn(reading: Reading, settings: Settings, cwd: string): RequestFinding[] {
  const { fileName, grounds } = reading;
  const targets = new Targets(fileName, grounds.get(fileName) ?? "", settings, cwd);
  const isTest =
    !!kindOfTest(reading) || reading.requests.some(({ attempts }) => attempts.some(isTestClient));
  // Other files are read only where they could change a verdict.
  const census = isTest || targets.forClient().length ? censusFor(reading) : censusOfOne(reading);
  const judge = new Judge(reading, census, targets, settings);
  const byRequest = new Map<Request, RequestFinding[]>();
  for (const address of census.addressesIn(reading)) {
    const finding = judge.judge(address);
    if (finding.isAimed || !isLearnt(address.attempt)) append(byRequest, address.request, finding);
  }
  return [...byRequest].flatMap(([request, findings]) => findingOn(request, findings) ?? []);
}

const judged = cached<Reading, Map<Settings, RequestFinding[]>>(() => new Map());

/** One finding for each HTTP call in a file. Throws if `settings.servers` names no server. */
export function checkRequests(
  file: string,
  text: string,
  settings: Settings,
  cwd: string,
): RequestFinding[] {
  if (!SCRIPT_FILE.test(file)) return [];
  const fileName = absolutePath(cwd, file);
  const reading = readingOf((name) => (name === fileName ? text : readText(name)), fileName);
  if (!reading.requests.length && !presumedRequests(reading).length) return [];
  // In one run of the command, the report and the ledger share them.
  const findings = judged(reading).get(settings) ?? findingsIn(reading, settings, cwd);
  if (isDiskFrozen()) judged(reading).set(settings, findings);
  return findings;
}
