import { expect, it } from "vitest";
import { ROOT } from "./paths.js";
import { exec } from "./project.js";

const node = (script: string) => exec(process.execPath, ["--eval", script], ROOT);

it.each([0, 1, 2])("gives exit code %i as a result", async (code) => {
  expect(
    await node(`console.log("out"); console.error("err"); process.exitCode = ${String(code)};`),
  ).toEqual({ code, stdout: "out\n", stderr: "err\n" });
});

it.each(["SIGKILL", "SIGTERM"])("throws for a command that %s ends", async (signal) => {
  await expect(node(`process.kill(process.pid, "${signal}");`)).rejects.toThrow(
    `was killed by ${signal}`,
  );
});

it("throws for a command that does not start", async () => {
  await expect(exec("./no-such-command", [], ROOT)).rejects.toThrow("could not run (ENOENT)");
});
