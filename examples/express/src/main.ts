import type { AddressInfo } from "node:net";
import express, { type Request, type RequestHandler } from "express";
import { HomeController } from "./controllers/home.controller.js";
import { UsersController } from "./controllers/users.controller.js";
import { url } from "./url.js";
import { layout } from "./views/layout.js";

function page(content: (request: Request) => string | undefined): RequestHandler {
  return (request, response) => {
    const text = content(request);
    response.status(text ? 200 : 404).send(layout(text ?? "Not found"));
  };
}

const home = new HomeController();
const users = new UsersController();
const app = express();

app.get(
  url.pattern(HomeController, (c) => c.index),
  page(() => home.index()),
);
app.get(
  url.pattern(HomeController, (c) => c.about),
  page(() => home.about()),
);
app.get(
  url.pattern(UsersController, (c) => c.index),
  page(() => users.index()),
);
app.get(
  url.pattern(UsersController, (c) => c.show),
  page(({ params: { id }, query: { tab } }) =>
    id ? users.show(Number(id), typeof tab === "string" ? tab : undefined) : undefined,
  ),
);

const server = app.listen(Number(process.env.PORT ?? 3000), "127.0.0.1", () => {
  console.log(`http://127.0.0.1:${String((server.address() as AddressInfo).port)}`);
});
