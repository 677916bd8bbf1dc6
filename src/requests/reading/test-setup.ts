// A test's app never runs the bootstrap, so it has only the prefix and versioning that the test gives it.
import ts from "typescript";
import { cached } from "../../collections/cached.js";
import { folderOf, relativePath, sharedFolder } from "../../disk/paths.js";
import { looksLikeTest } from "../../disk/test-files.js";
import type { Evaluator } from "../../interpreter/evaluator.js";
import { argumentsOf, enter } from "../../interpreter/invocation.js";
import { memberOf } from "../../interpreter/members.js";
import {
  ABSENT,
  type Frame,
  type Lazy,
  type Value,
  optionsOf,
  stringOf,
} from "../../interpreter/values.js";
import { frameOf } from "../../interpreter/variables.js";
import type { NestSettings } from "../../settings.js";
import { lastName, nameOf, valueOf } from "../../syntax/nodes.js";
import { descendants } from "../../syntax/walk.js";
import type { TestSetup } from "../request.js";
import { TestApp } from "./test-app.js";

const CONFIGURES = /\b(setGlobalPrefix|enableVersioning)\b/;
/** What is handed an app, and is known to leave its routes where they are. */
const HARMLESS = /^(@nestjs\/|class-validator:|vitest:|@jest\/|:(expect|console)\b)/;
const MAX_HELPERS = 4;

const callsIn = cached((root: ts.Node) => descendants(root, ts.isCallExpression));

interface Findings {
  /** The arguments of the calls that configure the app. */
  readonly calls: Map<ts.CallExpression, readonly Lazy[]>;
  /** Such calls on something that may or may not be the app. */
  readonly doubtful: Set<ts.CallExpression>;
  isOpen: boolean;
  addsRoutes: boolean;
}

