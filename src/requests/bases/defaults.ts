// What a base from the environment is unless a deployment says otherwise: `.env*` files, Nuxt's config and Angular's environments.
import ts from "typescript";
import { envDefaults } from "../../disk/env-files.js";
import { entriesIn, readText } from "../../disk/files.js";
import { kept } from "../../disk/freshness.js";
import { folderOf } from "../../disk/paths.js";
import { Evaluator } from "../../interpreter/evaluator.js";
import { memberOf } from "../../interpreter/members.js";
import { exportOf } from "../../interpreter/modules.js";
import { ORIGIN } from "../../interpreter/strings.js";
import { type TracedPiece, optionsOf } from "../../interpreter/values.js";
import { nameOf } from "../../syntax/nodes.js";
import { HOLE, slicePieces, textOf } from "../../text/pieces.js";
import { CREDENTIALS, type SentUrl, localPort, withStart } from "../address.js";
import { HTTP_PACKAGES } from "../reading/libraries.js";
import { fromRuntimeConfig } from "./runtime-config.js";

const VARIABLE = /^:(?:process\.env|import\.meta\.env)\.(\w+)$/;
const ENVIRONMENT = /\/environments?\/environment(\.[\w-]+)?\.[jt]s$/;

export function variableOf({ text, source = "" }: TracedPiece): string | undefined {
  return text === HOLE ? VARIABLE.exec(source)?.[1] : undefined;
}

/** Whether a URL is for this machine or the page's own origin. A deployed host may have any proxy before the server. */
function isLocal({ pieces }: SentUrl): boolean {
  const text = textOf(pieces);
  return /^\/(?!\/)/.test(text) || localPort(ORIGIN.exec(text)?.[0] ?? "") !== undefined;
}

function fromEnvFiles(url: SentUrl, folder: string): SentUrl[] {
  const path = slicePieces(url.pieces, 0, textOf(url.pieces).replace(/[?#][^]*/, "").length);
  const keys = path.flatMap((piece) => variableOf(piece) ?? []);
  const start = path.slice(0, path.findLastIndex(variableOf) + 1);
  return (keys[0] ? envDefaults(folder, keys[0]) : []).flatMap((values) => {
    const pieces = start.map((piece) => {
      const value = values[variableOf(piece) ?? ""];
      // A placeholder, a reference to another variable or a query is no base.
      return value && !/[\s<>${}?#]/.test(value) ? { text: value.replace(CREDENTIALS, "") } : piece;
    });
    return pieces.some(variableOf) ? [] : withStart(url, textOf(start).length, pieces);
  });
}

/** What a property of `environment` is in each file of a folder. */
const environmentValues = kept((folder: string, ...keys: string[]) =>
  (entriesIn(folder) ?? []).flatMap(({ path }) => {
    if (!ENVIRONMENT.test(path)) return [];
    const evaluator = new Evaluator(HTTP_PACKAGES, readText);
    const value = keys.reduce(
      (owner, key) => memberOf(evaluator, owner, key),
      exportOf(evaluator, path, "environment"),
    );
    return optionsOf(value).flatMap((option) =>
      option.value.kind === "text" ? [option.value.pieces] : [],
    );
  }),
);

/** Angular's build puts another file in place of the one that is imported. */
function fromEnvironments(url: SentUrl): SentUrl[] | undefined {
  const literal = url.pieces[0]?.literal;
  const fileName = literal?.getSourceFile().fileName ?? "";
  const property = ENVIRONMENT.test(fileName)
    ? ts.findAncestor(literal, ts.isPropertyAssignment)
    : undefined;
  if (!property) return undefined;
  const keys: string[] = [];
  for (let node: ts.Node = property; ts.isPropertyAssignment(node); node = node.parent.parent) {
    keys.unshift(nameOf(node) ?? "");
  }
  const values = environmentValues(folderOf(fileName), ...keys);
  const own = values.map(textOf).filter((text) => textOf(url.pieces).startsWith(text));
  if (!own.length) return undefined;
  const length = Math.max(...own.map((text) => text.length));
  const code = ["environment", ...keys].join(".");
  const local = values.map((pieces) => withStart(url, length, pieces)).filter(isLocal);
  return local.length
    ? local
    : [withStart(url, length, [{ text: HOLE, code, source: `:${code}` }])];
}

/** A URL under each default of its base; itself if it has none. `folder` is its front end's. */
export function withDefaultBases(url: SentUrl, folder: string | undefined): SentUrl[] {
  const inFolder = (at: string): SentUrl[] =>
    [url, ...fromRuntimeConfig(url, at)]
      .flatMap((each) => [...(each === url ? [] : [each]), ...fromEnvFiles(each, at)])
      .filter(isLocal);
  const found = fromEnvironments(url) ?? (folder ? inFolder(folder) : []);
  return found.length
    ? [...new Map(found.map((each) => [textOf(each.pieces), each])).values()]
    : [url];
}
