// The objects that requests are sent with, or to.
import type ts from "typescript";
import {
  ABSENT,
  type Frame,
  type Lazy,
  type Native,
  type Value,
  placeOf,
  unknownAt,
} from "../../interpreter/values.js";

export type Library = "axios" | "angular" | "fetch" | "ky" | "ofetch" | "supertest" | "inject";

export interface ClientState {
  readonly library: Library;
  /** The library's name for its shared client, or where an instance is made. */
  readonly id: string;
  /** The options that it was made with, the latest first. */
  readonly defaults: readonly Value[];
  /** The method that has been taken off it. */
  readonly method?: string | undefined;
  /** The app or address that a test client is aimed at. */
  readonly target?: Value;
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

  /** What a call gives, where that is another client. */
  call(call: ts.CallExpression, [first = () => ABSENT]: readonly Lazy[]): Value {
    const { library, method, target, defaults } = this.state;
    if (library === "supertest" && !target && (!method || method === "agent")) {
      return new Client({ ...this.state, method: undefined, target: first() });
    }
    // An agent's `set` and `auth` give the agent.
    if (library === "supertest" && /^(set|auth|use)$/.test(method ?? "")) {
      return new Client({ ...this.state, method: undefined });
    }
    if (method !== "create" && method !== "extend") return unknownAt(call);
    const inherited = library === "ky" && method === "create" ? [] : defaults;
    return new Client({ library, id: placeOf(call), defaults: [first(), ...inherited] });
  }
}

/** The methods of a Nest app that lead to the same server. */
const SAME_SERVER =
  /^(getHttpServer|getHttpAdapter|getInstance|init|listen|ready|use\w*|set\w+|enable\w+)$/;

/** A Nest app that a test creates. */
export class TestApp implements Native {
  readonly kind = "native";

  constructor(
    readonly node: ts.CallExpression,
    readonly frame: Frame | undefined,
    readonly method?: string,
  ) {}

  member(name: string): Value {
    return new TestApp(this.node, this.frame, name);
  }

  call(call: ts.CallExpression): Value {
    return SAME_SERVER.test(this.method ?? "")
      ? new TestApp(this.node, this.frame)
      : unknownAt(call);
  }
}
