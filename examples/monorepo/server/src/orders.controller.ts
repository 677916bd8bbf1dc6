import { Controller, Get, Param, ParseIntPipe, Post } from "@nestjs/common";

@Controller("orders")
export class OrdersController {
  @Get()
  list() {
    return [{ id: 1 }];
  }

  @Get(":id/invoice")
  invoice(@Param("id", ParseIntPipe) id: number) {
    return { id, total: 12 };
  }

  @Post(":id/cancel")
  cancel(@Param("id", ParseIntPipe) id: number) {
    return { id, isCancelled: true };
  }
}
