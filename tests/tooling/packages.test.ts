// Installs the packages as users do, outside the checkout.
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { ROOT } from "../support/paths.js";
import { type Files, exec, output } from "../support/project.js";
import { FIXED_VIEW, configFile, smallSite } from "./small-site.js";

const scratch = mkdtempSync(join(tmpdir(), "safe-url-packages-"));
const repository = join(scratch, "repository");
const tarballs = { plugin: "", runtime: "" };

const npm = (cwd: string, ...args: string[]) =>
  output("npm", [...args, "--prefer-offline", "--no-audit", "--no-fund"], cwd);
const bin = (name: string) => join(ROOT, "node_modules/.bin", name);

function write(directory: string, files: Files) {
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, file)), { recursive: true });
    writeFileSync(join(directory, file), text);
  }
}

beforeAll(async () => {
  // Packing runs the build, so it is done in a copy while other tests use the checkout's.
  const files = await output(
    "git",
    ["ls-files", "-z", "--cached", "--others", "--exclude-standard"],
    ROOT,
  );
  for (const file of files.split("\0").filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(repository, file));
  }
  for (const args of [
    ["init"],
    ["add", "."],
    ["-c", "user.name=Test", "-c", "user.email=test@example.com", "commit", "-m", "Test"],
  ]) {
    await output("git", args, repository);
  }
  await npm(repository, "ci", "--ignore-scripts");
  await npm(repository, "pack", ".", "./src/runtime", "--pack-destination", scratch);
  const find = (prefix: string) =>
    join(scratch, readdirSync(scratch).find((file) => file.startsWith(prefix)) ?? "");
  Object.assign(tarballs, {
    plugin: find("eslint-plugin-safe-url-"),
    runtime: find("safe-url-runtime-"),
  });
});

afterAll(() => {
  rmSync(scratch, { recursive: true, force: true });
});

describe.each(["plugin", "runtime"] as const)("the %s's tarball", (name) => {
  it("passes publint", async () => {
    expect(await exec(bin("publint"), ["run", tarballs[name], "--strict"], scratch)).toMatchObject({
      code: 0,
    });
  });

  it("passes are-the-types-wrong", async () => {
    expect(await exec(bin("attw"), [tarballs[name]], scratch)).toMatchObject({ code: 0 });
  });
});

it("brings no other package with the runtime", async () => {
  const directory = join(scratch, "runtime-only");
  write(directory, { "package.json": "{}" });
  await npm(directory, "install", tarballs.runtime);
  expect(
    readdirSync(join(directory, "node_modules")).filter((name) => !name.startsWith(".")),
  ).toEqual(["safe-url-runtime"]);
});

// An action that returns a link to itself needs `tsc` not to ask for its return type.
const SELF_LINK =
  'import { url } from "./url.js";\nexport class SelfController {\n  show(id: number) {\n    return { next: url.action(this, (c) => c.show(id + 1)) };\n  }\n}\n';

// The oldest and newest versions that the peer ranges claim.
describe.each([
  { source: "tarballs", eslint: "10", typescript: "6.0", parser: "8.74.0" },
  { source: "tarballs", eslint: "9.39.0", typescript: "5.5.4", parser: "8.74.0" },
  { source: "git", eslint: "9", typescript: "5", parser: "8" },
])(
  "from $source with ESLint $eslint and TypeScript $typescript",
  ({ source, eslint, typescript, parser }) => {
    const directory = join(scratch, `${source}-${eslint}`);
    const run = (command: string, ...args: string[]) =>
      exec(join(directory, "node_modules/.bin", command), args, directory);

    beforeAll(async () => {
      write(directory, { "package.json": "{}" });
      const packages =
        source === "git" ? [`git+${pathToFileURL(repository).href}`] : Object.values(tarballs);
      await npm(
        directory,
        "install",
        ...packages,
        `eslint@${eslint}`,
        `typescript@${typescript}`,
        `@typescript-eslint/parser@${parser}`,
      );
    });

    it.each(["module", "commonjs"])("lints, fixes and runs a %s project", async (type) => {
      const config = configFile("eslint-plugin-safe-url");
      const asCommonJs = config
        .replace(/import (.*) from (.*);/g, "const $1 = require($2);")
        .replace("import.meta.dirname", "__dirname")
        .replace("export default", "module.exports =");
      write(directory, {
        ...smallSite(source === "git" ? "eslint-plugin-safe-url/runtime" : "safe-url-runtime"),
        "src/self.ts": SELF_LINK,
        "package.json": JSON.stringify({ type }),
        "tsconfig.json": JSON.stringify({
          compilerOptions: {
            module: "nodenext",
            target: "es2022",
            strict: true,
            types: [],
            rootDir: "src",
            outDir: "out",
          },
          include: ["src"],
        }),
        "eslint.config.js": type === "module" ? config : asCommonJs,
      });

      expect(await run("eslint", "src")).toMatchObject({
        code: 1,
        stdout: expect.stringContaining("safe-url/no-string-action") as string,
      });
      expect(await run("eslint", "src", "--fix")).toMatchObject({ code: 0, stdout: "" });
      expect(readFileSync(join(directory, "src/view.ts"), "utf8")).toBe(FIXED_VIEW);
      expect(await run("tsc")).toMatchObject({ code: 0, stdout: "" });
      expect(await output(process.execPath, ["out/view.js"], directory)).toBe('"/users/show/1"\n');
    });
  },
);
