import { join } from "node:path";
import { Logger } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import type { NestExpressApplication } from "@nestjs/platform-express";
import hbs from "hbs";
import { createViewHelper } from "safe-url-runtime/nest";
import { AppModule } from "./app.module.js";
import { url } from "./url.js";

Logger.overrideLogger(["error"]);
const app = await NestFactory.create<NestExpressApplication>(AppModule);
app.setGlobalPrefix("app");
app.setBaseViewsDir(join(import.meta.dirname, "../views"));
app.setViewEngine("hbs");

// Views name controllers by strings, which the helper knows once it is connected.
url.connect(app);
hbs.registerHelper("url", createViewHelper(url));

await app.listen(process.env.PORT ?? 3000, "127.0.0.1");
console.log(await app.getUrl());
