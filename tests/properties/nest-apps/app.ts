// An app as data: how it is set up, and where its links are.
import fc from "fast-check";
import { PLACES, type Place, canHold } from "./places.js";
import { AWKWARD_VALUES, ORDINARY_VALUES, type Value } from "./values.js";

const LINKS_PER_APP = 300;
const FEATURES = 4;

/** How links get a helper: from a module, from one that the bootstrap connects, or by injection. */
const HELPERS = ["standalone", "injected", "connected"] as const;

/** The repository's own Nest is 11, and the only one with `@nestjs/testing`. */
const MAJORS = ["11", "12", "10", "11"] as const;

const PREFIXES = [
  "excluding",
  "fixed",
  "none",
  "by a package",
  "fixed",
  "from the environment",
  "none",
] as const;

/** Helpers, versions and prefixes are taken in turn, so that a short run has no two apps alike. */
function inTurn<Item>(items: readonly [Item, ...Item[]], index: number) {
  return items[index % items.length] ?? items[0];
}

const sometimes = (odds: number) => fc.nat(odds - 1).map((roll) => roll === 0);

const feature = fc.record({
  version: fc.constantFrom(undefined, undefined, ["2"], ["1", "2"], "neutral" as const),
  /** Taken modulo the number of earlier features and the root. */
  parent: fc.nat(),
  isMounted: fc.boolean(),
  /** Whether its service injects that of the feature before it. */
  injects: fc.boolean(),
  /** Whether its files run links as they load. Fixes are wary of importing such files. */
  actsOnLoad: fc.boolean(),
  hasUnitTest: sometimes(3),
  /** Whether its service has a type-only import of its controller, by an alias that Node does not know. */
  hasAliasImport: sometimes(3),
});

const link = fc.record({
  value: fc.oneof(
    { arbitrary: fc.constantFrom(...ORDINARY_VALUES), weight: 2 },
    { arbitrary: fc.constantFrom(...AWKWARD_VALUES), weight: 3 },
  ),
  place: fc.nat(),
  from: fc.nat(FEATURES - 1),
  to: fc.nat(FEATURES - 1),
  version: fc.nat(1),
});

const setup = fc.record({
  isFastify: sometimes(3),
  isEsm: fc.boolean(),
  isVerbatim: fc.boolean(),
  isErasable: sometimes(5),
  versioning: fc.constantFrom("none", "none", "uri", "uri with a default", "header"),
  hasRouter: sometimes(3),
  hasWorker: fc.boolean(),
  hasCommand: sometimes(3),
  hasSeeder: sometimes(4),
  features: fc.array(feature, { minLength: FEATURES, maxLength: FEATURES }),
  links: fc.array(link, { minLength: LINKS_PER_APP, maxLength: LINKS_PER_APP }),
});

type Setup = typeof setup extends fc.Arbitrary<infer Sampled> ? Sampled : never;

export interface Feature extends Omit<Setup["features"][number], "parent"> {
  readonly name: string;
  /** The start of its classes' names. */
  readonly title: string;
  readonly parent: Feature | undefined;
  readonly previous: Feature | undefined;
  readonly modulePath: string;
}

export interface Link {
  readonly key: string;
  readonly value: Value & { readonly name: string };
  readonly place: Place & { readonly name: string };
  readonly from: Feature;
  /** All of the link before the value's own path. */
  readonly base: string;
  /** Whether it counts towards the share of links that must be rewritten. */
  readonly isExpected: boolean;
}

export interface App extends Omit<Setup, "features" | "links"> {
  readonly title: string;
  readonly helper: (typeof HELPERS)[number];
  readonly major: (typeof MAJORS)[number];
  readonly prefix: (typeof PREFIXES)[number];
  readonly features: readonly Feature[];
  readonly links: readonly Link[];
}

type Routing = Pick<App, "prefix" | "versioning">;
type Target = Pick<Feature, "name" | "version" | "modulePath">;

/** The feature whose routes are outside the global prefix, where any are. */
export const EXCLUDED = "shop";
const NAMES = ["users", EXCLUDED, "teams", "mail"];

