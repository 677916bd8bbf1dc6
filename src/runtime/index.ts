export { type UrlHelper, type UrlHelperOptions, createUrlHelper } from "./create-url-helper.js";
export type { LinkOptions, Redirect, RedirectOptions, UrlOptions } from "./forms.js";
export { type Routing, controllerName } from "./routing.js";
export { UrlError, type UrlErrorCode } from "./url-error.js";
export { type ViewHelper, createViewHelper } from "./view-helper.js";
