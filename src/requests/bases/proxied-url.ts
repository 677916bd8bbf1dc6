import { textOf } from "../../text/pieces.js";
import { type SentUrl, withStart } from "../address.js";
import type { ProxyRule } from "./proxies.js";
import { AS_WRITTEN } from "./rebase.js";

/** The rule that takes a path. A longer key stands before a shorter one in any config that works. */
function ruleFor(rules: readonly ProxyRule[], path: string): ProxyRule | undefined {
  const [longest] = rules
    .filter(
      (rule) =>
        rule.path !== undefined && (rule.isExact ? path === rule.path : path.startsWith(rule.path)),
    )
    .sort((a, b) => (b.path?.length ?? 0) - (a.path?.length ?? 0));
  return longest;
}

/** Where a config's rules send a URL of the page's own origin. Nothing if none of them takes it. */
export function proxiedUrls(url: SentUrl, rules: readonly ProxyRule[]): SentUrl[] {
  const path = textOf(url.pieces).replace(/[?#][^]*/, "");
  const rule = ruleFor(rules, path);
  if (!rule) return [];
  const { drop, add } =
    rule.rewrites?.find((rewrite) => path.startsWith(rewrite.drop)) ?? AS_WRITTEN;
  const proxy = rule.rewrites ? "read" : "unread";
  const rest = withStart({ ...url, proxy }, drop.length, [{ text: add || "/" }]);
  return rule.targets.map((target) => withStart(rest, 0, target));
}
