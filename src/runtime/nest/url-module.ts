import type { DynamicModule, FactoryProvider, ModuleMetadata } from "@nestjs/common";
import { ApplicationConfig, HttpAdapterHost, ModulesContainer } from "@nestjs/core";
import { createMethods } from "../methods.js";
import { NestFramework } from "./framework.js";
import type { UrlModuleOptions } from "./options.js";
import { UrlHelper } from "./url-helper.js";

const OPTIONS = Symbol("UrlModuleOptions");

/** The options of `UrlModule.forRootAsync`. */
export interface UrlModuleAsyncOptions {
  readonly imports?: ModuleMetadata["imports"];
  readonly inject?: FactoryProvider["inject"];
  readonly useFactory: (...injected: never[]) => UrlModuleOptions | Promise<UrlModuleOptions>;
}

class InjectedHelper extends UrlHelper {
  readonly action: UrlHelper["action"];
  readonly absolute: UrlHelper["absolute"];
  readonly redirect: UrlHelper["redirect"];
  readonly link: UrlHelper["link"];

  constructor(framework: NestFramework, options: UrlModuleOptions) {
    super();
    ({
      action: this.action,
      absolute: this.absolute,
      redirect: this.redirect,
      link: this.link,
    } = createMethods(framework, options));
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
          provide: NestFramework,
          inject: [ModulesContainer, ApplicationConfig, HttpAdapterHost],
          useFactory: (...parts: ConstructorParameters<typeof NestFramework>) =>
            new NestFramework(...parts),
        },
        {
          provide: UrlHelper,
          inject: [NestFramework, OPTIONS],
          useFactory: (framework: NestFramework, options: UrlModuleOptions) =>
            new InjectedHelper(framework, options),
        },
      ],
      exports: [UrlHelper],
    };
  }
}