function search(evaluator: Evaluator, app: TestApp, roots: readonly ts.Node[]): Findings {
  const found: Findings = {
    calls: new Map(),
    doubtful: new Set(),
    isOpen: false,
    addsRoutes: false,
  };
  const creatorOf = (node: ts.Node): ts.Node | undefined =>
    ts.findAncestor(node, ts.isFunctionLike);
  // Of the apps that one variable holds in turn, a function means the one that it creates.
  const isApp = (value: Value, place: ts.Node): boolean => {
    const all = optionsOf(value).flatMap(({ value: own }) =>
      own instanceof TestApp ? own.node : [],
    );
    const local = all.filter((node) => creatorOf(node) === creatorOf(place));
    return (local.length ? local : all).includes(app.node);
  };

  function visit(root: ts.Node, frame: Frame | undefined, depth: number): void {
    for (const call of callsIn(root)) {
      evaluator.refuel();
      const name = lastName(call.expression) ?? "";
      const callee = (): Value => evaluator.evaluate(call.expression, frame);
      if (CONFIGURES.test(name)) {
        if (callee().kind === "unknown") found.doubtful.add(call);
        else if (isApp(callee(), call) && !found.calls.has(call)) {
          found.calls.set(call, argumentsOf(evaluator, call, frame));
        }
      } else if (
        /^(use|get|post|all|route|register)$/.test(name) &&
        /^(["'`]\/|\{[^]*\b(url|prefix)\b)/.test(
          call.arguments[name === "register" ? 1 : 0]?.getText() ?? "",
        )
      ) {
        found.addsRoutes ||= isApp(callee(), call);
      } else if (
        call.arguments.some(
          (argument) =>
            /app|nest/i.test(lastName(argument) ?? "") &&
            isApp(evaluator.evaluate(argument, frame), call),
        )
      ) {
        for (const { value } of optionsOf(callee())) {
          if (value.kind === "function" && depth < MAX_HELPERS) {
            visit(value.node, enter(value, argumentsOf(evaluator, call, frame)), depth + 1);
          } else if (value.kind === "unknown") found.isOpen ||= !HARMLESS.test(value.id);
        }
      }
    }
  }

  const creator = creatorOf(app.node);
  if (creator && app.frame) visit(creator, app.frame, 0);
  for (const root of roots) visit(root, undefined, 0);
  return found;
}

function stringsOf(value: Value): (string | undefined)[] {
  if (value.kind === "absent") return [];
  return value.kind === "list" ? value.items.map((item) => stringOf(item())) : [stringOf(value)];
}

function isDefined<Item>(item: Item | undefined): item is Item {
  return item !== undefined;
}

function prefixing(
  evaluator: Evaluator,
  [prefix, options]: readonly Lazy[],
): NestSettings[] | undefined {
  const globalPrefix = prefix ? stringOf(prefix()) : "";
  const listed = memberOf(evaluator, options?.() ?? ABSENT, "exclude");
  if (globalPrefix === undefined || (listed.kind !== "list" && listed.kind !== "absent")) {
    return undefined;
  }
  const items = listed.kind === "list" ? listed.items.map((item) => item()) : [];
  const exclude = items.map((item) =>
    stringOf(item.kind === "object" ? memberOf(evaluator, item, "path") : item),
  );
  if (!exclude.every(isDefined)) return undefined;
  // A path that is excluded for one verb keeps its prefix for the others.
  const forAllVerbs = exclude.filter((_, index) => items[index]?.kind === "text");
  return (forAllVerbs.length < exclude.length ? [exclude, forAllVerbs] : [exclude]).map(
    (paths) => ({
      globalPrefix,
      exclude: paths,
    }),
  );
}

function versioning(
  evaluator: Evaluator,
  args: readonly Lazy[] | undefined,
): NestSettings["versioning"] {
  if (!args) return false;
  const field = (name: string): Value => memberOf(evaluator, args[0]?.() ?? ABSENT, name);
  const type = field("type");
  const typeName =
    type.kind === "unknown" ? /VersioningType\.(\w+)$/.exec(type.id)?.[1] : undefined;
  if (args.length && typeName !== "URI") return typeName ? false : undefined;
  const prefix = field("prefix") === ABSENT ? "v" : stringOf(field("prefix"));
  const defaultVersion = stringsOf(field("defaultVersion"));
  return prefix !== undefined && defaultVersion.every(isDefined)
    ? { prefix, defaultVersion }
    : undefined;
}

function variantsOf(
  evaluator: Evaluator,
  { calls, doubtful, isOpen }: Findings,
): NestSettings[] | undefined {
  const named = (name: string): ts.CallExpression[] =>
    [...calls.keys()].filter(({ expression }) => lastName(expression) === name);
  const [prefixes, versions] = [named("setGlobalPrefix"), named("enableVersioning")];
  const isConditional = (call: ts.Node): boolean =>
    !ts.isExpressionStatement(call.parent) ||
    !!ts.findAncestor(call, (node) => (ts.isFunctionLike(node) ? "quit" : ts.isIfStatement(node)));
  if (
    isOpen ||
    prefixes.length > 1 ||
    versions.length > 1 ||
    [...doubtful].some((call) => !calls.has(call)) ||
    [...calls.keys()].some(isConditional)
  ) {
    return undefined;
  }
  const version = versioning(evaluator, versions[0] && calls.get(versions[0]));
  if (version === undefined) return undefined;
  return prefixing(evaluator, (prefixes[0] && calls.get(prefixes[0])) ?? [])?.map((variant) => ({
    ...variant,
    versioning: version,
  }));
}

/** The names in the `imports` and `controllers` of a file's testing modules, and the roots of its apps. */
function partsIn(file: ts.SourceFile): ts.Identifier[] {
  return callsIn(file).flatMap(({ expression, arguments: [first] }) => {
    if (!first || !/(createTestingModule|NestFactory\.create)$/.test(expression.getText())) {
      return [];
    }
    const lists = ts.isObjectLiteralExpression(first)
      ? first.properties.flatMap((property) =>
          /^(imports|controllers)$/.test(nameOf(property) ?? "") ? (valueOf(property) ?? []) : [],
        )
      : [first];
    return lists
      .flatMap((list) => descendants(list, ts.isIdentifier))
      .filter(({ text }) => /(Module|Controller)$/.test(text));
  });
}

/** The set-up of the app that `creation` makes. `apps` are the runs of that call, each with its arguments. */
export function readTestSetup(
  evaluator: Evaluator,
  creation: ts.CallExpression,
  apps: readonly TestApp[],
  test: ts.SourceFile,
): TestSetup {
  const files = [...new Set([test, creation.getSourceFile()])];
  const parts = files.flatMap(partsIn);
  const configuring = [...evaluator.grounds].flatMap(([fileName, text = ""]) =>
    CONFIGURES.test(text) ? evaluator.treeOf(fileName) : [],
  );
  const creator = ts.findAncestor(creation, ts.isFunctionLike);
  const runs = new Map(apps.map((app) => [creator && frameOf(creator, app.frame), app]));
  const found = [...runs.values()].map((app) =>
    search(evaluator, app, [...new Set([...files, ...configuring])]),
  );
  const variants = found.map((run) => variantsOf(evaluator, run));

  // Only what lies below the folder that a file shares with the test says that it is a fixture.
  const ownPart = (fileName: string): string =>
    relativePath(folderOf(sharedFolder(fileName, test.fileName)), fileName);
  const hasFixture = parts.some((part) => {
    evaluator.refuel();
    const value = evaluator.evaluate(part, undefined);
    if (value.kind !== "class") return false;
    const { fileName, text } = value.node.getSourceFile();
    return /@Controller\(|\bcontrollers\s*:/.test(text) && looksLikeTest(ownPart(fileName));
  });
  return {
    variants: variants.every(isDefined)
      ? [...new Map(variants.flat().map((variant) => [JSON.stringify(variant), variant])).values()]
      : undefined,
    hasOwnRoutes:
      found.some(({ addsRoutes }) => addsRoutes) ||
      hasFixture ||
      files.some(({ text }) => /@Controller\(|\bRouterModule\.register\(/.test(text)),
    modules: parts.map(({ text }) => text),
  };
}
