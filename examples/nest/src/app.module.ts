import { Module } from "@nestjs/common";
import { UrlModule } from "safe-url-runtime/nest";
import { AccountController } from "./account.controller.js";
import { UsersController } from "./users.controller.js";

@Module({ imports: [UrlModule.forRoot()], controllers: [AccountController, UsersController] })
export class AppModule {}