/** Where a controller is served, in one of its versions. */
export function pathOf({ prefix, versioning }: Routing, target: Target, choice = 0) {
  const hasPrefix = prefix !== "none" && !(prefix === "excluding" && target.name === EXCLUDED);
  const versions = target.version ?? (versioning === "uri with a default" ? ["1"] : []);
  const version =
    versioning.startsWith("uri") && versions !== "neutral" && versions[choice % versions.length];
  return `${hasPrefix ? "/api" : ""}${version ? `/v${version}` : ""}${target.modulePath}/${target.name}`;
}

function featuresOf({ features: sampled, hasRouter }: Setup) {
  const features: Feature[] = [];
  for (const [index, own] of sampled.entries()) {
    const name = NAMES[index] ?? "";
    const parent = features[own.parent % (index + 1)];
    const isMounted = hasRouter && own.isMounted;
    features.push({
      ...own,
      name,
      title: name.charAt(0).toUpperCase() + name.slice(1),
      parent,
      previous: own.injects ? features.at(-1) : undefined,
      isMounted,
      modulePath: isMounted ? `${parent?.modulePath ?? ""}/in-${name}` : "",
    });
  }
  return features;
}

/** An injected helper needs the running HTTP app, and classes that only Nest builds or names. */
function canInject(app: Setup, features: readonly Feature[]) {
  return (
    !app.hasWorker &&
    !app.hasCommand &&
    !app.hasSeeder &&
    !app.isErasable &&
    !features.some(({ hasUnitTest }) => hasUnitTest)
  );
}

function toApp(sampled: Setup, index: number): App {
  const helper = inTurn(HELPERS, index);
  const major = inTurn(MAJORS, index);
  const prefix = inTurn(PREFIXES, index);
  // Few sampled apps could take an injection at all, so every other one that injects is made so.
  const app =
    index % (2 * HELPERS.length) === HELPERS.indexOf("injected")
      ? {
          ...sampled,
          ...{ hasWorker: false, hasCommand: false, hasSeeder: false, isErasable: false },
          features: sampled.features.map((own) => ({ ...own, hasUnitTest: false })),
        }
      : sampled;
  const features = featuresOf(app);
  const isPrefixKnown = prefix !== "from the environment" && prefix !== "by a package";
  // Where a package sets the prefix, the links are a front end's, which has the same paths without it.
  const routing = { ...app, prefix: prefix === "by a package" ? ("none" as const) : prefix };

  const links = app.links.flatMap(({ value, ...choices }, position): Link | [] => {
    const [from, to] = [features[choices.from], features[choices.to]];
    const places = PLACES.filter(
      (place) => canHold(place, value) && (place.runs !== "load" || from?.actsOnLoad),
    );
    const place = places[choices.place % places.length];
    if (!place || !from || !to) return [];
    const target = value.target ? { name: value.target, version: undefined, modulePath: "" } : to;
    const isFixable =
      helper === "injected"
        ? place.fixedFor === "any" && canInject(app, features) && !from.hasAliasImport
        : !!place.fixedFor;
    return {
      key: `l${String(position)}`,
      value,
      place,
      from,
      base: pathOf(routing, target, choices.version),
      isExpected: !!value.isOrdinary && isPrefixKnown && isFixable,
    };
  });

  const isEsm = app.isEsm || major === "12";
  const server = `Nest ${major} on ${app.isFastify ? "Fastify" : "Express"}`;
  return {
    ...app,
    title: `app ${String(index)}, ${server}, ${helper} helper`,
    helper,
    major,
    prefix,
    isEsm,
    isVerbatim: app.isVerbatim && isEsm,
    features,
    links,
  };
}

/** Apps that have at least `total` links between them. There are two or more, so one injects its helper. */
export function sampleApps(seed: number, total: number): App[] {
  const numRuns = Math.max(2, Math.ceil(total / LINKS_PER_APP));
  return fc
    .sample(fc.noBias(setup), { seed, numRuns })
    .map((app, index) =>
      toApp({ ...app, links: app.links.slice(0, Math.ceil(total / numRuns)) }, index),
    );
}
