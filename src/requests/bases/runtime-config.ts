// The defaults of Nuxt's `useRuntimeConfig().public`.
import ts from "typescript";
import { envDefaults } from "../../disk/env-files.js";
import { entriesIn, readText } from "../../disk/files.js";
import { kept } from "../../disk/freshness.js";
import { Evaluator } from "../../interpreter/evaluator.js";
import { memberOf } from "../../interpreter/members.js";
import { type TracedPiece, optionsOf } from "../../interpreter/values.js";
import { nameOf } from "../../syntax/nodes.js";
import { descendants } from "../../syntax/walk.js";
import { HOLE } from "../../text/pieces.js";
import { type SentUrl, withStart } from "../address.js";
import { HTTP_PACKAGES } from "../reading/libraries.js";

const PUBLIC_KEY = /\.public\.(\w+)$/;

function variable(name: string): TracedPiece {
  return { text: HOLE, code: name, source: `:process.env.${name}` };
}

const valuesOf = kept((folder: string, key: string): (readonly TracedPiece[])[] => {
  const fileName = entriesIn(folder)?.find(({ name }) =>
    /^nuxt\.config\.m?[jt]s$/.test(name),
  )?.path;
  if (!fileName) return [];
  // Nuxt lets NUXT_PUBLIC_API_BASE replace `apiBase`.
  const name = `NUXT_PUBLIC_${key.replace(/(?<=[a-z\d])(?=[A-Z])/g, "_").toUpperCase()}`;
  if (envDefaults(folder, name).length) return [[variable(name)]];
  const evaluator = new Evaluator(HTTP_PACKAGES, readText);
  return descendants(evaluator.treeOf(fileName), ts.isPropertyAssignment)
    .filter((property) => nameOf(property) === "runtimeConfig")
    .map(({ initializer }) =>
      memberOf(evaluator, evaluator.evaluate(initializer, undefined), "public"),
    )
    .flatMap((config) => optionsOf(memberOf(evaluator, config, key)))
    .flatMap(({ value }) => {
      const env =
        value.kind === "unknown" ? /^:process\.env\.(\w+)$/.exec(value.id)?.[1] : undefined;
      if (env) return [[variable(env)]];
      return value.kind === "text" && value.pieces.length ? [value.pieces] : [];
    });
});

/** A URL under each value that `nuxt.config` gives its base. Those may still hold variables. */
export function fromRuntimeConfig(url: SentUrl, folder: string): SentUrl[] {
  const [first] = url.pieces;
  const key = first?.text === HOLE ? PUBLIC_KEY.exec(first.source ?? "")?.[1] : undefined;
  return (key ? valuesOf(folder, key) : []).map((pieces) => withStart(url, HOLE.length, pieces));
}
