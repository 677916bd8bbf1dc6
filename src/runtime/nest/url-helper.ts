import type { UrlMethods } from "../forms.js";
import type { VersionOption } from "./version-option.js";

type Methods = UrlMethods<VersionOption>;

/** Builds URLs for the app's controllers. Inject it; `UrlModule` provides it. In a unit test, provide `createUrlHelper()`. */
export abstract class UrlHelper implements Methods {
  /** The action's root-relative URL. */
  abstract readonly action: Methods["action"];
  /** The action's URL under the configured `origin`. */
  abstract readonly absolute: Methods["absolute"];
  /** A return value for a handler under `@Redirect()`. */
  abstract readonly redirect: Methods["redirect"];
  /** An escaped `<a>` element. */
  abstract readonly link: Methods["link"];
}
