import { toText } from "./encoding.js";
import type { LinkOptions } from "./forms.js";
import { fail } from "./url-error.js";

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

function escapeHtml(key: string, value: unknown): string {
  return toText("link", key, value).replace(/[&<>"']/g, (character) => ENTITIES[character] ?? "");
}

export function writeLink(url: string, options: Partial<LinkOptions> | undefined): string {
  let tag = `<a href="${escapeHtml("href", url)}"`;
  for (const [name, value] of Object.entries(options?.attributes ?? {})) {
    // An event handler's value would be code, and a second href would hide the first.
    if (!/^(?!on|href$)[a-z_][\w:.-]*$/i.test(name)) {
      fail("INVALID_OPTION", name, "is not allowed as a link's attribute.");
    }
    if (value != null && value !== false) {
      tag += value === true ? ` ${name}` : ` ${name}="${escapeHtml(name, value)}"`;
    }
  }
  return `${tag}>${escapeHtml("text", options?.text)}</a>`;
}
