import ts from "typescript";
import { append } from "../../collections/multimap.js";
import { testKind } from "../../disk/test-files.js";
import { Evaluator } from "../../interpreter/evaluator.js";
import { argumentsOf } from "../../interpreter/invocation.js";
import { type Call, type TracedPiece, optionsOf } from "../../interpreter/values.js";
import { codeOf, lastName, nameOf, parametersOf, unwrap, valueOf } from "../../syntax/nodes.js";
import { onlyReturned } from "../../syntax/returns.js";
import { bindingOf } from "../../syntax/scopes.js";
import { isBundle } from "../../syntax/script-trees.js";
import { walk } from "../../syntax/walk.js";
import { isClientName, isPathName, verbOfMethod } from "../../text/name-hints.js";
import { HOLE, textOf } from "../../text/pieces.js";
import type { Reading, Request } from "../request.js";
import { piecesOf, rewrittenIn, testAppsOf } from "./attempts.js";
import { argumentAt } from "./client.js";
import { HTTP_PACKAGES, LIBRARIES } from "./libraries.js";
import { assignedDefaults } from "./libraries/axios.js";
import { methodOfHook } from "./libraries/presumed.js";
import { URL_KEYS } from "./options.js";
import { Tracer, maySend, pathsIn } from "./senders.js";
import { readTestSetup } from "./test-setup.js";

