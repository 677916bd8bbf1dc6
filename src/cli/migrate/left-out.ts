// The links that `migrate` never rewrites, so that its count is not taken for all there are.
import { openAccounts } from "../accounts.js";
import type { Repository } from "../repository.js";
import { counted, section } from "../terminal.js";

export async function leftOutOf(repository: Repository): Promise<string[]> {
  const accounts = await openAccounts(repository, { patterns: [], reportUnserved: false });
  const links = (await accounts.entries()).filter(
    ({ kind, state }) => kind !== "code" && state !== "foreign" && state !== "muted",
  );
  const lines = ["view", "request"].flatMap((kind) => {
    const own = links.filter((link) => link.kind === kind);
    const dead = own.filter(({ state }) => state === "dead").length;
    const advice = dead ? `, ${String(dead)} of them dead. "safe-url check" reports those` : "";
    return own.length ? `${counted(own.length, "link")} in ${kind}s${advice}.` : [];
  });
  return section("Left out, as only a server's own links are rewritten:", lines);
}
