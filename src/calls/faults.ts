import type ts from "typescript";
import type { Action, Controller } from "../catalog/model.js";

/** What is wrong with the names in a call. `node` is the faulty token. */
export type Fault<Token = ts.Node> = { readonly node: Token } & (
  | {
      readonly kind: "suffix";
      readonly given: string;
      readonly meant: string;
      /** Whether `meant` can take the token's place. */
      readonly isReplaceable: boolean;
      /** Why the call may work as it is. */
      readonly doubt: string | undefined;
    }
  | { readonly kind: "classSuffix"; readonly controller: Controller }
  | {
      readonly kind: "unknownController";
      readonly given: string;
      readonly guess: string | undefined;
    }
  | { readonly kind: "unlistedController"; readonly controller: Controller }
  | {
      readonly kind: "ambiguousController";
      readonly given: string;
      readonly candidates: readonly Controller[];
    }
  | { readonly kind: "notController"; readonly given: string; readonly reason: string }
  | { readonly kind: "wrongName"; readonly given: string; readonly controller: Controller }
  | {
      readonly kind: "unknownAction";
      readonly given: string;
      readonly controller: Controller;
      readonly guess: string | undefined;
      readonly owner: Controller | undefined;
    }
  | {
      readonly kind: "ambiguousAction";
      readonly given: string;
      readonly controller: Controller;
      readonly candidates: readonly string[];
    }
  | {
      readonly kind: "notAction";
      readonly given: string;
      readonly controller: Controller;
      readonly reason: string;
    }
  | { readonly kind: "invalidArrow" }
  | { readonly kind: "unconnected"; readonly given: string }
  | {
      readonly kind: "wrongRoute";
      readonly given: string;
      readonly action: Action;
      /** The nearest of the action's routes. */
      readonly guess: string;
      /** Why another route may be meant, or the given one may lead somewhere. */
      readonly doubt: string | undefined;
    }
  | { readonly kind: "unknownRoute"; readonly given: string; readonly method: string }
  | { readonly kind: "routeArguments" }
);
