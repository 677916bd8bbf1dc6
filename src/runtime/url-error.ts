/** Why a URL could not be built. Codes are stable; messages may improve. */
export type UrlErrorCode =
  | "MISSING_VALUE"
  | "INVALID_VALUE"
  | "UNKNOWN_CONTROLLER"
  | "UNKNOWN_ACTION"
  | "AMBIGUOUS_NAME"
  | "CONTROLLER_SUFFIX"
  | "INVALID_ARROW"
  | "UNREADABLE_NAME"
  | "INVALID_ROUTE"
  | "INVALID_OPTION"
  | "UNREACHABLE"
  | "NOT_READY";

/** Thrown in place of a URL that would not reach its action with the values given. */
export class UrlError extends Error {
  override readonly name = "UrlError";
  declare readonly code: UrlErrorCode;

  constructor(code: UrlErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** Throws a `UrlError` about `subject`: an action's label, a name or an option. */
export function fail(code: UrlErrorCode, subject: string, fault: string): never {
  throw new UrlError(code, `"${subject}" ${fault}`);
}
