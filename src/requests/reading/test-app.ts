import type ts from "typescript";
import {
  type Call,
  type Frame,
  type Native,
  type Value,
  unknownAt,
} from "../../interpreter/values.js";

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

  call(call: Call): Value {
    return SAME_SERVER.test(this.method ?? "")
      ? new TestApp(this.node, this.frame)
      : unknownAt(call);
  }
}
