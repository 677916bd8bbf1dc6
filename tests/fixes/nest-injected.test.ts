// Apps that inject UrlHelper: each entry point runs before and after `--fix` with `autoInject`.
import { describe, expect, it } from "vitest";
import { DECORATORS, type Files, TestProject } from "../support/project.js";

const IMPORTS = `import { Controller, Get, Inject, Injectable, Module, Res } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { UrlHelper, UrlModule } from "safe-url-runtime/nest";
`;
const RESPONSE = "{ redirect(to: string): void }";
const redirecting = (name: string, members = "") =>
  `${IMPORTS}@Injectable()\nexport class ${name} {\n  ${members}\n  send(res: ${RESPONSE}) { res.redirect("/users/me"); }\n}\n`;
const mailing = (name: string) =>
  `${IMPORTS}@Injectable()\nexport class ${name} {\n  constructor(@Inject(UrlHelper) readonly url: UrlHelper) {}\n  link() { return \`\${process.env.BASE_URL}/users/me\`; }\n}\n`;
const HAS_HELPER = "constructor(@Inject(UrlHelper) readonly url: UrlHelper) {}";

const FILES: Files = {
  "src/users.ts": `${IMPORTS}@Controller("users") export class UsersController { @Get("me") me() {} }
    @Controller("auth") export class SsoController { @Get("login") login() {} @Get("sso") sso() {} }
    @Controller("auth") export class PasswordController { @Get("login") login() {} }
    @Module({ controllers: [SsoController] }) export class SsoModule {}
    @Module({ controllers: [PasswordController] }) export class PasswordModule {}`,
  "src/plain.ts": redirecting("Plain"),
  "src/tested.ts": redirecting("Tested"),
  "src/shared.ts": redirecting("Shared"),
  "src/settings.ts": `${redirecting("Settings")}@Module({ providers: [Settings], exports: [Settings] }) export class SettingsModule {}`,
  "src/unbound.ts": redirecting("Unbound", HAS_HELPER),
  "src/either.ts": redirecting("Either", HAS_HELPER).replace("/users/me", "/auth/login"),
  "src/optional.ts": redirecting("Optional", HAS_HELPER).replace("/users/me", "/auth/sso"),
  "src/mailer.ts": mailing("Mailer"),
  "src/seeded.ts": mailing("Seeded"),
  "src/main.ts": `${IMPORTS}${["Plain", "Tested", "Shared", "Unbound", "Either", "Optional", "Mailer", "Seeded"].map((name) => `import { ${name} } from "./${name.toLowerCase()}.js";`).join("\n")}
    import { Settings, SettingsModule } from "./settings.js";
    import { PasswordModule, SsoModule, UsersController } from "./users.js";
    let get: <Instance>(type: new (...values: never[]) => Instance) => Instance;
    @Controller() class PagesController {
      @Get("all") all() {
        const sent: string[] = [get(Mailer).link(), get(Seeded).link()];
        const res = { redirect: (to: string) => void sent.push(to) };
        for (const sender of [get(Plain), get(Tested), get(Shared), get(Settings), get(Either), get(Optional)]) sender.send(res);
        [res].forEach(get(Unbound).send);
        return sent;
      }
    }
    @Module({
      imports: [
        UrlModule.forRootAsync({ imports: [SettingsModule], inject: [Settings], useFactory: () => ({}) }),
        process.env.SSO ? SsoModule : PasswordModule,
      ],
      controllers: [UsersController, PagesController],
      providers: [Plain, Tested, Shared, Unbound, Either, Optional, Mailer, Seeded],
    })
    class AppModule {}
    async function main() {
      const app = await NestFactory.create(AppModule, { logger: false, abortOnError: false });
      get = (type) => app.get(type);
      const seeded = get(Seeded).link();
      await app.listen(0, "127.0.0.1");
      const response = await fetch((await app.getUrl()) + "/all", { headers: { connection: "close" } });
      console.log(JSON.stringify([seeded, await response.json()]));
      await app.close();
    }
    void main();`,
  "src/worker.ts": `${IMPORTS}import { Shared } from "./shared.js";
    @Module({ providers: [Shared] }) class WorkerModule {}
    void NestFactory.createApplicationContext(WorkerModule, { logger: false, abortOnError: false }).then(() => console.log('"started"'));`,
  // As in most apps, the tsconfig leaves the tests out.
  "test/tested.spec.ts": `import { Tested } from "../src/tested.js";\nnew Tested();`,
};

const AUTO_INJECT = [
  { rules: { "safe-url/no-hardcoded-url": ["error", { autoInject: true }] } },
] as never;

describe.each([
  ["a constructor's parameter", {}, "constructor(private readonly url: UrlHelper) {}"],
  [
    "a property under erasableSyntaxOnly",
    { erasableSyntaxOnly: true },
    "@Inject(UrlHelper) private readonly url!: UrlHelper;",
  ],
])("injecting as %s", (_, options, injected) => {
  it("fixes what only a request runs, and says why it leaves the rest", async () => {
    const files = Object.entries(FILES).map(([name, text]) => [
      name,
      "erasableSyntaxOnly" in options
        ? text.replace(HAS_HELPER, "@Inject(UrlHelper) readonly url!: UrlHelper;")
        : text,
    ]);
    const project = new TestProject(Object.fromEntries(files) as Files, {
      type: "commonjs",
      compilerOptions: { ...DECORATORS, ...options },
    });
    const run = async () => [
      project.compile(),
      await project.run("out/main.js"),
      await project.run("out/worker.js"),
    ];
    const before = await run();
    expect(before).toEqual([
      [],
      [expect.any(String), expect.arrayContaining(["/auth/login"])],
      "started",
    ]);

    const left = await project.lint({ fix: true, config: AUTO_INJECT });
    const because = (text: string) => [
      expect.objectContaining({ message: expect.stringContaining(text) as string }) as unknown,
    ];
    expect(left).toEqual({
      "src/tested.ts": because("tested.spec.ts runs this code"),
      "src/shared.ts": because("worker.ts starts this class too"),
      "src/settings.ts": because("forRootAsync may depend on this class"),
      "src/unbound.ts": because("passed on unbound"),
      "src/either.ts": because("serves this path too"),
      "src/optional.ts": because("condition"),
      "src/seeded.ts": because("outside a request"),
    });
    expect(project.read("src/plain.ts")).toContain(injected);
    expect(project.read("src/mailer.ts")).toContain("this.url.action(UsersController");
    expect(await run()).toEqual(before);
  });
});
