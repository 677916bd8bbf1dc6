import type { Files } from "../support/project.js";

export const NEST = `import { Controller, Get, Header, Injectable, Param, Post, Query, Redirect, Render, Req, Res, UseInterceptors } from "@nestjs/common";
import { UrlHelper } from "safe-url-runtime/nest";
import { MembersController, ShopController, UsersController } from "./controllers.js";
`;

/** A controller at /here, with a helper, whose one action has this body. */
export function inAction(body: string, decorators = "") {
  return `${NEST}@Controller("here") export class HereController {
  constructor(private readonly url: UrlHelper, private readonly config: any) {}
  @Get("other") other() {}
  @Get("now") ${decorators} now(@Req() req: any, @Res() res: any, @Query("id") id: number, @Query("q") q: string) {
    ${body}
  }
}`;
}

export const NEST_SITE: Files = {
  "src/controllers.ts": `
    import * as nest from "@nestjs/common";
    import { Controller, Get as Read, Param, ParseIntPipe, Post, Query, Render, Req } from "@nestjs/common";
    enum Paths { Users = "users" }
    const SKU = ":sku";
    const LOOSE: string = ":sku";
    declare const frozen: any, ns: any, ByIdPipe: any;

    @frozen @ns.tag() @Controller(Paths.Users) export class UsersController {
      @Read() list(@Query() filter: { page?: number }) {}
      @Read("create") create() {}
      @Read(":id") one(@Req() req: unknown, @Param("id", ParseIntPipe) id: number, @Query("tab") tab: string) {}
      @Read(":id/edit") @Render("users/form") edit(@Req() req: unknown) {}
      @Post(":id/ban") ban(@Param("id", ByIdPipe) id: number) {}
      helper() {}
    }
    @nest.Controller("shop") export class ShopController {
      @Read(\`items/\${SKU}\`) item(@Param("sku") sku: string) {}
      @Read("sale{/:tag}") sale(@Param("tag") tag: string) {}
      @Read("odd/:a:b") odd() {}
      @Read("loose/" + LOOSE) loose(@Param("sku") sku: string) {}
    }
    @Controller("admin") export class AdminController {
      @Read("dashboard") @Render("admin/home") dashboard() {}
      @Read("profile") profile() {}
    }
    @Controller("members") export class MembersController {
      @Read() all(@Param("team") team: string) {}
    }`,
  "src/main.ts": `
    import { Module } from "@nestjs/common";
    import { NestFactory, RouterModule } from "@nestjs/core";
    import { Router } from "express";
    import { UrlModule } from "safe-url-runtime/nest";
    import { AdminController, MembersController, ShopController, UsersController } from "./controllers.js";
    import * as file from "./file.js";
    declare const middleware: any;

    @Module({ controllers: [MembersController] }) class MembersModule {}
    @Module({
      imports: [UrlModule.forRoot(), MembersModule, RouterModule.register([{ path: "teams/:team", module: MembersModule }])],
      controllers: [UsersController, ShopController, AdminController, ...(file.HereController ? [file.HereController] : [])],
    })
    class AppModule {
      configure(consumer: any) { consumer.apply(middleware).forRoutes("*", "admin/sso"); }
    }

    const app = await NestFactory.create(AppModule);
    middleware.setup("admin/docs", app, {}, { title: "Docs" });
    app.use("/login", middleware);
    app.use("/admin/queues", middleware);
    app.use(Router().get("/admin/legacy/:id", middleware));`,
};
