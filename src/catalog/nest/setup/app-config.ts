import type ts from "typescript";
import { evaluate } from "../../../program/evaluate.js";
import type { Project } from "../../../program/project.js";
import {
  ABSENT,
  type StaticValue,
  UNKNOWN,
  fieldOf,
  isAbsent,
  itemsOf,
  libraryName,
  stringOf,
} from "../../../program/static-value.js";
import type { NestSettings } from "../../../settings.js";
import { lastName } from "../../../syntax/nodes.js";
import { isInBranch } from "../../../syntax/returns.js";
import { guessPrefix } from "./prefix-guess.js";

/** A route that `setGlobalPrefix` leaves out. */
export interface ExcludedRoute {
  readonly path: string;
  readonly verb: string;
}

/** How an app's routes are prefixed. It is plain data, so equal configs can share their routes. */
export interface AppConfig {
  /** Absent if it cannot be read. */
  readonly globalPrefix: string | undefined;
  /** Whether the prefix is only the fallback for one that is known at run time. */
  readonly isPrefixGuessed: boolean;
  /** Whether it is known, and only set under a condition. Then the one other prefix is none. */
  readonly isPrefixOptional: boolean;
  readonly exclusions: readonly ExcludedRoute[];
  readonly hasUnknownExclusions: boolean;
  readonly versioning: "off" | "uri" | "header" | "unknown";
  readonly versionPrefix: string;
  readonly defaultVersion: StaticValue;
}

/** The first call of `method`, and whether it is the only one and is always made. */
function callOf(
  calls: readonly ts.CallExpression[],
  method: string,
): { call: ts.CallExpression; isOnly: boolean; isSure: boolean } | undefined {
  const [call, ...others] = calls.filter(({ expression }) => lastName(expression) === method);
  return call && { call, isOnly: !others.length, isSure: !others.length && !isInBranch(call) };
}

export function readExclusion(item: StaticValue): ExcludedRoute | undefined {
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

type Prefix = Omit<AppConfig, keyof Versioning>;

function readPrefix(project: Project, calls: readonly ts.CallExpression[]): Prefix {
  const { call, isOnly = true, isSure = true } = callOf(calls, "setGlobalPrefix") ?? {};
  const [prefix, options] = call?.arguments ?? [];
  const known = isSure ? (prefix ? stringOf(evaluate(project, prefix)) : "") : undefined;
  const guess = known === undefined && isOnly && prefix ? guessPrefix(project, prefix) : undefined;
  const exclude = fieldOf(isOnly ? evaluate(project, options) : UNKNOWN, "exclude");
  const exclusions = itemsOf(exclude).map(readExclusion);
  return {
    globalPrefix: known ?? guess,
    isPrefixGuessed: guess !== undefined,
    isPrefixOptional: guess !== undefined && guess === stringOf(evaluate(project, prefix)),
    exclusions: exclusions.filter((exclusion) => exclusion !== undefined),
    hasUnknownExclusions: exclusions.includes(undefined),
  };
}

/** A config with what settings give in place of what was read. */
export function withSettings(
  config: AppConfig,
  { globalPrefix, exclude, versioning }: NestSettings,
): AppConfig {
  return {
    ...config,
    ...(globalPrefix !== undefined && { globalPrefix, isPrefixGuessed: false }),
    ...(exclude && {
      exclusions: exclude.map((path) => ({ path, verb: "ALL" })),
      hasUnknownExclusions: false,
    }),
    ...(versioning !== undefined && versioningFrom(versioning)),
  };
}

/** Reads an app's prefix and versioning from its configuring calls. */
export function readAppConfig(project: Project, calls: readonly ts.CallExpression[]): AppConfig {
  const enabling = callOf(calls, "enableVersioning");
  const options = enabling?.isSure ? evaluate(project, enabling.call.arguments[0]) : UNKNOWN;
  return { ...readPrefix(project, calls), ...readVersioning(enabling && options) };
}
