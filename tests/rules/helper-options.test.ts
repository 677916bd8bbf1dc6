import rule from "../../rules/valid-routing.js";
import { ruleTesterFor } from "../support/rule-tester.js";

function appWith(setup: string, imports = "") {
  return {
    "src/main.ts": `
      import { Controller, Get, Module, RequestMethod, VERSION_NEUTRAL, VersioningType } from "@nestjs/common";
      import { NestFactory, RouterModule } from "@nestjs/core";
      import { FastifyAdapter } from "@nestjs/platform-fastify";
      import { harden } from "some-package";
      @Controller("users") class UsersController { @Get() list() {} }
      @Module({ controllers: [UsersController] }) class UsersModule {}
      @Module({ imports: [UsersModule, ${imports}] }) class AppModule {}
      ${setup.includes("NestFactory") ? "" : "const app = await NestFactory.create(AppModule);"}
      ${setup}`,
  };
}

const IMPORT = 'import { createUrlHelper } from "safe-url-runtime/nest";\n';
const helper = (options: string, imports = "") =>
  `${IMPORT}${imports}export const url = createUrlHelper(${options});`;

function fixed(before: string, after: string, count = 1, imports = "") {
  return {
    code: helper(before),
    output: helper(after, imports),
    errors: Array.from({ length: count }, () => ({ messageId: "wrongOption" as const })),
  };
}

ruleTesterFor(appWith('app.setGlobalPrefix("api", { exclude: ["health"] });')).run(
  "valid-routing, under a global prefix",
  rule,
  {
    valid: [
      '{ globalPrefix: "/api/", exclude: ["/health"], origin: process.env.ORIGIN }',
      '{ globalPrefix: process.env.PREFIX, exclude: ["health"] }',
      "JSON.parse(process.env.OPTIONS!)",
    ].map((options) => helper(options)),
    invalid: [
      fixed("", '{ globalPrefix: "api", exclude: ["health"] }', 2),
      fixed(
        '() => ({ globalPrefix: "v1", exclude: ["health"], origin: process.env.ORIGIN })',
        '() => ({ globalPrefix: "api", exclude: ["health"], origin: process.env.ORIGIN })',
      ),
      {
        ...fixed(
          '{ globalPrefix: "api", adapter: "fastify", exclude: ["health"] }',
          '{ globalPrefix: "api", exclude: ["health"] }',
        ),
        errors: [{ messageId: "strayOption", data: { option: "adapter", withheld: "" } }],
      },
      {
        code: `const options = { exclude: ["health"], globalPrefix: "v1" };\n${helper("options")}`,
        errors: [{ messageId: "wrongOption" }],
      },
    ],
  },
);

ruleTesterFor(
  appWith(
    `const app = await NestFactory.create(AppModule, new FastifyAdapter());
    app.setGlobalPrefix("api", { exclude: [{ path: "up", method: RequestMethod.GET }] });
    app.enableVersioning({ type: VersioningType.URI, prefix: false, defaultVersion: ["1", VERSION_NEUTRAL] });`,
    'RouterModule.register([{ path: "admin", module: UsersModule }])',
  ),
).run("valid-routing, with every option", rule, {
  valid: [],
  invalid: [
    fixed(
      '{ globalPrefix: "api" }',
      '{ globalPrefix: "api", exclude: [{ path: "up", method: RequestMethod.GET }], versioning: { type: VersioningType.URI, prefix: false, defaultVersion: ["1", VERSION_NEUTRAL] }, adapter: "fastify", modulePaths: { UsersController: "admin" } }',
      4,
      'import { RequestMethod, VERSION_NEUTRAL, VersioningType } from "@nestjs/common";\n',
    ),
  ],
});

for (const setup of ["harden(app);", 'app.setGlobalPrefix(process.env.PREFIX ?? "v1");']) {
  ruleTesterFor(appWith(setup)).run(`valid-routing, after ${setup}`, rule, {
    valid: [helper('{ globalPrefix: "api" }')],
    invalid: [],
  });
}
