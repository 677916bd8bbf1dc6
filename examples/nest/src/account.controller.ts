import { Controller, Get, Query, Redirect, Res } from "@nestjs/common";
import type { Response } from "express";

@Controller("account")
export class AccountController {
  @Get()
  @Redirect()
  me(): { url: string } {
    return { url: "/app/users/7" };
  }

  @Get("search")
  search(@Query("name") name: string, @Res() res: Response): void {
    res.redirect(`/app/users?q=${encodeURIComponent(name)}`);
  }

  @Get("preferences")
  preferences(@Res() res: Response): void {
    // A dead link: the route is ":id/settings".
    res.redirect("/app/users/7/setting");
  }
}
