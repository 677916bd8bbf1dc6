// A controller's `host` filter. The lint rules plan with this too, so it imports nothing from Nest.
import { fail } from "../url-error.js";
import { matchesPattern } from "./patterns.js";

export type HostFilter = string | RegExp | readonly (string | RegExp)[];

/** A filter that is valid in both of Nest's syntaxes means the same in both. */
function admits(filter: HostFilter, host: string): boolean {
  return [filter]
    .flat()
    .some((pattern) => matchesPattern(pattern, host, false) || matchesPattern(pattern, host, true));
}

/** Whether `rival` lets in every request that `own` does. */
export function coversHosts(rival: HostFilter | undefined, own: HostFilter | undefined): boolean {
  if (!rival || !own) return !rival;
  const same = [rival].flat().map(String);
  // A parameter such as `:tenant` stands in for any value of it.
  return [own]
    .flat()
    .every(
      (host) => same.includes(String(host)) || (typeof host === "string" && admits(rival, host)),
    );
}

/** The origin at which a filter lets requests in: `origin` itself, else with the filter's literal host. */
export function originFor(label: string, filter: HostFilter, origin: string): string {
  const { hostname, host } = new URL(origin);
  if (admits(filter, hostname) || admits(filter, host)) return origin;
  const hosts = [filter].flat();
  const literal =
    hosts.find((item): item is string => typeof item === "string" && /^[\w.-]+$/.test(item)) ??
    fail(
      "UNREACHABLE",
      label,
      `is served only at ${hosts.join(", ")}, which the origin ${origin} does not match. Put that host before url.action(...).`,
    );
  return origin.replace(/(?<=\/\/(?:[^/]*@)?)(?:\[.*?\]|[^/:@]+)(?=(?::\d*)?(?:\/|$))/, literal);
}
