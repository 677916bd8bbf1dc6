import { Module } from "@nestjs/common";
import { AccountController } from "./account.controller.js";
import { HomeController } from "./home.controller.js";
import { UsersController } from "./users.controller.js";

@Module({ controllers: [AccountController, HomeController, UsersController] })
export class AppModule {}
