import type { Files } from "../support/project.js";

/** Imports the helper and two controllers. */
export const HEADER = `import { url } from "./url.js";
import { HomeController, UsersController } from "./controllers.js";
`;

/** Declares a helper that is not ours. */
export const HOME_GROWN = "declare const url: { action(...values: unknown[]): string };\n";

export const PLAIN_SITE: Files = {
  "src/url.ts": `
    import { createUrlHelper } from "safe-url-runtime";
    import { BillController as AdminBill } from "./admin/bill.js";
    import * as all from "./controllers.js";
    import { BillController } from "./shop/bill.js";
    export const url = createUrlHelper({
      controllers: () => [all.HomeController, all.UsersController, all.DogsController, all.StaffController, all.Legacy, AdminBill, BillController],
    });`,
  "src/controllers.ts": `
    export class HomeController {
      index() {}
      about() {}
    }
    export enum Order { Asc = "asc", Desc = "desc" }
    export class UsersController {
      static create() {}
      handler = () => {};
      index(page?: number, order?: Order) {}
      show(id: number, tab?: string) {}
      edit(request: Request, id: number) {}
      search(filter: { min?: number; max?: number }) {}
      loose(filter: Record<string, string>) {}
      private secret() {}
      protected guarded() {}
    }
    export abstract class PetsController {
      one(id: number) {}
    }
    export class DogsController extends PetsController {}
    export class StaffController {
      static routing = { name: "People", actions: { listAll: { name: "all" }, audit: false, team: { path: "/:org/teams/:team" } } };
      listAll() {}
      audit() {}
      team(team: string) {}
    }
    export class Legacy {
      index() {}
    }
    export class Controller {
      index() {}
    }
    export class UnlistedController {
      index() {}
    }`,
  "src/admin/bill.ts":
    "export class BillController { static routing = { prefix: '/admin' }; pay() {} }",
  "src/shop/bill.ts": "export class BillController { pay() {} }",
};
