// What a development server hands on, and to where: Vite, Next, Nuxt, Angular, and webpack and its kin.
import ts from "typescript";
import { readText } from "../../disk/files.js";
import { kept } from "../../disk/freshness.js";
import { versionOf } from "../../disk/packages.js";
import { folderOf } from "../../disk/paths.js";
import { Evaluator } from "../../interpreter/evaluator.js";
import { ORIGIN, asText } from "../../interpreter/strings.js";
import { type TracedPiece, type Value, optionsOf, stringOf } from "../../interpreter/values.js";
import { codeOf, lastName, nameOf, valueOf } from "../../syntax/nodes.js";
import { onlyReturned } from "../../syntax/returns.js";
import { treeOf } from "../../syntax/script-trees.js";
import { descendants } from "../../syntax/walk.js";
import { slicePieces, textOf } from "../../text/pieces.js";
import { HTTP_PACKAGES } from "../reading/libraries.js";
import { variableOf } from "./defaults.js";
import type { Rebase } from "./rebase.js";

export interface ProxyRule {
  /** The start of the paths that it takes. Absent if that cannot be read. */
  readonly path: string | undefined;
  readonly isExact?: boolean;
  /** Whether it takes only what no other rule and no page does. */
  readonly isFallback?: boolean;
  readonly targets: readonly (readonly TracedPiece[])[];
  /** The first that fits is applied. Absent if one cannot be read. */
  readonly rewrites: readonly Rebase[] | undefined;
}

export const PROXY_CONFIG =
  /^(?:src\/|config\/)?(?:(?:vite|vue|next|nuxt|quasar|webpack|rsbuild|rspack|astro|craco)[\w.]*\.config[\w.]*|webpack\.dev|proxy[\w.-]*|setupProxy|vercel|\.umirc)\.(?:[cm]?[jt]s|json)$/;

/** The text that a pattern such as `^\/api` matches at the start of a path, if it is that plain. */
function plainStart(pattern: string): string | undefined {
  return /^\^?((?:\/[\w-]+)*\/?)\??$/.exec(pattern.replaceAll("\\/", "/"))?.[1];
}

/** The literal start of a rule's key, without a glob or a wildcard after it. */
function keyStart(key: string | undefined): string | undefined {
  const start = key?.replace(/\/?(\*+|\(?\.\*\)?|:\w+\*)\$?$/, "");
  return start === undefined ? undefined : plainStart(start);
}

class ConfigReader {
  readonly #evaluator = new Evaluator(HTTP_PACKAGES, readText);

  constructor(private readonly fileName: string) {}

