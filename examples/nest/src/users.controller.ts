import { Controller, Get, Param, ParseIntPipe, Query } from "@nestjs/common";

@Controller("users")
export class UsersController {
  @Get()
  list(@Query("q") q?: string): string {
    return `Users named ${q ?? "anything"}`;
  }

  @Get(":id")
  show(@Param("id", ParseIntPipe) id: number): string {
    return `User ${String(id)}`;
  }

  @Get(":id/settings")
  settings(@Param("id", ParseIntPipe) id: number): string {
    return `Settings of user ${String(id)}`;
  }
}
