import type { RequestMethod, VersioningType } from "@nestjs/common";
import type { CommonOptions } from "../forms.js";

/** The options of `UrlModule.forRoot`. */
export interface UrlModuleOptions extends CommonOptions {
  /** Where the app is mounted inside another server, or behind a proxy. */
  readonly basePath?: string | undefined;
}

/** What `enableVersioning` takes. Only these fields move a URL. */
export interface VersioningOptions {
  /** The default is `VersioningType.URI`. */
  readonly type?: VersioningType | undefined;
  readonly prefix?: string | false | undefined;
  /** A version, `VERSION_NEUTRAL`, or several. */
  readonly defaultVersion?: string | symbol | readonly (string | symbol)[] | undefined;
  readonly header?: string | undefined;
  readonly key?: string | undefined;
  readonly extractor?: ((request: never) => unknown) | undefined;
}

/** The options of `createUrlHelper`: what decorators cannot say. */
export interface NestUrlHelperOptions extends UrlModuleOptions {
  /** As given to `setGlobalPrefix`. */
  readonly globalPrefix?: string | undefined;
  /** As given to `setGlobalPrefix`. */
  readonly exclude?:
    readonly (string | { readonly path: string; readonly method: RequestMethod })[] | undefined;
  /** As given to `enableVersioning`. */
  readonly versioning?: VersioningOptions | false | undefined;
  /** The default is `"express"`. */
  readonly adapter?: "express" | "fastify" | undefined;
  /**
   * By a controller's class name, the full path at which `RouterModule` mounts its module.
   * `null` marks a name that several classes share.
   */
  readonly modulePaths?: Readonly<Record<string, string | null>> | undefined;
}
