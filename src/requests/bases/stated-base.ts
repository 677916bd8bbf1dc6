// The setting `bases`, which wins over all that is read or voted.
import type { Settings } from "../../settings.js";
import { escapeRegExp, textOf } from "../../text/pieces.js";
import type { Address } from "../address.js";
import { type Rebase, startsAt } from "./rebase.js";

function namesIn({ url, baseName, request }: Address): string {
  const values = url.pieces
    .slice(0, 3)
    .flatMap(({ code, source }) => [code, source?.startsWith(":") ? source : ""]);
  return [baseName, ...values, request.call.getFirstToken()?.getText()].join(" ");
}

function rebaseBy(key: string, add: string, address: Address): Rebase | undefined {
  const { origin, link } = address;
  const start = key.replace(/\/$/, "");
  if (!/^\/|:\/\//.test(key)) {
    const isNamed = new RegExp(`(?<![\\w$])${escapeRegExp(key)}(?![\\w$])`).test(namesIn(address));
    return isNamed ? { drop: "", add } : undefined;
  }
  const own = address.isRelative ? "" : origin;
  const isUnder = start.startsWith(own) && startsAt(own + textOf(link.pieces), start);
  return isUnder ? { drop: start.slice(own.length), add } : undefined;
}

/** How settings say that an address reaches our server, or with `false`, that it is another's. The longest key counts. */
export function statedBase(address: Address, { bases = {} }: Settings): Rebase | false | undefined {
  for (const [key, base] of Object.entries(bases).sort(([a], [b]) => b.length - a.length)) {
    const rebase = rebaseBy(key, (base || "").replace(/\/$/, ""), address);
    if (rebase) return base !== false && rebase;
  }
  return undefined;
}
