import { nearest } from "./nearest.js";

/** How controller and action names are spelt in a conventional route. */
export type NameCase = "kebab" | "lower" | "preserve";

export function withoutSuffix(className: string): string {
  return className.replace(/Controller$/, "");
}

export function applyCase(name: string, nameCase: NameCase): string {
  if (nameCase === "preserve") return name;
  return (
    nameCase === "lower"
      ? name
      : name.replace(
          /(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|(?<=[^_])_(?=[^_])/gu,
          "-",
        )
  ).toLowerCase();
}

export function sameIgnoringCase(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

/** The items that a string names: exact matches, else those that match ignoring case. */
export function named<Item extends { readonly name: string }>(
  name: string,
  items: readonly Item[],
): Item[] {
  const exact = items.filter((item) => item.name === name);
  return exact.length ? exact : items.filter((item) => sameIgnoringCase(item.name, name));
}

/** Whether `text` is `name` plus the suffix, be it doubled, miscased or misspelt. */
export function isSuffixed(text: string, name: string): boolean {
  const suffix = text.slice(name.length);
  return (
    sameIgnoringCase(text.slice(0, name.length), name) &&
    (/^(controller)+$/i.test(suffix) ||
      (/^.{8,12}$/.test(suffix) && /^[ck]/i.test(suffix) && !!nearest(suffix, ["Controller"])))
  );
}
