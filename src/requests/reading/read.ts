import ts from "typescript";
import { append } from "../../collections/multimap.js";
import { Evaluator } from "../../interpreter/evaluator.js";
import { argumentsOf } from "../../interpreter/invocation.js";
import { type TracedPiece, optionsOf } from "../../interpreter/values.js";
import { codeOf, lastName, nameOf, parametersOf, unwrap, valueOf } from "../../syntax/nodes.js";
import { bindingOf, writesToProperty } from "../../syntax/scopes.js";
import { walk } from "../../syntax/walk.js";
import { isClientName, isPathName, verbOfMethod } from "../../text/name-hints.js";
import { HOLE, textOf } from "../../text/pieces.js";
import type { Reading, Request } from "../request.js";
import { URL_KEYS, piecesOf, testAppsOf } from "./attempts.js";
import { Client } from "./client.js";
import { HTTP_PACKAGES } from "./libraries.js";
import { Tracer, pathsIn } from "./senders.js";
import { readTestSetup } from "./test-setup.js";

/** A file without any of this is not parsed. */
const HINT =
  /fetch|axios|http|api|request|\bky\b|\.(?:get|post|put|patch|delete|inject)\b|[(,:]\s*["'`]\/\w/i;

/** Built code is nobody's to mend, and its short names make it slow to follow. */
function isBundle(text: string): boolean {
  return (
    text.length > 2_000_000 || (text.length > 20_000 && text.length > text.split("\n").length * 500)
  );
}

function urlProperty(node: ts.Expression): ts.Expression | undefined {
  const property = ts.isObjectLiteralExpression(node)
    ? node.properties.find((candidate) => URL_KEYS.includes(nameOf(candidate) ?? ""))
    : undefined;
  return property && valueOf(property);
}

/** Whether an argument is written like a path, which makes a call of any name worth following. */
function looksLikePath(argument: ts.Expression): boolean {
  const node = unwrap(argument);
  if (ts.isObjectLiteralExpression(node)) return !!urlProperty(node);
  const name = lastName(node);
  if (name !== undefined) {
    return isPathName(name) || /\b(api|routes|endpoints|urls|paths)\./i.test(node.getText());
  }
  const isString =
    ts.isStringLiteralLike(node) ||
    ts.isTemplateExpression(node) ||
    ts.isBinaryExpression(node) ||
    ts.isConditionalExpression(node);
  return isString && node.getText().includes("/");
}

function isPath(pieces: readonly TracedPiece[], needsSlash: boolean): boolean {
  const path = textOf(pieces).replace(/[?#][^]*/, "");
  if (/\s/.test(path) || !path.replaceAll(HOLE, "")) return false;
  return path.includes("/") || (!needsSlash && !verbOfMethod(path));
}

/** Whether a word, such as `users`, is a path to what is called, and not a value that it puts in one. */
function takesPathAt(evaluator: Evaluator, call: ts.CallExpression, index: number): boolean {
  return optionsOf(evaluator.evaluate(call.expression, undefined)).every(({ value }) => {
    const parameter = value.kind === "function" ? parametersOf(value.node)[index] : undefined;
    return (
      !parameter ||
      isPathName(nameOf(parameter) ?? "url") ||
      !!urlProperty(call.arguments[index] ?? call)
    );
  });
}

function readRequest(evaluator: Evaluator, call: ts.CallExpression): Request | undefined {
  const callee = unwrap(call.expression);
  const name = lastName(callee) ?? "";
  const [first] = call.arguments;
  const binding =
    first && ts.isStringLiteralLike(first) && ts.isIdentifier(callee)
      ? bindingOf(callee)
      : undefined;
  // A client that is made in this file is cheap to tell, whatever its name.
  const isNamedSo =
    (!!binding && ts.isVariableDeclaration(binding)) ||
    ts.isElementAccessExpression(callee) ||
    !!verbOfMethod(name) ||
    isClientName(name) ||
    /^(inject|useSWR\w*)$/.test(name);
  const written = call.arguments.slice(0, 3);
  if (!isNamedSo && !written.some(looksLikePath)) return undefined;

  evaluator.refuel();
  const args = argumentsOf(evaluator, call, undefined);
  for (const [index, argument] of written.entries()) {
    if (!looksLikePath(argument) && (!isNamedSo || index > +!verbOfMethod(name))) continue;
    const arg = args[index];
    const paths = arg ? pathsIn(evaluator, arg()) : [];
    const holdsPath =
      paths.some((path) => isPath(path, true)) ||
      (paths.some((path) => isPath(path, false)) && takesPathAt(evaluator, call, index));
    if (!holdsPath) continue;
    const marks = new Set(paths.flat().flatMap(({ literal }) => literal ?? []));
    const holes = new Set(paths.flat().map(({ source }) => source));
    const attempts = new Tracer(evaluator, marks, holes).through(call, undefined, args);
    // A client's URL is its first argument, or follows the verb; a later path is a body.
    if (attempts.some(({ url }) => url.some(({ literal }) => literal && marks.has(literal)))) {
      return { call, path: urlProperty(unwrap(argument)) ?? argument, attempts };
    }
  }
  return undefined;
}

function assignedBases(evaluator: Evaluator, file: ts.SourceFile): Reading["bases"] {
  const bases = new Map<string, (readonly TracedPiece[])[]>();
  for (const { target, value } of writesToProperty(
    file,
    "baseURL",
    (owner) => lastName(owner) === "defaults",
  )) {
    evaluator.refuel();
    const client = evaluator.evaluate(target, undefined);
    if (!(client instanceof Client) || !value) continue;
    for (const base of piecesOf(evaluator.evaluate(value, undefined), codeOf(value))) {
      append(bases, client.state.id, base.value);
    }
  }
  return bases;
}

type Texts = (fileName: string) => string | undefined;

function read(texts: Texts, fileName: string): Reading {
  const evaluator = new Evaluator(HTTP_PACKAGES, texts);
  const { grounds } = evaluator;
  const text = evaluator.textOf(fileName) ?? "";
  if (isBundle(text) || !HINT.test(text)) {
    return { fileName, requests: [], setups: new Map(), bases: new Map(), grounds };
  }
  const file = evaluator.treeOf(fileName);
  const requests: Request[] = [];
  walk(file, (node) => {
    const request = ts.isCallExpression(node) && readRequest(evaluator, node);
    if (request) requests.push(request);
  });
  const setups = new Map(
    [...testAppsOf(evaluator)].map(([node, apps]) => [
      node,
      readTestSetup(evaluator, node, apps, file),
    ]),
  );
  return { fileName, requests, setups, bases: assignedBases(evaluator, file), grounds };
}

const readings = new Map<string, Reading>();

/** The HTTP calls of a file. It is read again only once it, or a file that it rests on, has changed. */
export function readingOf(texts: Texts, fileName: string): Reading {
  let reading = readings.get(fileName);
  if (!reading || [...reading.grounds].some(([name, text]) => texts(name) !== text)) {
    readings.set(fileName, (reading = read(texts, fileName)));
  }
  return reading;
}
