// Follows a path from a call, through the app's own wrappers, to the client that sends it.
import ts from "typescript";
import { cached } from "../../collections/cached.js";
import { mayRun } from "../../interpreter/conditions.js";
import type { Evaluator } from "../../interpreter/evaluator.js";
import { argumentsOf, enter } from "../../interpreter/invocation.js";
import {
  type Frame,
  type Lazy,
  type Single,
  type TracedPiece,
  type Unknown,
  type Value,
  optionsOf,
  placeOf,
} from "../../interpreter/values.js";
import { lastName, unwrap } from "../../syntax/nodes.js";
import { descendants, walk } from "../../syntax/walk.js";
import { isClientName, isLookalike, isPathName, verbOfMethod } from "../../text/name-hints.js";
import { textOf } from "../../text/pieces.js";
import type { Attempt } from "../request.js";
import { type Sender, URL_KEYS, attemptsOf, fieldIn } from "./attempts.js";
import { Client, TestApp } from "./client.js";

const MAX_WRAPPERS = 6;

const SWR = /^swr(\/immutable|\/mutation)?:(useSWR)?$|^swrv:$/;
const NUXT_FETCH = /^(#app|#imports|nuxt\/app)?:use(Lazy)?Fetch$/;

/** The texts that a value has as a path: itself, its `url`, or the first item of a key. */
export function pathsIn(evaluator: Evaluator, value: Value): (readonly TracedPiece[])[] {
  return optionsOf(value).flatMap(({ value: own }) => {
    let path: Value | undefined = own;
    if (own.kind === "object") path = fieldIn(evaluator, [own], URL_KEYS);
    if (own.kind === "list") path = own.items[0]?.();
    return (path ? optionsOf(path) : []).flatMap((option) =>
      option.value.kind === "text" ? [option.value.pieces] : [],
    );
  });
}

function mentions(root: ts.Node, names: ReadonlySet<string>): boolean {
  let isFound = false;
  walk(root, (node) => {
    isFound ||= ts.isIdentifier(node) && names.has(node.text);
    return !isFound && !ts.isFunctionLike(node);
  });
  return isFound;
}

/** The calls in a function that its arguments may flow into. */
const onwardCalls = cached((node: ts.FunctionLikeDeclaration): ts.CallExpression[] => {
  const names = new Set<string>();
  const add = (root: ts.Node): void => {
    for (const { text } of descendants(root, ts.isIdentifier)) names.add(text);
  };
  for (const { name } of node.parameters) add(name);
  const calls: ts.CallExpression[] = [];
  walk(node, (inner) => {
    if (ts.isCallExpression(inner)) calls.push(inner);
    else if (ts.isVariableDeclaration(inner)) {
      if (inner.initializer && mentions(inner.initializer, names)) add(inner.name);
    } else if (ts.isBinaryExpression(inner) && ts.isExpressionStatement(inner.parent)) {
      if (mentions(inner.right, names)) add(inner.left);
    }
  });
  return calls.filter((call) => call.arguments.slice(0, 3).some((arg) => mentions(arg, names)));
});

function nameOfReceiver(node: ts.Expression): string {
  const inner = unwrap(node);
  return lastName(ts.isCallExpression(inner) ? inner.expression : inner) ?? "";
}

/** A client that only its name gives away. */
function presumed(
  evaluator: Evaluator,
  call: ts.CallExpression,
  callee: Single,
): Sender | undefined {
  const expression = unwrap(call.expression);
  const name = lastName(expression) ?? "";
  const origin = callee.kind === "unknown" ? callee.origin : "";
  const receiver = ts.isPropertyAccessExpression(expression)
    ? nameOfReceiver(expression.expression)
    : "";
  const id = callee.kind === "unknown" ? callee.id : "node" in callee ? placeOf(callee.node) : "";
  // A path with a handler defines a route, as on a mock server.
  const hasHandler = call.arguments
    .slice(1)
    .some((argument) => evaluator.evaluate(argument, undefined).kind === "function");
  if (!id || hasHandler || isLookalike(`${receiver} ${origin}`)) return undefined;

  const sender = { library: "presumed", defaults: [] } as const;
  if (receiver && verbOfMethod(name)) {
    const owner =
      callee.kind === "unknown"
        ? id.slice(0, -name.length)
        : `${id.replace(/@.*/, "")}@${receiver}`;
    return isClientName(`${receiver} ${origin}`)
      ? { ...sender, id: owner, method: name }
      : undefined;
  }
  return /(fetch|request|api|http|axios)$/i.test(name) && isClientName(name) && !isLookalike(name)
    ? { ...sender, id, takesAnyVerb: !/(fetch|axios)$/i.test(name) }
    : undefined;
}

/** Traces one path, known by its literals and the sources of its values. */
export class Tracer {
  constructor(
    private readonly evaluator: Evaluator,
    private readonly marks: ReadonlySet<ts.Node | undefined>,
    private readonly holes: ReadonlySet<string | undefined>,
  ) {}

  /** The requests that `call` sends with the path. */
  through(
    call: ts.CallExpression,
    frame: Frame | undefined,
    args: readonly Lazy[],
    depth = 0,
  ): Attempt[] {
    return optionsOf(this.evaluator.evaluate(call.expression, frame)).flatMap(
      ({ value: callee }) => {
        const found =
          callee.kind === "unknown"
            ? this.#byLibrary(call, frame, callee, args, depth)
            : this.#into(callee, args, depth);
        if (found.length || callee instanceof Client) return found;
        const sender = presumed(this.evaluator, call, callee);
        // `socket.request("restart")` names an event.
        return (sender ? this.#send(sender, args, depth) : []).filter(
          ({ url }) => sender?.method ?? textOf(url).includes("/"),
        );
      },
    );
  }

  #send(sender: Sender, args: readonly Lazy[], depth: number): Attempt[] {
    const attempts = attemptsOf(this.evaluator, sender, args);
    if (!depth) return attempts;
    return attempts.flatMap((attempt) => {
      const wrapped = attempt.url.findIndex(({ literal }) => this.marks.has(literal));
      // In a query, a path is a value, such as a page to return to.
      const isPath = wrapped >= 0 && !/[?#]/.test(textOf(attempt.url.slice(0, wrapped)));
      // A function that is handed a base adds the path later.
      const isBase = attempt.url
        .slice(wrapped)
        .some(({ source, code = "" }) => source && isPathName(code) && !this.holes.has(source));
      return isPath && !isBase ? { ...attempt, wrapped } : [];
    });
  }

  #into(callee: Single, args: readonly Lazy[], depth: number): Attempt[] {
    if (callee instanceof Client) return this.#send(callee.state, args, depth);
    if (callee instanceof TestApp && callee.method === "inject") {
      return this.#send(
        { library: "inject", id: "inject", defaults: [], target: callee },
        args,
        depth,
      );
    }
    if (callee.kind !== "function" || depth >= MAX_WRAPPERS) return [];
    const frame = enter(callee, args);
    return onwardCalls(callee.node).flatMap((call) => {
      const passed = argumentsOf(this.evaluator, call, frame);
      const carriesPath = passed
        .slice(0, 3)
        .some((arg) =>
          pathsIn(this.evaluator, arg()).some((path) =>
            path.some(({ literal }) => this.marks.has(literal)),
          ),
        );
      return carriesPath && mayRun(this.evaluator, call, frame)
        ? this.through(call, frame, passed, depth + 1)
        : [];
    });
  }

  #byLibrary(
    call: ts.CallExpression,
    frame: Frame | undefined,
    { id }: Unknown,
    args: readonly Lazy[],
    depth: number,
  ): Attempt[] {
    if (NUXT_FETCH.test(id)) {
      return this.#send({ library: "ofetch", id: "ofetch", defaults: [] }, args, depth);
    }
    if (SWR.test(id)) {
      // A key is a path only if the fetcher sends it.
      const [key, fetcher] = [args.slice(0, 1), args[1]?.()];
      return (fetcher ? optionsOf(fetcher) : []).flatMap(({ value }) =>
        this.#into(value, key, depth + 1),
      );
    }
    const callee = unwrap(call.expression);
    if (!ts.isPropertyAccessExpression(callee) || callee.name.text !== "inject") return [];
    const target = this.evaluator.evaluate(callee.expression, frame);
    return this.#send({ library: "inject", id: "inject", defaults: [], target }, args, depth);
  }
}
