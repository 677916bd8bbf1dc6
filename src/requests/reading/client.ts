// What must be known of a library that sends requests, and the objects that it sends them with.
import type ts from "typescript";
import type { Evaluator } from "../../interpreter/evaluator.js";
import {
  ABSENT,
  type Call,
  type Frame,
  type Lazy,
  type Native,
  type Single,
  type Value,
  placeOf,
  unknownAt,
} from "../../interpreter/values.js";
import type { Join } from "./joins.js";

export type LibraryName =
  | "angular"
  | "axios"
  | "beacon"
  | "eventSource"
  | "fetch"
  | "got"
  | "inject"
  | "jquery"
  | "ky"
  | "ofetch"
  | "presumed"
  | "rtk"
  | "superagent"
  | "supertest"
  | "vueuse"
  | "wretch"
  | "xhr";

/** A call, with its arguments as they are in one run of the function around it. */
export interface Invocation {
  readonly evaluator: Evaluator;
  readonly node: Call;
  readonly frame?: Frame | undefined;
  readonly args: readonly Lazy[];
}

/** A call of a client, or of one of its methods. */
export type ClientCall = Invocation & ClientState;

/** What a call is given to send. */
export interface Sending {
  readonly url: Value;
  /** Where it is absent, the verb is GET. */
  readonly verb: Value;
  readonly base?: Value;
  /** The default is one slash between base and URL. */
  readonly join?: Join;
  readonly headers?: readonly Value[];
  /** The functions that get the request before it is sent, and may change its URL. */
  readonly hooks?: readonly Value[];
  /** Why the library or the server turns the call away, given the text of its URL and verb. */
  readonly fault?: (url: string, verb: string) => string | undefined;
}

/** A call that only hands a path on to a client or a wrapper, as SWR does to its fetcher. */
export interface Relay {
  readonly callee: Value;
  readonly args: readonly Lazy[];
}

export interface Library {
  readonly name: LibraryName;
  /** How messages name it. */
  readonly label: string;
  /** The ids, as `package:export` or `:global`, of its shared client. */
  readonly clients: readonly string[];
  /** The ids of its functions, each read as the method of that client which is named here. */
  readonly functions?: Readonly<Record<string, string>>;
  /** The ids of its other values, such as a class of requests. */
  readonly values?: Readonly<Record<string, Single>>;
  /** The ids of the types whose values are its clients. */
  readonly types?: readonly string[];
  /** Whether it sends a URL as it is given, having no hooks that could fill a placeholder. */
  readonly hasNoHooks?: boolean;
  /** What a call sends, if anything. */
  sending(call: ClientCall): Sending | undefined;
  /** What a call gives, where that is another client. */
  result?(call: ClientCall): Value | undefined;
  /** The ids of the clients to which a file adds a hook that changes URLs. */
  rewrittenIn?(evaluator: Evaluator, file: ts.SourceFile): readonly string[];
  /** The request that a call declares for later: the function that gives its path, and what sends that. */
  declaredBy?(
    evaluator: Evaluator,
    call: ts.CallExpression,
  ): { readonly written: ts.Node; readonly relay: Relay } | undefined;
}

export interface ClientState {
  readonly library: Library;
  /** The library's name for its shared client, or where an instance is made. */
  readonly id: string;
  /** The options that it was made with, the latest first. */
  readonly defaults: readonly Value[];
  /** The calls that made it and the instances that it extends. */
  readonly makers?: readonly Call[] | undefined;
  /** The method that has been taken off it. */
  readonly method?: string | undefined;
  /** The app or address that it is aimed at, where its options do not hold that. */
  readonly target?: Value | undefined;
  readonly plugins?: readonly Value[] | undefined;
}

export class Client implements Native {
  readonly kind = "native";

  constructor(readonly state: ClientState) {}

  member(name: string): Value {
    const { method } = this.state;
    return name === "default"
      ? this
      : new Client({ ...this.state, method: method ? `${method}.${name}` : name });
  }

  call(node: Call, args: readonly Lazy[], evaluator: Evaluator): Value {
    return this.state.library.result?.({ ...this.state, evaluator, node, args }) ?? unknownAt(node);
  }
}

export function sharedClient(library: Library, method?: string): Client {
  return new Client({ library, id: library.name, defaults: [], method });
}

export function argumentAt({ args }: Pick<Invocation, "args">, index: number): Value {
  return args[index]?.() ?? ABSENT;
}

/** The client that a method is called on, with some changes. */
export function sameClient(call: ClientCall, changes: Partial<ClientState> = {}): Client {
  const { library, id, defaults, makers, target, plugins } = call;
  return new Client({ library, id, defaults, makers, target, plugins, ...changes });
}

/** The instance that a call makes, with its first argument for options. */
export function newInstance(call: ClientCall, inherited = call.defaults): Client {
  return sameClient(call, {
    id: placeOf(call.node),
    defaults: [argumentAt(call, 0), ...inherited],
    makers: [call.node, ...(call.makers ?? [])],
  });
}
