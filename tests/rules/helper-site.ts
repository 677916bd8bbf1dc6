import type { Files } from "../support/project.js";

/** Imports the helper and the controllers. */
export const HELPER = `import { Controller, Get, HttpStatus, Redirect } from "@nestjs/common";
import { AdminController, Filter, type Role, RolesController, UsersController } from "./controllers.js";
import { url } from "./url.js";
declare const id: string, values: Record<string, string>;
`;

interface Parts {
  readonly options?: string;
  /** Statements of the bootstrap, after the app is created. */
  readonly setup?: string;
}

/** A versioned Nest app under a prefix, whose helper needs no app. */
export function helperSite({
  options = '{ globalPrefix: "api", versioning: { defaultVersion: "1" }, modulePaths: { AdminController: "admin" } }',
  setup = 'app.setGlobalPrefix("api");',
}: Parts = {}): Files {
  return {
    "src/url.ts": `
      import { createUrlHelper } from "safe-url-runtime/nest";
      export const url = createUrlHelper(${options});`,
    "src/controllers.ts": `
      import { Controller, Get, Param, Query, Version } from "@nestjs/common";
      import { Expose, Expose as Named } from "class-transformer";
      import { Unread } from "not-installed";
      declare const RolePipe: any, KeyPipe: any;
      export interface Role { id: number }
      export class Key { toString() { return "k"; } }
      export class Filter {
        @Expose({ name: "page_size" }) pageSize?: number;
        @Named({ name: "sort_by", toPlainOnly: true }) sortBy?: string;
        @Expose() q?: string;
      }
      class Wider extends Unread { q?: string }

      @Controller("users") export class UsersController {
        @Get() list(@Query() filter: Filter) {}
        @Get("wider") wider(@Query() filter: Wider) {}
        @Get("tags{/:tag}") tags(@Param("tag") tag?: string) {}
        @Get(":id") show(@Param("id") id: string, @Query("tab") tab?: string) {}
        @Version(["2", "3"]) @Get(":id/card") card(@Param("id") id: string) {}
        @Version("2") @Get(":id") showNew(@Param("id") id: string) {}
      }
      @Controller("staff") export class StaffController extends UsersController {}
      @Controller("roles") export class RolesController {
        @Get(":id") info(@Param("id", RolePipe) role: Role) {}
        @Get("keys/:key") key(@Param("key", KeyPipe) key: Key) {}
      }
      @Controller("people") export class AdminController {
        @Get(":id") person(@Param("id") id: string) {}
        @Get(":id/teams/:team") team(@Param("id") id: string, @Param("team") team: string) {}
      }`,
    "src/main.ts": `
      import { Module, VersioningType } from "@nestjs/common";
      import { NestFactory, RouterModule } from "@nestjs/core";
      import { AdminController, RolesController, StaffController, UsersController } from "./controllers.js";
      import { url } from "./url.js";

      @Module({ controllers: [AdminController] }) class AdminModule {}
      @Module({
        imports: [AdminModule, RouterModule.register([{ path: "admin", module: AdminModule }])],
        controllers: [UsersController, StaffController, RolesController],
      })
      class AppModule {}

      const app = await NestFactory.create(AppModule);
      app.enableVersioning({ type: VersioningType.URI, defaultVersion: "1" });
      ${setup}`,
  };
}
