export { UrlError, type UrlErrorCode } from "../url-error.js";
export type { UrlModuleOptions } from "./options.js";
export { UrlHelper } from "./url-helper.js";
export { UrlModule, type UrlModuleAsyncOptions } from "./url-module.js";
