import { existsSync } from "node:fs";
import type { Rule } from "eslint";

/** The pages that the package ships. This file is one folder below them once built, and two as source. */
const PAGES = ["../docs/rules/", "../../docs/rules/"]
  .map((path) => new URL(path, import.meta.url))
  .find((folder) => existsSync(folder));

/** A rule with the address of its page, which editors link from each report. */
export function withDocsUrl(name: string, rule: Rule.RuleModule): Rule.RuleModule {
  const url = PAGES && new URL(`${name}.md`, PAGES).href;
  return { ...rule, meta: { ...rule.meta, docs: { ...rule.meta?.docs, url } } };
}

/** A rule's options over its defaults. ESLint merges them itself only from 9.15 on. */
export function withDefaults<Options extends readonly unknown[]>(
  given: Options,
  defaults: Options | undefined,
): Options {
  const merged = defaults?.map((value, index) => ({
    ...(value as object),
    ...(given[index] as object | undefined),
  }));
  return (merged as Options | undefined) ?? given;
}
