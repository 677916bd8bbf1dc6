import { versionOf } from "../../../disk/packages.js";
import { folderOf } from "../../../disk/paths.js";
import { resolveUrl, resolvedAgainst } from "../../../interpreter/strings.js";
import { ABSENT, type Value, stringOf } from "../../../interpreter/values.js";
import { type ClientCall, type Library, type Sending, newInstance } from "../client.js";
import { allOf, optionOf, usualForm } from "../options.js";

type Base = Pick<Sending, "base" | "join" | "fault">;

function inVersion1(prefixUrl: Value): Base {
  const refusesSlash =
    prefixUrl.kind !== "choice" && prefixUrl !== ABSENT && stringOf(prefixUrl) !== "";
  return {
    base: prefixUrl,
    fault: (url) =>
      refusesSlash && url.startsWith("/")
        ? "ky refuses a leading slash under prefixUrl"
        : undefined,
  };
}

/** A URL is put behind `prefix`, and then resolved against `baseUrl` as a link is against its page. */
function inVersion2(prefix: Value, baseUrl: Value): Base {
  if (baseUrl === ABSENT) return { base: prefix };
  if (prefix === ABSENT) return { base: baseUrl, join: resolvedAgainst };
  return { base: resolveUrl(prefix, baseUrl) };
}

function baseOf(call: ClientCall, options: Value): Base {
  const option = (key: string): Value => optionOf(call, options, key);
  const isWritten = (key: string): boolean =>
    allOf(call, options, key).some((own) => own !== ABSENT);
  const { fileName } = (call.makers?.at(-1) ?? call.node).getSourceFile();
  // With no version to go by, the options tell which one the code is written for.
  const [major = isWritten("prefixUrl") ? 1 : 2] = versionOf("ky", folderOf(fileName)) ?? [];
  if (major < 2) {
    const base = inVersion1(option("prefixUrl"));
    return isWritten("prefixUrl") ? base : { base: base.base ?? ABSENT };
  }
  return isWritten("prefixUrl")
    ? { base: option("prefixUrl"), fault: () => 'ky 2 refuses prefixUrl, which it calls "prefix"' }
    : inVersion2(option("prefix"), option("baseUrl"));
}

export const ky: Library = {
  name: "ky",
  label: "ky",
  clients: ["ky:", "ky-universal:"],
  types: ["ky:KyInstance"],
  sending(call) {
    const form = usualForm(call);
    if (!form) return undefined;
    const { url, verb, options } = form;
    return {
      url,
      verb,
      ...baseOf(call, options),
      headers: allOf(call, options, "headers"),
      hooks: ["init", "beforeRequest"].flatMap((name) => allOf(call, options, "hooks", name)),
    };
  },
  result(call) {
    if (call.method === "extend") return newInstance(call);
    return call.method === "create" ? newInstance(call, []) : undefined;
  },
};
