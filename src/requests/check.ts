// The verdict on each HTTP call of a file.
import ts from "typescript";
import { append } from "../collections/multimap.js";
import { readText } from "../disk/files.js";
import { absolutePath } from "../disk/paths.js";
import type { TracedPiece } from "../interpreter/values.js";
import type { Settings } from "../settings.js";
import { contains } from "../syntax/nodes.js";
import { SCRIPT_FILE } from "../syntax/script-trees.js";
import { censusFor, censusOfOne, isTestClient } from "./census.js";
import { type Finding, Judge, isForeign } from "./judge.js";
import { readingOf } from "./reading/read.js";
import { type Request, kindOfTest } from "./request.js";
import { Targets } from "./targets.js";

/**
 * The finding on a call with several attempts, not all of which need be possible. One that is dead
 * counts if none is served, or if it has text of its own, as a branch of `a ? "/x" : "/y"` has.
 */
function findingOn({ call }: Request, findings: readonly Finding[]): Finding | undefined {
  const sound = findings.filter(
    (finding) =>
      finding.state !== "dead" && (finding.state !== "silent" || finding.reason === "unreadable"),
  );
  const scope = ts.findAncestor(call, ts.isFunctionLike) ?? call.getSourceFile();
  const isOwn = ({ literal: node, mayBeUnused }: TracedPiece): boolean =>
    !!node &&
    !mayBeUnused &&
    node.getSourceFile() === call.getSourceFile() &&
    contains(scope, node) &&
    !sound.some(({ address }) => address.attempt.url.some((piece) => piece.literal === node));
  const dead = findings.find(
    ({ state, address }) =>
      state === "dead" &&
      (!sound.length ||
        (sound.every((other) => other.address.group === address.group) &&
          address.attempt.url.some(isOwn))),
  );
  return dead ?? sound[0] ?? findings[0];
}

/** One finding for each HTTP call in a file. Throws if `settings.servers` names no server. */
export function checkRequests(
  file: string,
  text: string,
  settings: Settings,
  cwd: string,
): Finding[] {
  if (!SCRIPT_FILE.test(file)) return [];
  const fileName = absolutePath(cwd, file);
  const reading = readingOf((name) => (name === fileName ? text : readText(name)), fileName);
  if (!reading.requests.length) return [];

  // Other files are read only where they could change a verdict.
  const alone = censusOfOne(reading);
  const targets = new Targets(fileName, text, settings, cwd);
  const open = alone
    .addressesIn(reading)
    .filter((address) => !address.attempt.app && !isForeign(address, settings));
  const isTest = !!kindOfTest(reading) || open.some(({ attempt }) => isTestClient(attempt));
  const hasServer = open.length > 0 && (isTest || targets.forClient().length > 0);
  // What is left then is a server's own calls of other services.
  if (open.length && !hasServer && settings.servers?.length) return [];
  const census = hasServer ? censusFor(reading) : alone;
  const judge = new Judge(reading, census, targets, settings);
  const byRequest = new Map<Request, Finding[]>();
  for (const address of census.addressesIn(reading)) {
    append(byRequest, address.request, judge.judge(address));
  }
  return [...byRequest].flatMap(([request, findings]) => findingOn(request, findings) ?? []);
}
