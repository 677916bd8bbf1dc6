import { didYouMean, nearest } from "./nearest.js";
import type { Plan } from "./plan.js";
import { fail } from "./url-error.js";

/** An action as a framework describes it. */
export interface Action {
  readonly method: string;
  /** Its name in strings. */
  readonly name: string;
  readonly createPlan: () => Plan;
  plan?: Plan;
}

/** What an arrow picked: an action, with its arguments if the arrow called it. */
export interface Pick {
  readonly action: Action;
  readonly values?: unknown[];
}

/** What a stand-in's method returns. `actions` shows whose it is. */
interface Call extends Pick {
  readonly actions: readonly Action[];
}

export interface Controller {
  readonly label: string;
  readonly actions: readonly Action[];
  /** Runs a user's arrow against a stand-in for the controller. */
  readonly pick: (arrow: (recorder: object) => unknown) => Pick;
  /** Whether decorators may yet change it, so that it must be read again. */
  readonly isProvisional?: boolean;
}

export function planOf(action: Action): Plan {
  return (action.plan ??= action.createPlan());
}

export function failAction(label: string, name: string, known: string[]): never {
  fail("UNKNOWN_ACTION", label, `has no action "${name}".${didYouMean(nearest(name, known))}`);
}

/** `invent` makes the action of any other name, for a controller whose actions are not known. */
export function createController(
  label: string,
  actions: readonly Action[],
  invent?: (method: string) => Action,
): Controller {
  let calls = 0;
  const references = new Map<unknown, Pick>();

  // Only a name that is no action falls through to the proxy, so real calls stay fast.
  const recorder = Object.create(
    new Proxy(
      {},
      {
        get: (_, key) =>
          invent
            ? record(invent(String(key)))
            : failAction(
                label,
                String(key),
                actions.map(({ method }) => method),
              ),
      },
    ),
  ) as object;

  function record(action: Action): unknown {
    const value = (...values: unknown[]): Call => {
      calls++;
      return { action, values, actions };
    };
    Object.defineProperty(recorder, action.method, { value });
    references.set(value, { action });
    return value;
  }
  actions.forEach(record);

  function pick(arrow: (recorder: object) => unknown): Pick {
    // An argument may itself build a URL, so each run keeps its own count.
    const outerCalls = calls;
    calls = 0;
    try {
      const result = arrow(recorder) as Call | undefined;
      if (calls === 1 && result?.actions === actions) return result;
      return (
        (calls === 0 ? references.get(result) : undefined) ??
        fail(
          "INVALID_ARROW",
          label,
          "needs an arrow that returns one action or one call of it, like (c) => c.show(42).",
        )
      );
    } finally {
      calls = outerCalls;
    }
  }

  return { label, actions, pick };
}
