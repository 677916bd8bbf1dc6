// An app as data: a server, its front ends, and links that are right or have one mistake.
import fc from "fast-check";
import type { Files } from "../../support/project.js";
import { type FrontEnd, client, frontEndFiles, toFrontEnd } from "./front-ends.js";
import { type Draft, PLACES, type Place } from "./places.js";
import { serverFiles, titled } from "./server-files.js";
import { type Server, VALUES, type Verb, othersOf, routesOf, server } from "./server.js";

const LINKS_PER_APP = 250;
const FRONT_ENDS = 4;
const VERBS: Verb[] = ["GET", "POST", "PUT", "PATCH", "DELETE"];

function pick<Item>(items: readonly Item[], roll: number): Item {
  const item = items[roll % items.length];
  if (item === undefined) throw new Error("There is nothing to pick from.");
  return item;
}

type Mistake = (link: Draft, roll: number, prefix: string) => Partial<Draft>;

function inWord(change: (word: string) => string): Mistake {
  return ({ path }, roll) => {
    const { 0: word, index } = pick([...path.matchAll(/(?<=[/.])[a-z]{3,}/g)], roll);
    return { path: path.slice(0, index) + change(word) + path.slice(index + word.length) };
  };
}

const MISTAKES = Object.entries<Mistake>({
  "a dropped letter": inWord((word) => word.slice(0, 1) + word.slice(2)),
  "swapped letters": inWord((word) => word.replace(/^(.)(.)(.)/, "$1$3$2")),
  "another word": inWord(() => "legacy"),
  "a capital": inWord(titled),
  "another verb": (_, roll) => ({ verb: pick(VERBS, roll) }),
  "a trailing slash": ({ path }) => ({ path: path.replace(/\/?$/, "/") }),
  "a segment more": ({ path }) => ({ path: path.replace(/\/?$/, "/details") }),
  "no first segment": ({ path }) => ({ path: path.replace(/^\/[^/]+(?=\/.)/, "") }),
  "a prefix more": ({ path }, _, prefix) => ({ path: `/${prefix || "api"}${path}` }),
  "another version": ({ path }) => ({ path: path.replace(/\/v\d\//, "/v3/") }),
});

const roll = fc.nat(9999);

const choice = fc.record({
  /** Half of the links are the server's, and the front ends share the rest. */
  owner: fc.nat(2 * FRONT_ENDS - 1),
  isRoute: fc.nat(3).map(Boolean),
  target: roll,
  place: roll,
  isIdWritten: fc.nat(3).map((value) => !value),
  /** One link in three has a mistake. */
  mistake: fc.nat(3 * MISTAKES.length - 1),
  spot: roll,
});

const sample = fc.record({
  server,
  flags: fc.subarray(["--report-unserved"]),
  clients: fc.array(client, { minLength: FRONT_ENDS, maxLength: FRONT_ENDS }),
  choices: fc.array(choice, { minLength: LINKS_PER_APP, maxLength: LINKS_PER_APP }),
});

type Sample = typeof sample extends fc.Arbitrary<infer Value> ? Value : never;

export interface Link extends Draft {
  /** The name of the handler or file that it was written for. */
  readonly meant: string;
  readonly mistake: string;
  /** It has one of these two. */
  readonly place?: Place;
  readonly frontEnd?: FrontEnd;
}

export interface App {
  readonly server: Server;
  /** What the command is run with. */
  readonly flags: readonly string[];
  readonly frontEnds: readonly FrontEnd[];
  readonly links: readonly Link[];
  /** The line of each link that the server holds. It stays as it is when the server changes. */
  readonly lines: Record<Place["kind"], string[]>;
}

function toLink(
  own: Sample["choices"][number],
  key: string,
  server: Server,
  frontEnd: FrontEnd | undefined,
): Link {
  const start = frontEnd?.start ?? "";
  const targets = own.isRoute || frontEnd ? routesOf(server) : othersOf(server);
  const { name, verb, path } = pick(
    targets.filter((target) => target.path.startsWith(`${start}/`)),
    own.target,
  );
  const fill = (part: string) => (part === ":id" && !own.isIdWritten ? part : (VALUES[part] ?? ""));
  const right = { key, verb, path: path.slice(start.length).replace(/:\w+|\*/g, fill) };
  const [mistake = "no mistake", make] = MISTAKES[own.mistake] ?? [];
  const link = { ...right, ...make?.(right, own.spot, server.prefix), meant: name, mistake };
  if (frontEnd) return { ...link, frontEnd };
  const places = PLACES.filter(({ canHold }) => canHold(link, server));
  return { ...link, place: pick(places, own.place) };
}

function toApp({ server: sampled, flags, clients, choices }: Sample, index: number): App {
  // The adapters take turns, so that a short run has both. Only Express has the override's package.
  const isFastify = index % 2 === 1;
  const server = { ...sampled, isFastify, override: isFastify ? "none" : sampled.override };
  const frontEnds = clients.map((own, at) => toFrontEnd(own, server.prefix, `web-${String(at)}`));
  const links = choices.map((own, at) =>
    toLink(own, `l${String(at)}`, server, frontEnds[own.owner]),
  );
  const linesOf = (kind: Place["kind"]) =>
    links.flatMap((link) => (link.place?.kind === kind ? link.place.write(link, server) : []));
  return {
    server,
    flags,
    frontEnds,
    links,
    lines: { code: linesOf("code"), view: linesOf("view") },
  };
}

/** Apps that have at least `total` links between them. */
export function sampleApps(seed: number, total: number): App[] {
  const numRuns = Math.max(2, Math.ceil(total / LINKS_PER_APP));
  return fc.sample(fc.noBias(sample), { seed, numRuns }).map(toApp);
}

export function filesOf({ server, frontEnds, links, lines }: App): Files {
  const files = serverFiles(server, lines.code, lines.view);
  for (const frontEnd of frontEnds) {
    const own = links.filter((link) => link.frontEnd === frontEnd);
    Object.assign(files, frontEndFiles(frontEnd, own));
  }
  return files;
}
