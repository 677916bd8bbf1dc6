import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../support/paths.js";
import { output } from "../support/project.js";

it("lints, fixes and serves both examples", async () => {
  const printed = await output(
    process.execPath,
    [join(ROOT, "node_modules/tsx/dist/cli.mjs"), "examples/demo.ts"],
    ROOT,
  );
  expect(printed).toContain('has no parameter "identity". Did you mean "id"?');
  expect(printed).toContain("Changed src/account.controller.ts");
  expect(printed.match(/home\.hbs\n.*"\/app\/user\//g)).toHaveLength(2);
  expect(printed.match(/^\d{3} \S+?(?=:? )/gm)).toEqual([
    "200 /",
    "200 /users",
    "200 /users/show/1?tab=posts%20%26%20notes",
    "200 /home/about",
    "404 /users/show?identity=2",
    "200 /app/account",
    "200 /app/account/search?name=Ada%20%26%20Grace",
    "404 /app/account/preferences",
    "200 /app/users/7/settings",
    "404 /app/user/7",
  ]);
});
