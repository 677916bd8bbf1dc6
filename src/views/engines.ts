import { extensionOf } from "../disk/paths.js";
import { scanEjs, scanEta } from "./engines/ejs.js";
import { scanHandlebars } from "./engines/handlebars.js";
import { scanLiquid } from "./engines/liquid.js";
import { scanNunjucks } from "./engines/nunjucks.js";
import { scanPug } from "./engines/pug.js";
import type { Markup } from "./reading/markup.js";
import type { Scan } from "./reading/template.js";

export type Engine = "ejs" | "eta" | "handlebars" | "html" | "liquid" | "nunjucks" | "pug";

const BY_EXTENSION = new Map<string, Engine>([
  ["ejs", "ejs"],
  ["eta", "eta"],
  ["handlebars", "handlebars"],
  ["hbs", "handlebars"],
  ["htm", "html"],
  ["html", "html"],
  ["jade", "pug"],
  ["liquid", "liquid"],
  ["njk", "nunjucks"],
  ["nunjucks", "nunjucks"],
  ["pug", "pug"],
]);

/** Without their dots. */
export const VIEW_EXTENSIONS: readonly string[] = [...BY_EXTENSION.keys()];

/** The signs of each engine among those that share its delimiters, the surest first. */
const PERCENT_SIGNS = [
  ["eta", /<%~/],
  ["ejs", /<%/],
] as const;
const BRACE_SIGNS = [
  [
    "liquid",
    /\{%-?\s*(?:assign|render|elsif|unless|comment|capture|layout|#)|\|\s*(?:url|append):/,
  ],
  ["nunjucks", /\{%|(?<!\{)\{#\s/],
  ["handlebars", /\{\{~?[#>!{]|\{\{\s*\w+ (?:["']|\w+\s*\}\})/],
  ["nunjucks", /\{\{/],
] as const;

export function engineByName(file: string): Engine | undefined {
  return BY_EXTENSION.get(extensionOf(file).slice(1).toLowerCase());
}

/** Any engine can be set up to read `.html` files, so for those the text tells which. */
export function engineOf(file: string, text: string): Engine {
  const engine = engineByName(file) ?? "html";
  if (engine !== "html") return engine;
  const signs =
    text.split("<%").length > text.split(/\{[{%#]/).length ? PERCENT_SIGNS : BRACE_SIGNS;
  return signs.find(([, sign]) => sign.test(text))?.[0] ?? engine;
}

/** An engine with elements of its own gives them, and the text that is left to read as HTML. */
type Scanner = (text: string) => Scan & { readonly text?: string; readonly markup?: Markup };

export const SCANNERS: Readonly<Record<Engine, Scanner>> = {
  ejs: scanEjs,
  eta: scanEta,
  handlebars: scanHandlebars,
  html: () => ({ tags: [], comments: [], macros: [] }),
  liquid: scanLiquid,
  nunjucks: scanNunjucks,
  pug: scanPug,
};
