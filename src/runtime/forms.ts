// The types behind every call form. Nothing here exists at run time.

declare const called: unique symbol;

/** `NoInfer`, which TypeScript has only from 5.4 on. */
export type NotInferred<Type> = [Type][Type extends unknown ? 0 : never];

/** A controller class, whatever its constructor takes. It is never constructed. */
export interface ControllerClass<Controller> {
  readonly prototype: Controller;
  readonly name: string;
}

/** What calling an action inside the arrow gives. */
export interface ActionCall {
  readonly [called]: true;
}

// With `void`, tsc never asks for an action's return type. That type may be inferred
// from the very call being checked, and would then be circular.
type Method = (...values: never) => void;

export type ActionName<Controller> = {
  [Key in keyof Controller]: Controller[Key] extends Method ? Key : never;
}[keyof Controller] &
  string;

/** What the arrow sees of a property that is no method. */
export interface NotAnAction {
  readonly [called]: false;
}

/**
 * A controller's actions as the arrow sees them. The mapped type keeps rename
 * working, and the conditional one resolves it for `this`. It filters no keys,
 * as that would ask for the type of a getter that may hold the call being checked.
 */
export type Actions<Controller> = Controller extends unknown
  ? {
      readonly [Key in keyof Controller]-?: Controller[Key] extends (
        ...values: infer Values
      ) => void
        ? (...values: Values) => ActionCall
        : NotAnAction;
    }
  : never;

/** The arrow that picks an action. `skip` stands for an argument that is not in the URL. */
export type Arrow<Controller, Picked> = (controller: Actions<Controller>, skip: never) => Picked;

export type ActionReference = (...values: never) => ActionCall;

/** Values by their names in the URL: any object but an array. */
export type NamedValues =
  Readonly<Record<string, unknown>> | (object & { readonly [Symbol.iterator]?: never });

/** The parts of a URL that the action itself does not take. */
export interface UrlOptions {
  /** Path values that no parameter of the action binds. */
  readonly params?: NamedValues | undefined;
  /** Query values to add after the action's own. */
  readonly query?: NamedValues | undefined;
  readonly fragment?: string | undefined;
}

export interface RedirectOptions extends UrlOptions {
  /** From 300 to 399. The default is 302. */
  readonly status?: number | undefined;
}

export interface Redirect {
  url: string;
  statusCode: number;
}

export interface LinkOptions extends UrlOptions {
  readonly text: string;
  /** `true` writes a bare attribute; `false`, `null` and `undefined` leave it out. */
  readonly attributes?: Readonly<Record<string, string | number | boolean | null | undefined>>;
}

type Target<Controller> = ControllerClass<Controller> | (Controller & object);
type ValuesThen<Options extends unknown[]> = [] extends Options
  ? [values?: NamedValues | null, ...options: Options]
  : [values: NamedValues | null | undefined, ...options: Options];

/** The forms that every method of the helper takes. The lint rules know the helper by this type's name. */
export interface SafeUrlForms<Result, Options extends unknown[]> {
  // When none fits, tsc may show only the last one's error, so the one that checks most is last.
  /** `("Show", "Users", { id: 42 })` */
  (action: string, controller: string, ...rest: ValuesThen<Options>): Result;
  /** `(UsersController, (c) => c.show(42))`, with `this`, or as `<UsersController>("Users", ...)` */
  <Controller>(
    controller: Target<Controller> | string,
    call: Arrow<Controller, ActionCall>,
    ...options: Options
  ): Result;
  /** `(UsersController, (c) => c.show, { id: 42 })`, with `"show"`, or on Nest as `<UsersController>("/users/:id", ...)` */
  <Controller>(
    controller: Target<Controller> | string,
    action: Arrow<Controller, ActionReference> | NotInferred<keyof Controller & string>,
    ...rest: ValuesThen<Options>
  ): Result;
  /** `(UsersController, (c) => c.show, [42])` */
  <Controller, Values extends readonly unknown[]>(
    controller: Target<Controller>,
    action: Arrow<Controller, (...values: Values) => ActionCall>,
    values: NotInferred<Readonly<Values>>,
    ...options: Options
  ): Result;
}

/** The methods that the plain and the Nest helper share. `Extra` adds to their options. */
export interface UrlMethods<Extra = unknown> {
  /** The action's root-relative URL. */
  readonly action: SafeUrlForms<string, [options?: UrlOptions & Extra]>;
  /** The action's URL under the configured `origin`. */
  readonly absolute: SafeUrlForms<string, [options?: UrlOptions & Extra]>;
  /** The URL and a status code, in the shape that Nest's `@Redirect()` takes. */
  readonly redirect: SafeUrlForms<Redirect, [options?: RedirectOptions & Extra]>;
  /** An escaped `<a>` element. */
  readonly link: SafeUrlForms<string, [options: LinkOptions & Extra]>;
}

/** The options that the plain and the Nest helper share. */
export interface CommonOptions {
  /** The origin of absolute URLs, such as `https://example.com`. */
  readonly origin?: string | undefined;
  /** Writes the query instead of repeating keys, for example `qs.stringify`. */
  readonly stringifyQuery?: ((query: Record<string, unknown>) => string) | undefined;
}
