// What hides an app's routes, each at the call or decorator that does.
import ts from "typescript";
import { append } from "../../collections/multimap.js";
import { installedPackage } from "../../disk/packages.js";
import { folderOf } from "../../disk/paths.js";
import { className } from "../../program/classes.js";
import type { NestSettings } from "../../settings.js";
import { codeOf, decoratorsOf, lastName } from "../../syntax/nodes.js";
import { HOLE } from "../../text/pieces.js";
import type { Unreadable } from "../model.js";
import { type NestController, hasUnknownVersion } from "./controllers/controllers.js";
import { missingModules } from "./modules/imported-routes.js";
import type { Mounts } from "./modules/mounts.js";
import { packageCode } from "./modules/package-routes.js";
import type { AppConfig } from "./setup/app-config.js";
import type { Bootstrap } from "./setup/bootstrap.js";
import type { Handover } from "./setup/handovers.js";

const MAX_QUOTE_LENGTH = 60;

/** Source code for a message: on one line, and cut short. */
export function quote(node: ts.Node): string {
  const text = codeOf(node);
  return `\`${text.length > MAX_QUOTE_LENGTH ? `${text.slice(0, MAX_QUOTE_LENGTH)}…` : text}\``;
}

/** The handovers to a package whose installed code sets a prefix or versioning. */
export function configuringHandovers({ handovers }: Bootstrap, settings: NestSettings): Handover[] {
  return (settings.globalPrefix === undefined ? handovers : []).filter(
    ({ node, package: name }) => {
      const folder = name && installedPackage(name, folderOf(node.getSourceFile().fileName));
      return !!folder && packageCode(folder)?.configuresApp;
    },
  );
}

export function unreadableSetup(
  bootstrap: Bootstrap,
  config: AppConfig,
  settings: NestSettings,
  { graph, modulePaths }: Mounts,
): Unreadable[] {
  const at = (method: string, what: string, setting: string): Unreadable[] =>
    bootstrap.configuration
      .filter(({ expression }) => lastName(expression) === method)
      .slice(0, 1)
      .map((node) => ({ node, what, setting }));
  const found: Unreadable[] = [];
  const { globalPrefix, isPrefixGuessed, versioning, defaultVersion } = config;
  if (globalPrefix === undefined || isPrefixGuessed) {
    const guess = isPrefixGuessed ? `, which is taken to be "${globalPrefix ?? ""}"` : "";
    found.push(...at("setGlobalPrefix", `the global prefix${guess}`, "nest.globalPrefix"));
  }
  if (config.hasUnknownExclusions) {
    found.push(...at("setGlobalPrefix", "the routes that have no global prefix", "nest.exclude"));
  }
  if (versioning === "unknown" || (versioning === "uri" && hasUnknownVersion(defaultVersion))) {
    found.push(...at("enableVersioning", "the versioning options", "nest.versioning"));
  }
  for (const { node } of configuringHandovers(bootstrap, settings)) {
    const what = `the prefix or versioning that ${quote(node.expression)} sets`;
    found.push({ node, what, setting: "nest.globalPrefix" });
  }

  const [first] = [...graph.possible.keys(), ...[...modulePaths.keys()].map(({ node }) => node)];
  const isUnknown = !bootstrap.configuration.length && settings.globalPrefix === undefined;
  if (!bootstrap.file && first && isUnknown) {
    found.push({
      node: decoratorsOf(first)[0] ?? first,
      what: "the global prefix, as no file of this project calls NestFactory.create",
      setting: "nest.globalPrefix",
    });
  }
  return found;
}

export function unreadableModules(mounts: Mounts, { modulePaths }: NestSettings): Unreadable[] {
  const { graph, router } = mounts;
  const isGiven = (module: ts.ClassLikeDeclaration | string): boolean =>
    typeof module === "string" || Object.hasOwn(modulePaths ?? {}, className(module) ?? "");
  const tables = new Set([
    ...(modulePaths ? [] : router.openTables),
    ...[...router.paths].flatMap(([module, { path, table }]) =>
      path === undefined && !isGiven(module) ? table : [],
    ),
  ]);
  return [
    ...[...tables].map((node) => ({
      node,
      what: "the paths that RouterModule gives to modules",
      setting: "nest.modulePaths",
    })),
    ...missingModules(mounts).map((node) => ({
      node,
      what: `${quote(node)}, whose source is not found`,
      setting: undefined,
    })),
    ...graph.lists
      .flatMap(({ gaps }) => gaps.filter(({ kind }) => kind === "computed"))
      .map(({ node }) => ({
        node,
        what: `the modules or controllers in ${quote(node)}`,
        setting: undefined,
      })),
  ];
}

function lacksPath({ paths }: NestController): boolean {
  return paths.some((path = HOLE) => path.includes(HOLE));
}

/** The controllers whose paths cannot be read. Those of one home-made decorator have one cause, and come as one. */
export function unreadablePaths(controllers: readonly NestController[]): Unreadable[] {
  const byCause = new Map<string | NestController, NestController[]>();
  for (const controller of controllers.filter(lacksPath)) {
    const { expression } = controller.decorator;
    const name = lastName(ts.isCallExpression(expression) ? expression.expression : expression);
    append(byCause, name && name !== "Controller" ? name : controller, controller);
  }
  return [...byCause].flatMap(([cause, hidden]) =>
    hidden.slice(0, 1).map(({ decorator, className: name }) => {
      const whose =
        hidden.length > 1 ? `paths of ${String(hidden.length)} controllers` : `path of "${name}"`;
      const how = typeof cause === "string" ? `, which \`@${cause}\` works out` : "";
      return { node: decorator, what: `the ${whose}${how}`, setting: undefined };
    }),
  );
}

/** `unspelt` are the actions that have a route for which no spelling is known. */
export function unreadableIn(
  controller: NestController,
  { versioning }: AppConfig,
  unspelt: ReadonlySet<unknown>,
): Unreadable[] {
  const { className: name, actions, decorator, hiddenActions } = controller;
  const found: [ts.Node, string][] = [];
  const lacksVersion = ({ version }: Pick<NestController, "version">): boolean =>
    versioning === "uri" && hasUnknownVersion(version);
  if (!lacksPath(controller) && lacksVersion(controller)) {
    found.push([decorator, `the version of "${name}"`]);
  }
  if (hiddenActions) {
    found.push([hiddenActions, `the routes that "${name}" has from ${quote(hiddenActions)}`]);
  }
  for (const action of actions) {
    const { decorator: node, label } = action;
    if (action.paths.includes(undefined)) found.push([node, `the route of "${label}"`]);
    else if (lacksVersion(action)) found.push([node, `the version of "${label}"`]);
    else if (unspelt.has(action)) found.push([node, `the syntax of the route of "${label}"`]);
  }
  return found.map(([node, what]) => ({ node, what, setting: undefined }));
}