/** A file without any of this is not parsed. */
const HINT =
  /fetch|axios|http|api|request|ajax|wretch|superagent|EventSource|\b(?:ky|got)[.("']|\.(?:get|post|put|patch|delete|inject)\b|[(,:]\s*["'`]\/\w|\buse\w+(?:<.*>)?\(\s*["'`]\w|(?<!require|import)\(["'`][\w-]+\/[\w$]/i;

/** A unit test sends nothing without a path of its own or a client of a real app. */
const UNIT_HINT = /[(,:]\s*["'`]\/\w|\}\/\w|supertest|\.inject\(/;
/** Nor does a server's own code, without a path outside its decorators or the name of a library. */
const SERVER_HINT =
  /(?:(?<!@\w+)\(|[,:=])\s*["'`](?:\/\w|https?:)|\}\/\w|\b(?:fetch|got|ky|\w*[hH]ttp(?:Service|Client)?|request)(?:[(<]|\.(?:get|post|put|patch|delete|request)\b)|axios|superagent|supertest|\.inject\(/;
/** These take paths as titles and values. */
const TEST_RUNNER = /^(expect|describe|it|to[A-Z]\w*|mock[A-Z]\w*)$/;

const DECLARING = LIBRARIES.filter((library) => "declaredBy" in library);

function urlProperty(node: ts.Expression): ts.Expression | undefined {
  const property = ts.isObjectLiteralExpression(node)
    ? node.properties.find((candidate) => URL_KEYS.includes(nameOf(candidate) ?? ""))
    : undefined;
  return property && valueOf(property);
}

/** The part of an argument that is the path: a config's `url`, a getter's result, or a request's URL. */
function pathNode(argument: ts.Node): ts.Node {
  const node = ts.isExpression(argument) ? unwrap(argument) : argument;
  let inner: ts.Node | undefined;
  if (ts.isObjectLiteralExpression(node)) inner = urlProperty(node);
  else if (
    ts.isArrowFunction(node) ||
    ts.isFunctionExpression(node) ||
    ts.isMethodDeclaration(node)
  ) {
    inner = onlyReturned(node);
  } else if (ts.isNewExpression(node) && lastName(node.expression)?.endsWith("Request")) {
    inner = node.arguments?.find(looksLikePath);
  }
  return inner ? pathNode(inner) : argument;
}

/** Whether an argument is written like a path, which makes a call of any name worth following. */
function looksLikePath(argument: ts.Expression): boolean {
  const node = unwrap(argument);
  if (ts.isObjectLiteralExpression(node)) return !!urlProperty(node);
  const name = lastName(node);
  if (name !== undefined) {
    if (ts.isIdentifier(node)) return isPathName(name);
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
  // `config.get("DATABASE_HOST")` names a setting.
  const isWord = !verbOfMethod(path) && !/^[A-Z\d_]+$/.test(path);
  return path.includes("/") || (!needsSlash && isWord);
}

/** Whether a word, such as `users`, is a path to what is called, and not a value that it puts in one. */
function takesPathAt(evaluator: Evaluator, call: Call, index: number): boolean {
  return optionsOf(evaluator.evaluate(call.expression, undefined)).every(({ value }) => {
    const parameter = value.kind === "function" ? parametersOf(value.node)[index] : undefined;
    return (
      !parameter ||
      isPathName(nameOf(parameter) ?? "url") ||
      !!urlProperty(call.arguments?.[index] ?? call)
    );
  });
}

/** A request that a library sends later, as RTK Query does for an endpoint. */
function readDeclared(evaluator: Evaluator, call: Call): Request | undefined {
  if (!ts.isCallExpression(call)) return undefined;
  for (const library of DECLARING) {
    const declared = library.declaredBy?.(evaluator, call);
    if (!declared) continue;
    const { written, relay } = declared;
    const tracer = new Tracer(pathsIn(evaluator, argumentAt(relay, 0)));
    const attempts = tracer.relayed({ evaluator, node: call, args: [] }, relay);
    if (attempts.length) return { call, path: pathNode(written), attempts };
  }
  return undefined;
}

function readRequest(evaluator: Evaluator, call: Call): Request | undefined {
  const callee = unwrap(call.expression);
  const name = lastName(callee) ?? "";
  const written = call.arguments?.slice(0, 3) ?? [];
  const [first] = written;
  if (TEST_RUNNER.test(name)) return undefined;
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
    /^(inject|useSWR\w*|url|got|wretch|getJSON|sendBeacon|EventSource)$/.test(name) ||
    !!methodOfHook(name) ||
    (ts.isPropertyAccessExpression(callee) && lastName(callee.expression) === "httpResource") ||
    // A hook that is not declared is one that Nuxt imports.
    (ts.isIdentifier(callee) && /^use[A-Z]/.test(name) && !bindingOf(callee));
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
    const tracer = new Tracer(paths);
    const attempts = tracer.through({ evaluator, node: call, args });
    // A client's URL is its first argument, or follows the verb; a later path is a body.
    if (attempts.some(({ url }) => tracer.isIn(url))) {
      return { call, path: pathNode(argument), attempts };
    }
  }
  return undefined;
}

function assignedBases(evaluator: Evaluator, file: ts.SourceFile): Reading["bases"] {
  const bases = new Map<string, (readonly TracedPiece[])[]>();
  evaluator.refuel();
  for (const { id, value } of assignedDefaults(evaluator, file, "baseURL")) {
    evaluator.refuel();
    for (const base of piecesOf(evaluator.evaluate(value, undefined), codeOf(value))) {
      append(bases, id, base.value);
    }
  }
  return bases;
}

function holdsNoCall(node: ts.Node): boolean {
  return (
    ts.isDecorator(node) ||
    ts.isImportDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node)
  );
}

function hintFor(fileName: string, text: string): RegExp {
  const kind = testKind(fileName, text);
  if (kind) return kind === "unit" ? UNIT_HINT : HINT;
  return text.includes("@nestjs/") ? SERVER_HINT : HINT;
}

type Texts = (fileName: string) => string | undefined;

function read(texts: Texts, fileName: string): Reading {
  const evaluator = new Evaluator(HTTP_PACKAGES, texts);
  const { grounds } = evaluator;
  const text = evaluator.textOf(fileName) ?? "";
  if (isBundle(text) || !hintFor(fileName, text).test(text)) {
    return {
      fileName,
      requests: [],
      setups: new Map(),
      bases: new Map(),
      rewritesUrls: new Set(),
      grounds,
    };
  }
  const file = evaluator.treeOf(fileName);
  const requests: Request[] = [];
  walk(file, (node) => {
    const request =
      maySend(node) && (readDeclared(evaluator, node) ?? readRequest(evaluator, node));
    if (request) requests.push(request);
    return !holdsNoCall(node);
  });
  const setups = new Map(
    [...testAppsOf(evaluator)].map(([node, apps]) => [
      node,
      readTestSetup(evaluator, node, apps, file),
    ]),
  );
  const bases = assignedBases(evaluator, file);
  const rewritesUrls = new Set(LIBRARIES.flatMap(rewrittenIn(evaluator)(file)));
  return { fileName, requests, setups, bases, rewritesUrls, grounds };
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
