// A package's objects that only hold what they are given, such as a `Request` or Vue's `computed`.
import type { Evaluator } from "./evaluator.js";
import { resultOf } from "./invocation.js";
import {
  type Call,
  type Lazy,
  type Native,
  type Value,
  each,
  unknown,
  unknownAt,
} from "./values.js";

export class Fields implements Native {
  readonly kind = "native";

  constructor(readonly member: (name: string) => Value) {}

  call(call: Call): Value {
    return unknownAt(call);
  }
}

/** A value that is read as `.value` in Vue, and by a call in Angular. */
export class Computed implements Native {
  readonly kind = "native";

  constructor(
    private readonly node: Call,
    readonly call: Lazy,
  ) {}

  member(name: string): Value {
    return name === "value" ? this.call() : unknownAt(this.node);
  }
}

/** What a getter or a computed value gives. Any other value is itself. */
export function currentValue(evaluator: Evaluator, value: Value): Value {
  return each(value, (single) => {
    if (single instanceof Computed) return single.call();
    const isGetter = single.kind === "function" && !single.node.parameters.length;
    return isGetter ? resultOf(evaluator, single, []) : single;
  });
}

/** A package's function or class whose result follows from its arguments. */
export class Maker implements Native {
  readonly kind = "native";

  constructor(private readonly make: (args: readonly Lazy[], evaluator: Evaluator) => Value) {}

  member(name: string): Value {
    return name === "default" ? this : unknown("");
  }

  call(_call: Call, args: readonly Lazy[], evaluator: Evaluator): Value {
    return this.make(args, evaluator);
  }
}
