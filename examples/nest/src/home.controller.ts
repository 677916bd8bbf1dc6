import { Controller, Get, Render } from "@nestjs/common";

@Controller()
export class HomeController {
  @Get()
  @Render("home")
  index(): { id: number } {
    return { id: 7 };
  }
}
