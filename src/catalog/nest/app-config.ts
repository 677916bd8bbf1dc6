import ts from "typescript";
import { evaluate } from "../../program/evaluate.js";
import type { Project } from "../../program/project.js";
import { lastName } from "../../program/search.js";
import {
  ABSENT,
  type StaticValue,
  UNKNOWN,
  fieldOf,
  isAbsent,
  itemsOf,
  libraryName,
  stringOf,
} from "../../program/static-value.js";
import type { NestSettings } from "../../settings.js";

export interface Exclusion {
  readonly path: string;
  readonly verb: string;
}

/** How an app's routes are prefixed. It is plain data, so equal configs can share their routes. */
export interface AppConfig {
  /** Absent if it cannot be read. */
  readonly globalPrefix: string | undefined;
  readonly exclusions: readonly Exclusion[];
  readonly hasUnknownExclusions: boolean;
  readonly versioning: "off" | "uri" | "header" | "unknown";
  readonly versionPrefix: string;
  readonly defaultVersion: StaticValue;
}

/** The arguments of the one call of `method`. They are unknown if there are several, or it is conditional. */
function argumentsOf(
  project: Project,
  calls: readonly ts.CallExpression[],
  method: string,
): [StaticValue, StaticValue] | undefined {
  const [call, ...others] = calls.filter(({ expression }) => lastName(expression) === method);
  if (!call) return undefined;
  const scope = ts.findAncestor(
    call.parent,
    (node) =>
      ts.isFunctionLike(node) ||
      ts.isIfStatement(node) ||
      ts.isConditionalExpression(node) ||
      ts.isBinaryExpression(node) ||
      ts.isCaseClause(node),
  );
  if (others.length || (scope && !ts.isFunctionLike(scope))) return [UNKNOWN, UNKNOWN];
  return [evaluate(project, call.arguments[0]), evaluate(project, call.arguments[1])];
}

export function readExclusion(item: StaticValue): Exclusion | undefined {
  if (item.kind !== "object") {
    return stringOf(item) === undefined ? undefined : { path: stringOf(item) ?? "", verb: "ALL" };
  }
  const path = stringOf(fieldOf(item, "path"));
  const verb = libraryName(fieldOf(item, "method"), "@nestjs/common")?.replace(
    "RequestMethod.",
    "",
  );
  return path !== undefined && verb ? { path, verb } : undefined;
}

type Versioning = Pick<AppConfig, "versioning" | "versionPrefix" | "defaultVersion">;
const NO_VERSIONING: Versioning = { versioning: "off", versionPrefix: "", defaultVersion: ABSENT };

export function readVersioning(options: StaticValue | undefined): Versioning {
  if (!options) return NO_VERSIONING;
  const type = isAbsent(options)
    ? "VersioningType.URI"
    : libraryName(fieldOf(options, "type"), "@nestjs/common");
  const prefix = fieldOf(options, "prefix");
  const versioning = type === "VersioningType.URI" ? "uri" : "header";
  return {
    versioning: type && prefix.kind === "primitive" ? versioning : "unknown",
    versionPrefix: isAbsent(prefix) ? "v" : (stringOf(prefix) ?? ""),
    defaultVersion: fieldOf(options, "defaultVersion"),
  };
}

function versioningFrom(setting: NonNullable<NestSettings["versioning"]>): Versioning {
  if (!setting) return NO_VERSIONING;
  const { prefix = "v", defaultVersion } = setting;
  const items = [defaultVersion ?? []]
    .flat()
    .map((value): StaticValue => ({ kind: "primitive", value }));
  return {
    versioning: "uri",
    versionPrefix: prefix || "",
    defaultVersion: items.length ? { kind: "array", items } : ABSENT,
  };
}

/** Reads an app's prefix and versioning from its configuring calls. Settings win over them. */
export function readAppConfig(
  project: Project,
  calls: readonly ts.CallExpression[],
  settings: NestSettings = {},
): AppConfig {
  const [prefix, options = ABSENT] = argumentsOf(project, calls, "setGlobalPrefix") ?? [];
  const exclusions =
    settings.exclude?.map((path) => ({ path, verb: "ALL" })) ??
    itemsOf(fieldOf(options, "exclude")).map(readExclusion);
  return {
    globalPrefix: settings.globalPrefix ?? (prefix ? stringOf(prefix) : ""),
    exclusions: exclusions.filter((exclusion) => exclusion !== undefined),
    hasUnknownExclusions: exclusions.includes(undefined),
    ...(settings.versioning === undefined
      ? readVersioning(argumentsOf(project, calls, "enableVersioning")?.[0])
      : versioningFrom(settings.versioning)),
  };
}
