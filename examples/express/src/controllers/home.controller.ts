export class HomeController {
  index(): string {
    return "Welcome";
  }

  about(): string {
    return "About this site";
  }
}