  #value(node: ts.Expression | undefined): Value {
    this.#evaluator.refuel();
    return this.#evaluator.evaluate(node, undefined);
  }

  #strings(node: ts.Expression | undefined): (string | undefined)[] {
    const value = this.#value(node);
    return value.kind === "list" ? value.items.map((item) => stringOf(item())) : [stringOf(value)];
  }

  #texts(node: ts.Expression): TracedPiece[][] {
    return optionsOf(asText(this.#value(node), codeOf(node))).flatMap(({ value }) =>
      value.kind === "text" && value.pieces.length ? [[...value.pieces]] : [],
    );
  }

  #keyOf({ name }: ts.PropertyAssignment): string | undefined {
    return ts.isComputedPropertyName(name) ? this.#strings(name.expression)[0] : nameOf({ name });
  }

  /** `(path) => path.replace(/^\/api/, "")`, or `{ "^/api": "" }`. */
  #rewrites(node: ts.Expression): Rebase[] | undefined {
    const value = this.#value(node);
    const call = value.kind === "function" ? onlyReturned(value.node) : undefined;
    if (call && ts.isIdentifier(call)) return [];
    let pairs: (string | undefined)[][] = [[]];
    if (value.kind === "object") {
      pairs = value.node.properties.map((property) =>
        ts.isPropertyAssignment(property)
          ? [this.#keyOf(property), ...this.#strings(property.initializer)]
          : [],
      );
    } else if (
      call &&
      ts.isCallExpression(call) &&
      /^\w+\.replace$/.test(call.expression.getText())
    ) {
      const [sought, replacement] = call.arguments;
      const source =
        sought && ts.isRegularExpressionLiteral(sought)
          ? sought.text.replace(/^\/|\/\w*$/g, "")
          : undefined;
      pairs = [[source ?? this.#strings(sought)[0], ...this.#strings(replacement)]];
    }
    const rewrites = pairs.flatMap(([pattern, add]) => {
      const drop = pattern === undefined ? undefined : plainStart(pattern);
      return drop === undefined || add === undefined ? [] : { drop, add };
    });
    return rewrites.length === pairs.length ? rewrites : undefined;
  }

  /** The options of http-proxy, which all but Next pass on. */
  #withTarget(options: ts.ObjectLiteralExpression, target: ts.Expression): ProxyRule[] {
    const { parent } = options;
    const mount = ts.findAncestor(
      parent,
      (node): node is ts.CallExpression =>
        ts.isCallExpression(node) &&
        node.arguments.length > 1 &&
        !ts.isFunctionLike(node.arguments[1] ?? node),
    );
    const given = fieldNamed(options, "context", "pathFilter", "path");
    const keys = given
      ? this.#strings(given)
      : ts.isPropertyAssignment(parent)
        ? [this.#keyOf(parent)]
        : this.#strings(mount?.arguments[0]);
    // Vite has `rewrite`, and ignores the `pathRewrite` of the others.
    const isVite =
      !!ts.findAncestor(options, (node) =>
        /^(vite|server)$/.test(nameOf(node as ts.NamedDeclaration) ?? ""),
      ) && !this.fileName.includes("rsbuild");
    const rewrite = fieldNamed(
      options,
      isVite || this.fileName.includes("vite.") ? "rewrite" : "pathRewrite",
    );
    // Nitro takes the key off the path, and so does Express for the third major of http-proxy-middleware.
    const major = versionOf("http-proxy-middleware", folderOf(this.fileName))?.[0] ?? 0;
    const isStripped =
      ts.findAncestor(options, (node) => nameOf(node as ts.NamedDeclaration) === "devProxy") ??
      (!given && mount && lastName(mount.expression) === "use" && major > 2);
    const isOpen = options.properties.some(
      (property) =>
        (/^(router|bypass|configure|onProxyReq)$/.test(nameOf(property) ?? "") &&
          /\.(path|url)\s*=[^=]|router/.test(property.getText())) ||
        ts.isSpreadAssignment(property),
    );
    return keys.map(keyStart).map((path) => {
      const own = rewrite ? this.#rewrites(rewrite) : [];
      const stripped = own?.length === 0 ? [{ drop: path ?? "", add: "" }] : undefined;
      return {
        path,
        targets: this.#texts(target),
        rewrites: isOpen ? undefined : isStripped ? stripped : own,
      };
    });
  }

  /** Next's and Vercel's `source` and `destination`, and Nuxt's `"/api/**": { proxy }`. Both ends name the rest. */
  #withDestination(key: string | undefined, destination: ts.Expression): ProxyRule[] {
    const path = keyStart(key);
    const rest = /\/?(\*\*|:\w+\*|\$1)$/;
    const isExact = path === key;
    const texts = this.#texts(destination);
    // Any other pattern moves pages about.
    if (path === undefined || texts.some((pieces) => rest.test(textOf(pieces)) === isExact)) {
      return [];
    }
    const targets = texts.map((pieces) =>
      slicePieces(pieces, 0, textOf(pieces).replace(rest, "").length),
    );
    return [{ path, isExact, isFallback: !path, targets, rewrites: [{ drop: path, add: "" }] }];
  }

  #rulesOf(options: ts.ObjectLiteralExpression): ProxyRule[] {
    const { parent } = options;
    const isUnder = (pattern: RegExp): boolean =>
      !!ts.findAncestor(options, (node) => pattern.test(nameOf(node as ts.NamedDeclaration) ?? ""));
    const isProxy = /proxy[^/]*$/i.test(this.fileName) || isUnder(/proxy/i);
    const [target, destination, proxy] = ["target", "destination", "proxy"].map((key) =>
      fieldNamed(options, key),
    );
    if (target && isProxy) return this.#withTarget(options, target);
    if (destination && !isUnder(/^redirects$/) && !fieldNamed(options, "permanent")) {
      return this.#withDestination(this.#strings(fieldNamed(options, "source"))[0], destination);
    }
    if (proxy && ts.isPropertyAssignment(parent) && isUnder(/^routeRules$/)) {
      const to = ts.isObjectLiteralExpression(proxy) ? fieldNamed(proxy, "to") : proxy;
      return to ? this.#withDestination(this.#keyOf(parent), to) : [];
    }
    // `"/api": "http://localhost:3000"`, or one target for all that the front end does not have.
    return options.properties.filter(ts.isPropertyAssignment).flatMap((property) => {
      const key = this.#keyOf(property);
      const isFallback = key === "proxy";
      const targets =
        isFallback || (isProxy && key?.startsWith("/")) ? this.#texts(property.initializer) : [];
      const hasHost =
        targets.length > 0 &&
        targets.every(
          (pieces) => ORIGIN.test(textOf(pieces)) || variableOf(pieces[0] ?? { text: "" }),
        );
      return hasHost
        ? { path: isFallback ? "" : keyStart(key), isFallback, targets, rewrites: [] }
        : [];
    });
  }

  rules(): ProxyRule[] {
    const text = readText(this.fileName) ?? "";
    const file = this.fileName.endsWith(".json")
      ? treeOf(`${this.fileName}.ts`, `(${text})`)
      : treeOf(this.fileName, text);
    const rules = descendants(file, ts.isObjectLiteralExpression).map((options) =>
      this.#rulesOf(options),
    );
    return rules.flat();
  }
}

function fieldNamed(
  { properties }: ts.ObjectLiteralExpression,
  ...keys: string[]
): ts.Expression | undefined {
  const property = properties.find((candidate) => keys.includes(nameOf(candidate) ?? ""));
  return property && valueOf(property);
}

export const proxyRulesIn = kept((fileName: string): readonly ProxyRule[] =>
  new ConfigReader(fileName).rules(),
);
