// All the requests of one front end, in the groups that vote on their base.
import { cached, once } from "../collections/cached.js";
import { append } from "../collections/multimap.js";
import { readText } from "../disk/files.js";
import { kept } from "../disk/freshness.js";
import { projectAround } from "../disk/packages.js";
import { folderOf } from "../disk/paths.js";
import type { TracedPiece } from "../interpreter/values.js";
import { looksLikeFile } from "../routes/path-shape.js";
import { textOf } from "../text/pieces.js";
import { type Address, type SentUrl, addressOf, isTestClient, localPort } from "./address.js";
import { variableOf, withDefaultBases } from "./bases/defaults.js";
import { FrontEnd } from "./front-end.js";
import { pagesOf, presumedRequests } from "./learnt.js";
import { readingOf } from "./reading/read.js";
import { wholeUrl } from "./reading/sent-url.js";
import { type Reading, type Request, kindOfTest } from "./request.js";

/** Whether an address is for a file that the page loads. */
export function isForFile({ isGeneral, link, attempt }: Address): boolean {
  return isGeneral && !isTestClient(attempt) && looksLikeFile(textOf(link.pieces));
}

/** Whether an address is for one of the front end's own routes. */
export function isForFrontEnd({ origin, link, attempt }: Address, frontEnd: FrontEnd): boolean {
  return !origin && !isTestClient(attempt) && frontEnd.serves(link);
}

/** Where a URL arrives, under each default of its base and through each proxy. */
function arrivals(written: Address, frontEnd: FrontEnd): Address[] {
  const { request, attempt } = written;
  const at = (url: SentUrl): Address[] => {
    const address = url === written.url ? written : addressOf(request, attempt, url);
    return address ? [address === written ? address : { ...address, asWritten: written }] : [];
  };
  const withDefaults = (url: SentUrl): Address[] =>
    withDefaultBases(url, frontEnd.folder).flatMap(at);
  if (isTestClient(attempt)) return [written];
  return withDefaults(written.url).flatMap((address) => {
    const isAtPage =
      !address.origin && attempt.library !== "presumed" && !isForFrontEnd(address, frontEnd);
    const proxied = isAtPage ? frontEnd.proxied(address.url, isForFile(address)) : [];
    return proxied.length ? proxied.flatMap(withDefaults) : address;
  });
}

/** In `process.env.API ?? "/api"`, the fallback is the variable's default. */
function hasFallback(
  {
    url: {
      pieces: [first],
    },
    link,
  }: Address,
  others: readonly Address[],
): boolean {
  if (!first || !variableOf(first)) return false;
  const path = textOf(link.pieces);
  return others.some(({ origin, link: { pieces } }) => {
    const text = textOf(pieces);
    return text.endsWith(path) && (origin ? localPort(origin) !== undefined : text !== path);
  });
}

/** By the front end, and the bases that other files assign. */
const known = cached<Reading, { frontEnd?: FrontEnd; key?: string; addresses?: Address[] }>(
  () => ({}),
);

export class Census {
  readonly #bases = new Map<string, (readonly TracedPiece[])[]>();
  /** The clients whose URLs an interceptor changes. */
  readonly rewritten = new Set<string>();
  readonly #key: string;
  readonly #groups = new Map<string, Address[]>();

  constructor(
    readonly frontEnd: FrontEnd,
    readonly readings: ReadonlyMap<string, Reading>,
  ) {
    for (const reading of readings.values()) {
      if (kindOfTest(reading) === "unit") continue;
      for (const client of reading.rewritesUrls) this.rewritten.add(client);
      for (const [client, bases] of reading.bases) {
        for (const base of bases) append(this.#bases, client, base);
      }
    }
    this.#key = JSON.stringify([...this.#bases], ["text", "source"]);
    for (const reading of readings.values()) {
      for (const address of this.addressesIn(reading)) {
        const isVoter =
          !isMocked(address, reading) && !isForFile(address) && !isForFrontEnd(address, frontEnd);
        if (isVoter) append(this.#groups, address.group, address);
      }
    }
  }

  #addressesOf(request: Request): Address[] {
    const addresses = request.attempts.flatMap((attempt) =>
      (attempt.base ? [attempt.base] : (this.#bases.get(attempt.client) ?? [undefined])).flatMap(
        (base) => {
          const [pieces, lead] = wholeUrl(attempt, base);
          const written = addressOf(request, attempt, { pieces, lead });
          return written ? arrivals(written, this.frontEnd) : [];
        },
      ),
    );
    const written = addresses.map((address) => address.asWritten ?? address);
    return addresses.filter((address) => address.asWritten ?? !hasFallback(address, written));
  }

  addressesIn(reading: Reading): readonly Address[] {
    const last = known(reading);
    if (!last.addresses || last.frontEnd !== this.frontEnd || last.key !== this.#key) {
      last.addresses = [...reading.requests, ...presumedRequests(reading)].flatMap((request) =>
        this.#addressesOf(request),
      );
      [last.frontEnd, last.key] = [this.frontEnd, this.#key];
    }
    return last.addresses;
  }

  readonly pages = once(() => pagesOf(this.readings.values()));

  groupOf(group: string): readonly Address[] {
    return this.#groups.get(group) ?? [];
  }
}

/** Unit tests and stories call made-up paths on mocks. */
export function isMocked({ attempt }: Address, reading: Reading): boolean {
  return !isTestClient(attempt) && kindOfTest(reading) === "unit";
}

export function censusOfOne(reading: Reading): Census {
  return new Census(new FrontEnd(undefined), new Map([[reading.fileName, reading]]));
}

/** A front end's census as it is on disk. The files that are being edited are then put into it. */
const censusAt = kept((folder: string): { census: Census } => {
  const frontEnd = new FrontEnd(folder);
  const readings = frontEnd.scripts.map((file) => [file, readingOf(readText, file)] as const);
  return { census: new Census(frontEnd, new Map(readings)) };
});

/** The census of the front end that a file is part of, with that file as `reading` has it. */
export function censusFor(reading: Reading): Census {
  const { fileName } = reading;
  const folder = projectAround(folderOf(fileName));
  if (folder === undefined) return censusOfOne(reading);
  const latest = censusAt(folder);
  const { frontEnd, readings } = latest.census;
  if (readings.get(fileName) !== reading) {
    latest.census = new Census(frontEnd, new Map(readings).set(fileName, reading));
  }
  return latest.census;
}
