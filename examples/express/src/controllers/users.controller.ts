const USERS = ["Ada", "Grace", "Edsger"];

export class UsersController {
  index(): string {
    return USERS.join(", ");
  }

  show(id: number, tab = "profile"): string | undefined {
    const name = USERS.at(id - 1);
    return name && `${name}: ${tab}`;
  }
}
