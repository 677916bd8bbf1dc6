import type { DynamicModule, FactoryProvider, ModuleMetadata } from "@nestjs/common";
import { ApplicationConfig, HttpAdapterHost, ModulesContainer } from "@nestjs/core";
import { Lookup } from "../lookup.js";
import { type UrlContext, createMethods, readOrigin } from "../methods.js";
import { UrlError } from "../url-error.js";
import { createFramework } from "./framework.js";
import type { UrlModuleOptions } from "./options.js";
import { dialectOf, readBasePath } from "./rules.js";
import { RunningApp } from "./running-app.js";
import { UrlHelper } from "./url-helper.js";

const OPTIONS = Symbol("UrlModuleOptions");

/** The options of `UrlModule.forRootAsync`. */
export interface UrlModuleAsyncOptions {
  readonly imports?: ModuleMetadata["imports"];
  readonly inject?: FactoryProvider["inject"];
  readonly useFactory: (...injected: never[]) => UrlModuleOptions | Promise<UrlModuleOptions>;
}

/** Knows the app's controllers from the moment that its routes are registered. */
class InjectedHelper extends UrlHelper {
  readonly action: UrlHelper["action"];
  readonly absolute: UrlHelper["absolute"];
  readonly redirect: UrlHelper["redirect"];
  readonly link: UrlHelper["link"];
  readonly onModuleInit: () => void;

  constructor(app: RunningApp, options: UrlModuleOptions) {
    super();
    const origin = readOrigin(options.origin);
    const basePath = readBasePath(options.basePath);
    let context: UrlContext | undefined;
    let obstacle =
      "Routes are not known until the app is initialised. Build URLs in a handler or from onApplicationBootstrap on, or use createUrlHelper, which needs no app.";

    this.onModuleInit = () => {
      obstacle =
        "This Nest context serves no HTTP, so it has no routes. Use createUrlHelper, which needs no app.";
      if (!app.adapter) return;
      const dialect = dialectOf(app.adapter.getType());
      const knowledge = { app, dialect, basePath, rules: app.rules(), place: app.placer() };
      const lookup = new Lookup(createFramework(knowledge));
      context = { lookup, origin, stringifyQuery: options.stringifyQuery };
    };
    ({
      action: this.action,
      absolute: this.absolute,
      redirect: this.redirect,
      link: this.link,
    } = createMethods(() => {
      if (!context) throw new UrlError("NOT_READY", obstacle);
      return context;
    }));
  }
}

/** Provides `UrlHelper` to the whole app. Import it once, in the root module. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- Nest knows a module by its class.
export class UrlModule {
  static forRoot(options: UrlModuleOptions = {}): DynamicModule {
    return UrlModule.forRootAsync({ useFactory: () => options });
  }

  static forRootAsync({
    imports = [],
    inject = [],
    useFactory,
  }: UrlModuleAsyncOptions): DynamicModule {
    return {
      module: UrlModule,
      global: true,
      imports,
      providers: [
        { provide: OPTIONS, inject, useFactory },
        {
          provide: RunningApp,
          inject: [ModulesContainer, ApplicationConfig, HttpAdapterHost],
          useFactory: (...parts: ConstructorParameters<typeof RunningApp>) =>
            new RunningApp(...parts),
        },
        {
          provide: UrlHelper,
          inject: [RunningApp, OPTIONS],
          useFactory: (app: RunningApp, options: UrlModuleOptions) =>
            new InjectedHelper(app, options),
        },
      ],
      exports: [UrlHelper],
    };
  }
}
