// `${id}` in plain quotes, or Pug's `#{id}` in an attribute, is text: the server is asked for just that.
import { engineByName } from "./engines.js";
import { isSteered } from "./family.js";
import type { ServedView } from "./served-view.js";
import type { ViewLink } from "./view.js";

/** What lets a script fill a placeholder in later. */
const FILLER = /\breplace(?:All)?\(|template|tmpl/i;

/** Whether nothing could put a value in place of a link's placeholder before it is followed. */
export function staysUnfilled({ file, text, family }: ServedView, link: ViewLink): boolean {
  const { placeholder, verbs, argument, client, mayBeBase, isSent } = link;
  if (!placeholder || argument || client || mayBeBase) return false;
  // Jade did fill these in.
  if (placeholder.startsWith("#") && /\.jade$/i.test(file)) return false;
  if (isSent) return true;
  if (!verbs || FILLER.test(text)) return false;
  const isMeantForPug = /^[$#]/.test(placeholder) && engineByName(file) === "pug";
  return isMeantForPug || !isSteered(family());
}
