import type { Files } from "../support/project.js";

/** A Nest app with views, a static folder and a method override. */
export const SHOP: Files = {
  "src/main.ts": `import { join } from "node:path";
import { NestFactory } from "@nestjs/core";
import type { NestExpressApplication } from "@nestjs/platform-express";
import methodOverride from "method-override";
import { AppModule } from "./app.module.js";
const app = await NestFactory.create<NestExpressApplication>(AppModule);
app.use(methodOverride("_method"));
app.setBaseViewsDir(join(import.meta.dirname, "..", "pages"));
app.useStaticAssets(join(import.meta.dirname, "..", "public"));
app.set("layout", "frame");
await app.listen(0);`,
  "src/app.module.ts": `import { Module } from "@nestjs/common";
import { UsersController } from "./users.controller.js";
@Module({ controllers: [UsersController] }) export class AppModule {}`,
  "src/users.controller.ts": `import { Controller, Delete, Get, Param, Post, Query, Render } from "@nestjs/common";
@Controller("users") export class UsersController {
  @Get() @Render("users/list") list() {}
  @Get("search/all") search(@Query("q") q: string) {}
  @Get(":id/profile") show(@Param("id") id: string) {}
  @Post(":id/ban") ban(@Param("id") id: string) {}
  @Delete(":id") remove(@Param("id") id: string) {}
}`,
  "public/app.css": "",
  "pages/users/list.hbs": "",
};
