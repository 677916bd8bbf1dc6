// What comes from outside the user's code: globals, and the exports of packages.
import ts from "typescript";
import type { Evaluator } from "./evaluator.js";
import { Computed, currentValue } from "./fields.js";
import { resultOf } from "./invocation.js";
import { asText, joinPaths } from "./strings.js";
import {
  ABSENT,
  type Frame,
  type Lazy,
  type Single,
  type Unknown,
  type Value,
  each,
  placeOf,
  unknown,
  unknownAt,
} from "./values.js";

/** What the interpreter's user knows of packages. An id is `package:export`; a global has no package, and a default export no name. */
export interface Packages {
  /** Whether a package is known by name, so that its files need not be looked for. */
  isKnown(name: string): boolean;
  valueOf(id: string): Single | undefined;
  /** What a name that is not declared stands for, where a framework imports it by itself. */
  autoImport?(evaluator: Evaluator, name: ts.Identifier): Value | undefined;
  /** Whether a type of this name is worth a look-up, which may take a file. */
  mattersAsType(name: string): boolean;
  /** An instance of a package's type. `id` tells it from others. */
  instanceOf(type: Unknown, id: string): Value | undefined;
  /** What a call gives, where that shows without following it. */
  resultOf(
    evaluator: Evaluator,
    call: ts.CallExpression,
    frame: Frame | undefined,
  ): Value | undefined;
}

function byId({ packages }: Evaluator, id: string, origin: string): Single {
  return packages.valueOf(id) ?? unknown(id, origin);
}

export function globalValue(evaluator: Evaluator, node: ts.Identifier): Value {
  const name = node.text;
  if (name === "undefined") return ABSENT;
  const id = /^(window|globalThis|self|global)$/.test(name) ? ":" : `:${name}`;
  return evaluator.packages.autoImport?.(evaluator, node) ?? byId(evaluator, id, "");
}

export function packageExport(evaluator: Evaluator, name: string, exported: string): Single {
  return byId(
    evaluator,
    `${name}:${exported === "*" || exported === "default" ? "" : exported}`,
    name,
  );
}

export function unknownMember(evaluator: Evaluator, { id, origin }: Unknown, name: string): Single {
  return id ? byId(evaluator, id.endsWith(":") ? id + name : `${id}.${name}`, origin) : unknown("");
}

/** An instance of a class or type that is known only by its name. `id` tells it from others. */
export function instanceOf({ packages }: Evaluator, type: Value, id: string): Value | undefined {
  if (type.kind === "class") return { ...type, kind: "instance" };
  return type.kind === "unknown" ? packages.instanceOf(type, id) : undefined;
}

const GIVES_ARGUMENT =
  /^(react:useCallback|:(Object\.freeze|String|encodeURI|Promise\.resolve)|vue:(markRaw|readonly))$/;

const JOINS_PATHS = /^(url-join:|ufo:joinURL|(node:)?path:(posix\.)?join)$/;

export function callLibrary(
  evaluator: Evaluator,
  { id, origin }: Unknown,
  call: ts.CallExpression,
  args: readonly Lazy[],
): Value {
  const first = (): Value => args[0]?.() ?? ABSENT;
  if (GIVES_ARGUMENT.test(id)) return first();
  if (/^(vue|@angular\/core)?:computed$/.test(id)) {
    return new Computed(call, () => currentValue(evaluator, first()));
  }
  if (/^(vue)?:(unref|toValue)$/.test(id)) return currentValue(evaluator, first());
  if (JOINS_PATHS.test(id)) return joinPaths(args.map((arg) => asText(arg(), "…")));
  if (id === "@angular/core:inject") {
    return instanceOf(evaluator, first(), placeOf(call)) ?? unknownAt(call);
  }
  if (id === "react:useMemo") {
    return each(first(), (make) =>
      make.kind === "function" ? resultOf(evaluator, make, []) : unknownAt(call),
    );
  }
  // `config.get("API_URL")` is the same value wherever it is written.
  const keys = call.arguments.filter(ts.isStringLiteralLike).map((key) => key.text);
  return id && keys.length === call.arguments.length
    ? unknown(`${id}(${keys.join()})`, origin)
    : unknownAt(call, origin);
}
