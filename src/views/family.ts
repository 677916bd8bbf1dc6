// All the views around one: what they include, and what their macros and partials do with arguments.
import { allRenderings } from "../catalog/rendered-views.js";
import { cached } from "../collections/cached.js";
import { filesBelow, readText } from "../disk/files.js";
import { kept } from "../disk/freshness.js";
import { baseName, extensionOf } from "../disk/paths.js";
import type { Project } from "../program/project.js";
import { normalizeView } from "../routes/link.js";
import { escapeRegExp } from "../text/pieces.js";
import { engineByName } from "./engines.js";
import type { Argument } from "./reading/url-use.js";
import { type View, viewOf } from "./view.js";

export interface Family {
  /** By file. */
  readonly views: ReadonlyMap<string, View>;
}

const LINK_NAME =
  /^(?:(?:data-)?hx-?(?:get|post|put|patch|delete)|src|(?:form)?action)$|(?:href|link)$/i;
const BASE_NAME = /base|prefix|root|cdn|api|asset|origin/i;
const LINK_MACRO = /^link(?:_?to)?$|button|btn/i;
/** Engines wrap a view in these without its saying so. */
const LAYOUT = /(?:^|\/)_?layouts?(?:\/|$)/;

/** The views in some folders, as they are on disk. It stays the same object until they change. */
export const familyIn = kept((...folders: string[]): Family => {
  const files = folders
    .flatMap((folder) => filesBelow(folder, ({ name }) => !name.startsWith(".")))
    .filter(engineByName);
  return { views: new Map(files.map((file) => [file, viewOf(file, readText(file) ?? "")])) };
});

const usesIn = cached(({ views }: Family) => {
  const all = [...views.values()];
  const variables = all.flatMap((view) => view.variables);
  const names = (isWhole: boolean): Set<string> =>
    new Set(variables.filter((use) => use.isWhole === isWhole).map(({ name }) => name));
  const macros = all.flatMap((view) => view.macros);
  return {
    whole: names(true),
    partial: names(false),
    parameters: new Map(macros.map(({ name, parameters }) => [name, parameters])),
  };
});

/**
 * Whether an argument is used as a link, is a URL that may be the base of longer ones, or is neither.
 * Where no view shows its use, its name decides.
 */
export function useOf(family: Family, argument: Argument): "link" | "base" | undefined {
  const { whole, partial, parameters } = usesIn(family);
  if ("macro" in argument && !parameters.has(argument.macro)) {
    return LINK_MACRO.test(argument.macro) ? "link" : undefined;
  }
  const name =
    "name" in argument ? argument.name : parameters.get(argument.macro)?.[argument.index];
  if (name === undefined || partial.has(name)) return undefined;
  if (whole.has(name)) return "link";
  if (BASE_NAME.test(name)) return undefined;
  if (LINK_NAME.test(name)) return "link";
  return /url$/i.test(name) ? "base" : undefined;
}

/** Whether any view has scripts that act on links. A layout's run in every page. */
export const isSteered = cached(({ views }: Family) =>
  [...views.values()].some(({ steersPage }) => steersPage),
);

/** Whether any view has a `base` element, which in a layout moves every page's relative links. */
export const hasBase = cached(({ views }: Family) =>
  [...views.values()].some(({ base }) => base !== undefined),
);

/** A view's path or name in one spelling. Handlebars turns a partial's dashes into underscores. */
function stemOf(path: string): string {
  return normalizeView(path.replace(/^(?:\.{0,2}\/)+/, "")).replace(/[- ]/g, "_");
}

/** The views that a project renders, by itself or through others. Absent if that cannot be told. */
const renderedIn = cached((family: Family) =>
  cached((project: Project): ReadonlySet<string> | undefined => {
    const { names, starts } = allRenderings(project);
    if (!names.size || starts.includes("")) return undefined;
    // A name may start from any folder, so it stands for each file that ends in it.
    const byEnding = new Map<string, string[]>();
    const rendered = new Set<string>();
    for (const file of family.views.keys()) {
      const stem = stemOf(file);
      for (const path of new Set([stem, stem.replace(/\/index$/, "")])) {
        for (const { index } of path.matchAll(/(?<=\/)/g)) {
          const files = byEnding.get(path.slice(index)) ?? [];
          byEnding.set(path.slice(index), files);
          files.push(file);
        }
      }
      const isComputed = starts.some((start) => stem.includes(`/${start.replace(/[- ]/g, "_")}`));
      if (isComputed || LAYOUT.test(stem.split("/").slice(-2).join("/"))) rendered.add(file);
    }
    const add = (name: string): void => {
      for (const file of byEnding.get(stemOf(name)) ?? []) rendered.add(file);
    };
    names.forEach(add);
    for (const file of rendered) {
      for (const name of family.views.get(file)?.includes ?? []) {
        if (name === undefined) return undefined;
        add(name);
      }
    }
    return rendered;
  }),
);

/** Whether it is sure that nothing in a project renders a view, includes it, or names it as a file or a layout. */
export function isUnrendered(family: Family, project: Project, file: string): boolean {
  const [name = "", stem = ""] = [baseName(file), baseName(file, extensionOf(file))].map((text) =>
    escapeRegExp(text),
  );
  const mention = new RegExp(`${name}|layout.*["'/]${stem}["']`, "i");
  return (
    family.views.has(file) &&
    renderedIn(family)(project)?.has(file) === false &&
    !project.files.some(({ text }) => mention.test(text))
  );
}
