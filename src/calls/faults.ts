import type ts from "typescript";
import type { Controller } from "../catalog/model.js";

/** What is wrong with the names in a call. `node` is the faulty token. */
export type Fault = { readonly node: ts.Node } & (
  | {
      readonly kind: "suffix";
      readonly given: string;
      readonly meant: string;
      readonly isReplaceable: boolean;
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
);
