// Follows a path from a call, through the app's own wrappers, to the client that sends it.
import ts from "typescript";
import { cached } from "../../collections/cached.js";
import { mayRun } from "../../interpreter/conditions.js";
import type { Evaluator } from "../../interpreter/evaluator.js";
import { currentValue } from "../../interpreter/fields.js";
import { argumentsOf, enter } from "../../interpreter/invocation.js";
import {
  type Call,
  type Single,
  type TracedPiece,
  type Unknown,
  type Value,
  optionsOf,
} from "../../interpreter/values.js";
import { lastName, unwrap } from "../../syntax/nodes.js";
import { descendants, walk } from "../../syntax/walk.js";
import { isPathName } from "../../text/name-hints.js";
import { textOf } from "../../text/pieces.js";
import type { Attempt } from "../request.js";
import { attemptsOf } from "./attempts.js";
import { Client, type ClientState, type Invocation, type Relay } from "./client.js";
import { inject } from "./libraries/inject.js";
import { presumedClient } from "./libraries/presumed.js";
import { URL_KEYS, fieldIn, isConfig } from "./options.js";
import { RELAYS } from "./relays.js";
import { TestApp } from "./test-app.js";

const MAX_WRAPPERS = 6;

/** The texts that a value has as a path: itself, what it gives as a getter, its `url`, or the first item of a key. */
export function pathsIn(evaluator: Evaluator, value: Value): (readonly TracedPiece[])[] {
  return optionsOf(currentValue(evaluator, value)).flatMap(({ value: own }) => {
    let path: Value | undefined = own;
    if (isConfig(own)) path = fieldIn(evaluator, [own], URL_KEYS);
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
    // A getter such as `() => url` stands for what it gives.
    const isGetter = ts.isArrowFunction(node) && !node.parameters.length && !ts.isBlock(node.body);
    return !isFound && (isGetter || !ts.isFunctionLike(node));
  });
  return isFound;
}

/** Whether a node is a call, or the one `new` that sends a request. */
export function maySend(node: ts.Node): node is Call {
  return (
    ts.isCallExpression(node) ||
    (ts.isNewExpression(node) && lastName(node.expression) === "EventSource")
  );
}

/** The calls in a function that its arguments may flow into. */
const onwardCalls = cached((node: ts.FunctionLikeDeclaration): Call[] => {
  const names = new Set<string>();
  const add = (root: ts.Node): void => {
    for (const { text } of descendants(root, ts.isIdentifier)) names.add(text);
  };
  for (const { name } of node.parameters) add(name);
  const calls: Call[] = [];
  walk(node, (inner) => {
    if (maySend(inner)) calls.push(inner);
    else if (ts.isVariableDeclaration(inner)) {
      if (inner.initializer && mentions(inner.initializer, names)) add(inner.name);
    } else if (ts.isBinaryExpression(inner) && ts.isExpressionStatement(inner.parent)) {
      if (mentions(inner.right, names)) add(inner.left);
    }
  });
  return calls.filter((call) => call.arguments?.slice(0, 3).some((arg) => mentions(arg, names)));
});

/** Traces one path, known by its literals and the sources of its values. */
export class Tracer {
  readonly #marks: ReadonlySet<ts.Node | undefined>;
  readonly #holes: ReadonlySet<string | undefined>;

  constructor(paths: readonly (readonly TracedPiece[])[]) {
    this.#marks = new Set(paths.flat().flatMap(({ literal }) => literal ?? []));
    this.#holes = new Set(paths.flat().map(({ source }) => source));
  }

  /** Whether a text has some of the path in it. */
  isIn(pieces: readonly TracedPiece[]): boolean {
    return pieces.some(({ literal }) => this.#marks.has(literal));
  }

  /** The requests that a call sends with the path. */
  through(call: Invocation, depth = 0): Attempt[] {
    const { evaluator, node, frame } = call;
    return optionsOf(evaluator.evaluate(node.expression, frame)).flatMap(({ value: callee }) => {
      const found =
        callee.kind === "unknown"
          ? this.#byName(call, callee, depth)
          : this.#into(call, callee, depth);
      if (found.length || callee instanceof Client) return found;
      const client = presumedClient(call, callee);
      // `socket.request("restart")` names an event.
      return (client ? this.#send(call, client, depth) : []).filter(
        ({ url }) => client?.method ?? textOf(url).includes("/"),
      );
    });
  }

  /** The same for a call that hands the path on. */
  relayed(call: Invocation, { callee, args }: Relay, depth = 0): Attempt[] {
    return optionsOf(callee).flatMap(({ value }) => this.#into({ ...call, args }, value, depth));
  }

  #send(call: Invocation, client: ClientState, depth: number): Attempt[] {
    const attempts = attemptsOf({ ...call, ...client }, !depth);
    if (!depth) return attempts;
    return attempts.flatMap((attempt) => {
      const wrapped = attempt.url.findIndex(({ literal }) => this.#marks.has(literal));
      // In a query, a path is a value, such as a page to return to.
      const isPath = wrapped >= 0 && !/[?#]/.test(textOf(attempt.url.slice(0, wrapped)));
      // A function that is handed a base adds the path later.
      const isBase = attempt.url
        .slice(wrapped)
        .some(({ source, code = "" }) => source && isPathName(code) && !this.#holes.has(source));
      return isPath && !isBase ? { ...attempt, wrapped } : [];
    });
  }

  #inject(call: Invocation, target: Value, depth: number): Attempt[] {
    return this.#send(call, { library: inject, id: "inject", defaults: [], target }, depth);
  }

  #into(call: Invocation, callee: Single, depth: number): Attempt[] {
    if (callee instanceof Client) return this.#send(call, callee.state, depth);
    if (callee instanceof TestApp && callee.method === "inject") {
      return this.#inject(call, callee, depth);
    }
    if (callee.kind !== "function" || depth >= MAX_WRAPPERS) return [];
    const { evaluator } = call;
    const frame = enter(callee, call.args);
    return onwardCalls(callee.node).flatMap((node) => {
      const args = argumentsOf(evaluator, node, frame);
      const carriesPath = args
        .slice(0, 3)
        .some((arg) => pathsIn(evaluator, arg()).some((path) => this.isIn(path)));
      return carriesPath && mayRun(evaluator, node, frame)
        ? this.through({ evaluator, node, frame, args }, depth + 1)
        : [];
    });
  }

  #byName(call: Invocation, { id }: Unknown, depth: number): Attempt[] {
    const relay = RELAYS.find(([pattern]) => pattern.test(id))?.[1];
    if (relay) return this.relayed(call, relay(call), depth + 1);
    const callee = unwrap(call.node.expression);
    if (!ts.isPropertyAccessExpression(callee) || callee.name.text !== "inject") return [];
    return this.#inject(call, call.evaluator.evaluate(callee.expression, call.frame), depth);
  }
}
