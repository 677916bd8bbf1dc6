// All the requests of one front end, in the groups that vote on their base.
import { looksLikeFile } from "../catalog/static-files.js";
import { textOf } from "../links/link.js";
import { cached } from "../program/cached.js";
import { append } from "../program/multimap.js";
import { Snapshot } from "../program/snapshot.js";
import { type Address, addressOf } from "./address.js";
import { FrontEnd } from "./front-end.js";
import { readingOf } from "./reading/read.js";
import { projectFolder } from "./reading/resolution.js";
import type { Sources } from "./reading/sources.js";
import type { Piece } from "./reading/values.js";
import type { Attempt, Reading } from "./request.js";

type Bases = ReadonlyMap<string, readonly (readonly Piece[])[]>;

export function isTestClient({ library }: Attempt): boolean {
  return library === "supertest" || library === "inject";
}

/** Whether a file is a test that talks to a real server. Unit tests call made-up paths on mocks. */
export function testKind({ fileName, grounds }: Reading): "unit" | "end-to-end" | undefined {
  const ownPart = fileName.split("/").slice(-4).join("/");
  if (/\be2e\b|\bcypress\b/.test(ownPart) || grounds.get(fileName)?.includes("@playwright/test")) {
    return "end-to-end";
  }
  return /[.-](spec|test|stories)\.\w+$|\/__(tests|mocks)__\//.test(fileName) ? "unit" : undefined;
}

/** By the bases that other files assign. */
const known = cached<Reading, Map<string, Address[]>>(() => new Map());

function addressesIn(reading: Reading, bases: Bases, key: string): Address[] {
  const last = known(reading).get(key);
  if (last) return last;
  const isUnitTest = testKind(reading) === "unit";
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
  readonly #bases = new Map<string, (readonly Piece[])[]>();
  readonly #key: string;
  readonly #groups = new Map<string, Address[]>();

  constructor(
    readonly frontEnd: FrontEnd,
    readonly readings: ReadonlyMap<string, Reading>,
  ) {
    for (const reading of readings.values()) {
      if (testKind(reading) === "unit") continue;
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
        const isFile = isGeneral && looksLikeFile(textOf(link.pieces));
        return isTestClient(attempt) || !(isFile || (!origin && this.frontEnd.serves(link)));
      },
    );
  }

  groupOf({ group }: Address): readonly Address[] {
    return this.#groups.get(group) ?? [];
  }
}

/** A vote changes slowly, so a run that goes from file to file looks at the disk only this often. */
const REST_MS = 5000;

interface Entry {
  readonly snapshot: Snapshot;
  /** A file that asks a second time is being edited. */
  readonly askers: Set<string>;
  lookedAt: number;
  census: Census;
}

const byFolder = new Map<string, Entry>();

function isOutdated(entry: Entry, fileName: string): boolean {
  if (!entry.askers.has(fileName) && Date.now() - entry.lookedAt < REST_MS) return false;
  entry.lookedAt = Date.now();
  return entry.snapshot.isOutdated("");
}

function take(sources: Sources, folder: string, snapshot: Snapshot): Census {
  const frontEnd = new FrontEnd(folder, snapshot);
  const readings = new Map<string, Reading>();
  for (const fileName of frontEnd.scripts) {
    snapshot.watch(fileName);
    const reading = readingOf(sources, fileName);
    readings.set(fileName, reading);
    for (const ground of reading.grounds.keys()) snapshot.watch(ground);
  }
  return new Census(frontEnd, readings);
}

export function censusOfOne(reading: Reading): Census {
  return new Census(
    new FrontEnd(undefined, new Snapshot()),
    new Map([[reading.fileName, reading]]),
  );
}

/** The census of the front end that a file is part of, with that file as `reading` has it. */
export function censusFor(sources: Sources, reading: Reading): Census {
  const { fileName } = reading;
  const folder = projectFolder(fileName);
  if (folder === undefined) return censusOfOne(reading);
  let entry = byFolder.get(folder);
  if (!entry || isOutdated(entry, fileName)) {
    const snapshot = new Snapshot();
    // Having been asked once, it looks at a small project each time.
    snapshot.isOutdated("");
    const census = take(sources, folder, snapshot);
    entry = { snapshot, census, askers: entry?.askers ?? new Set(), lookedAt: Date.now() };
    byFolder.set(folder, entry);
  }
  entry.askers.add(fileName);
  const { frontEnd, readings } = entry.census;
  if (readings.get(fileName) !== reading) {
    entry.census = new Census(frontEnd, new Map(readings).set(fileName, reading));
  }
  return entry.census;
}
