import { createUrlHelper } from "safe-url-runtime";
import { HomeController } from "./controllers/home.controller.js";
import { UsersController } from "./controllers/users.controller.js";

export const url = createUrlHelper({ controllers: () => [HomeController, UsersController] });
