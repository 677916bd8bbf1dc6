import assert from "node:assert/strict";
import { test } from "node:test";
import { FastifyAdapter, type NestFastifyApplication } from "@nestjs/platform-fastify";
import { Test } from "@nestjs/testing";
import { AppModule } from "../src/app.module.js";

await test("lists orders", async () => {
  const module = await Test.createTestingModule({ imports: [AppModule] }).compile();
  const app = module.createNestApplication<NestFastifyApplication>(new FastifyAdapter());
  await app.init();

  // Wrong: only main.ts sets the prefix, and a test does not run it.
  const response = await app.inject({ method: "GET", url: "/api/orders" });
  assert.equal(response.statusCode, 200);
});
