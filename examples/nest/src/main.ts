import { Logger } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { AppModule } from "./app.module.js";

Logger.overrideLogger(["error"]);
const app = await NestFactory.create(AppModule);
app.setGlobalPrefix("app");
await app.listen(process.env.PORT ?? 3000, "127.0.0.1");
console.log(await app.getUrl());
