export { UrlError, type UrlErrorCode } from "../url-error.js";
export { type NestUrlHelper, createUrlHelper } from "./create-url-helper.js";
export type { NestUrlHelperOptions, UrlModuleOptions } from "./options.js";
export { UrlHelper } from "./url-helper.js";
export { UrlModule, type UrlModuleAsyncOptions } from "./url-module.js";
export { type ViewHelper, createViewHelper } from "../view-helper.js";
