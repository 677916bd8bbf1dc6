// All the requests of one front end, in the groups that vote on their base.
import { cached } from "../collections/cached.js";
import { append } from "../collections/multimap.js";
import { readText } from "../disk/files.js";
import { kept } from "../disk/freshness.js";
import { projectAround } from "../disk/packages.js";
import { folderOf } from "../disk/paths.js";
import type { TracedPiece } from "../interpreter/values.js";
import { looksLikeFile } from "../routes/path-shape.js";
import { textOf } from "../text/pieces.js";
import { type Address, addressOf } from "./address.js";
import { FrontEnd } from "./front-end.js";
import { readingOf } from "./reading/read.js";
import { type Attempt, type Reading, kindOfTest } from "./request.js";

type Bases = ReadonlyMap<string, readonly (readonly TracedPiece[])[]>;

export function isTestClient({ library }: Attempt): boolean {
  return library === "supertest" || library === "inject";
}

/** By the bases that other files assign. */
const known = cached<Reading, Map<string, Address[]>>(() => new Map());

function addressesIn(reading: Reading, bases: Bases, key: string): Address[] {
  const last = known(reading).get(key);
  if (last) return last;
  const isUnitTest = kindOfTest(reading) === "unit";
  const addresses = reading.requests.flatMap((request) =>
    request.attempts.flatMap((attempt) =>
      isUnitTest && !isTestClient(attempt)
        ? []
        : (attempt.base ? [attempt.base] : (bases.get(attempt.client) ?? [undefined])).flatMap(
            (base) => addressOf(request, attempt, base) ?? [],
          ),
    ),
  );
  known(reading).set(key, addresses);
  return addresses;
}

export class Census {
  readonly #bases = new Map<string, (readonly TracedPiece[])[]>();
  readonly #key: string;
  readonly #groups = new Map<string, Address[]>();

  constructor(
    readonly frontEnd: FrontEnd,
    readonly readings: ReadonlyMap<string, Reading>,
  ) {
    for (const reading of readings.values()) {
      if (kindOfTest(reading) === "unit") continue;
      for (const [client, bases] of reading.bases) {
        for (const base of bases) append(this.#bases, client, base);
      }
    }
    this.#key = JSON.stringify([...this.#bases], ["text", "source"]);
    for (const reading of readings.values()) {
      for (const address of this.addressesIn(reading)) append(this.#groups, address.group, address);
    }
  }

  /** A file's requests, without those for files and for the front end's own routes. */
  addressesIn(reading: Reading): Address[] {
    return addressesIn(reading, this.#bases, this.#key).filter(
      ({ origin, isGeneral, attempt, link }) => {
        const namesFile = isGeneral && looksLikeFile(textOf(link.pieces));
        return isTestClient(attempt) || !(namesFile || (!origin && this.frontEnd.serves(link)));
      },
    );
  }

  groupOf({ group }: Address): readonly Address[] {
    return this.#groups.get(group) ?? [];
  }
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
