import type { Route } from "../routes/table.js";
import { showPieces } from "../text/pieces.js";
import type { Death } from "./verdict.js";

type Field =
  "path" | "verb" | "owner" | "parameter" | "value" | "route" | "taker" | "folder" | "hint";

function showRoute({ verb, path, handler }: Route, linkVerb: string | undefined): string {
  const isPlain = verb === "ALL" || (verb === "GET" && (linkVerb ?? verb) === verb);
  return `${isPlain ? "" : `${verb} `}"${path}" (${handler.label})`;
}

function hintFor(death: Death): string {
  const { route, verb, note } = death;
  if (death.kind === "wrongVerb" && death.served.length > 1) {
    const verbs = death.served.map(({ verb: own, handler }) => `${own} (${handler.label})`);
    return ` It is served for ${verbs.join(", ").replace(/, (?!.*, )/, " and ")}.`;
  }
  return (
    (note ? ` ${note}` : "") + (route ? ` The nearest route is ${showRoute(route, verb)}.` : "")
  );
}

/** What a message about a dead link may name. What its kind lacks is empty. */
export function describeDeath(death: Death): Record<Field, string> {
  const { route, verb } = death;
  return {
    path: showPieces(death.path),
    verb: verb ?? "any verb",
    owner: "owner" in death ? death.owner : "",
    parameter: "parameter" in death ? death.parameter : "",
    value: "value" in death ? death.value : "",
    folder: "folder" in death ? death.folder : "",
    taker: "taker" in death ? showRoute(death.taker, verb) : "",
    route: route?.path ?? "",
    hint: hintFor(death),
  };
}
