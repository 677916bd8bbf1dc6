// A place in a view where a string is, or may be, used as a URL.
import type { Link } from "../../routes/link.js";
import { type Call, type Expression, optionsOf, stringOf } from "./expression.js";

/** The verbs that a link may be followed with. Absent where it may be any. */
export type Verbs = readonly string[] | undefined;

/** What a macro or partial is passed, by name or by position. What it does with it shows in its own view. */
export type Argument =
  { readonly name: string } | { readonly macro: Call["callee"]; readonly index: number };

export interface UrlUse extends Pick<Link, "fields" | "headers"> {
  readonly value: Expression;
  readonly verbs: Verbs;
  /** Whether it is a form with a `method` such as `put`, which a browser by itself sends as GET. */
  readonly needsScript?: boolean | undefined;
  /** Whether a script sends it on the spot, so that nothing can change it first. */
  readonly isSent?: boolean | undefined;
  /** Whether a bare word there is no URL, as in `hx-push-url="true"`. */
  readonly mayBeWord?: boolean;
  /** Whether a script may append to it. */
  readonly mayBeBase?: boolean;
  /** The HTTP client or other function that it is passed to, which may put a base before it. */
  readonly client?: string | undefined;
  readonly argument?: Argument;
}

export const GET = ["GET"];

/** The verbs that some values name, if all are written out. */
export function verbsOf(values: readonly Expression[]): Verbs {
  const verbs = values.flatMap(optionsOf).map((value) => stringOf(value)?.trim().toUpperCase());
  return verbs.every((verb): verb is string => !!verb && /^[A-Z]+$/.test(verb)) ? verbs : undefined;
}

/** The verb of an htmx attribute, such as `hx-post`. */
export function htmxVerb(name: string): Verbs {
  const verb = /^(?:data-)?hx-?(get|post|put|patch|delete)$/i.exec(name)?.[1];
  return verb ? [verb.toUpperCase()] : undefined;
}
