import type { CommonOptions } from "../forms.js";

/** The options of `UrlModule.forRoot`. */
export type UrlModuleOptions = CommonOptions;

export interface VersionOption {
  /** Picks among an action's several URI versions. The default is the first that it declares. */
  readonly version?: string | undefined;
}
