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
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { ESLint } from "eslint";
import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { ROOT } from "../support/paths.js";
import { type Files, exec, output } from "../support/project.js";
import { STARTER_ARRIVALS, STARTER_OPTIONS, STARTER_REPORTS, nestStarter } from "./nest-starter.js";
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

/** Removes what a test may have written, and keeps the install, which is too slow to repeat. */
function clearProject(directory: string) {
  for (const name of readdirSync(directory)) {
    if (!["node_modules", "package.json", "package-lock.json"].includes(name)) {
      rmSync(join(directory, name), { recursive: true });
    }
  }
}

const read = (directory: string, file: string) => readFileSync(join(directory, file), "utf8");

function lockedVersions(directory: string) {
  const { packages } = JSON.parse(read(directory, "package-lock.json")) as {
    packages: Record<string, { version?: string }>;
  };
  return Object.fromEntries(
    Object.entries(packages).flatMap(([path, { version }]) => (path ? [[path, version]] : [])),
  );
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

describe("the runtime alone", () => {
  const directory = join(scratch, "runtime-only");

  beforeAll(async () => {
    write(directory, { "package.json": "{}" });
    await npm(directory, "install", tarballs.runtime);
  });

  it("brings no other package, and ships the licence of what it inlines", () => {
    expect(Object.keys(lockedVersions(directory))).toEqual(["node_modules/safe-url-runtime"]);
    expect(read(directory, "node_modules/safe-url-runtime/dist/THIRD-PARTY-LICENSES.txt")).toMatch(
      /^# path-to-regexp [^]*Permission is hereby granted/,
    );
  });

  it("has the Nest entry point where Jest 27 looks, which reads no exports", () => {
    const { resolve } = createRequire(import.meta.url);
    expect(resolve(join(directory, "node_modules/safe-url-runtime/nest"))).toMatch(
      /dist.nest\.cjs$/,
    );
  });
});

const VIEWS = {
  "views/menu.hbs": '<a href="/app/user">Users</a>\n',
  "views/menu.pug": 'a(href="/app/user") Users\n',
};
const VIEW_REPORTS = Object.keys(VIEWS).map(() => "safe-url/no-dead-url");

function reportsIn({ stdout, stderr }: { stdout: string; stderr: string }) {
  if (!stdout) throw new Error(stderr);
  return (JSON.parse(stdout) as ESLint.LintResult[]).flatMap(({ messages }) =>
    messages.map(({ ruleId }) => ruleId),
  );
}

it("checks a project in which nothing is installed, through npx", async () => {
  const directory = join(scratch, "uninstalled");
  write(directory, {
    ...nestStarter(""),
    ...VIEWS,
    "package.json": "{}",
    "tsconfig.json": JSON.stringify({ compilerOptions: STARTER_OPTIONS }),
  });
  const result = await exec(
    "npx",
    ["--yes", "--prefer-offline", "--package", tarballs.plugin, "safe-url", "check", "-f", "json"],
    directory,
  );
  expect(reportsIn(result)).toEqual([...STARTER_REPORTS, ...VIEW_REPORTS]);
  expect(existsSync(join(directory, "node_modules"))).toBe(false);
});

const CONFIGS = {
  eslintrc: {
    ".eslintrc.js": `module.exports = {
  root: true,
  parser: "@typescript-eslint/parser",
  parserOptions: { project: "tsconfig.json", tsconfigRootDir: __dirname },
  extends: ["plugin:safe-url/legacy-recommended"],
  settings: { "safe-url": { allowedPaths: ["/app/users/old"] } },
};`,
  },
  flat: {
    "eslint.config.mjs": `import parser from "@typescript-eslint/parser";
import safeUrl from "eslint-plugin-safe-url";
export default [
  safeUrl.configs.recommended,
  {
    files: ["**/*.ts"],
    languageOptions: { parser, parserOptions: { project: true } },
    settings: { "safe-url": { allowedPaths: ["/app/users/old"] } },
  },
];`,
  },
};

/** It is dead unless the settings of those configs are read. */
const ALLOWED_LINK =
  "export const old = (res: { redirect(to: string): void }) => res.redirect('/app/users/old');\n";

interface Toolchain {
  nest: string;
  typescript: string;
  eslint?: string;
  parser?: string;
  configs: (keyof typeof CONFIGS)[];
  type: "commonjs" | "module";
  overrides?: Record<string, string>;
}

// What `nest new` has locked over the years, from the oldest that is claimed to the newest.
describe.each<Toolchain>([
  {
    nest: "10.0.0",
    typescript: "5.1.3",
    eslint: "8.42.0",
    parser: "5.59.11",
    configs: ["eslintrc"],
    type: "commonjs",
  },
  {
    nest: "10.3.10",
    typescript: "5.5.3",
    eslint: "8.57.0",
    parser: "7.0.0",
    configs: ["eslintrc", "flat"],
    type: "commonjs",
    overrides: { "path-to-regexp": "^0.1.12" },
  },
  {
    nest: "11.1.6",
    typescript: "5.7.3",
    eslint: "9.19.0",
    parser: "8.22.0",
    configs: ["flat"],
    type: "module",
  },
  { nest: "11.2.14", typescript: "7.0.2", configs: [], type: "module" },
])(
  "a $type app on Nest $nest with TypeScript $typescript, ESLint $eslint and parser $parser",
  ({ nest, typescript, eslint, parser, configs, type, overrides }) => {
    const directory = join(scratch, `nest-${nest}`);
    const run = (command: string, ...args: string[]) =>
      exec(join(directory, "node_modules/.bin", command), args, directory);
    const nodeNext = { ...STARTER_OPTIONS, module: "nodenext", baseUrl: undefined, rootDir: "src" };
    let before: ReturnType<typeof lockedVersions>;

    beforeAll(async () => {
      write(directory, { "package.json": JSON.stringify({ type, overrides }) });
      // npm saves ranges that allow newer versions, as an app's do.
      await npm(
        directory,
        "install",
        ...["common", "core", "platform-express"].map((name) => `@nestjs/${name}@${nest}`),
        `typescript@${typescript}`,
        "@types/node@20.3.1",
        ...(eslint && parser ? [`eslint@${eslint}`, `@typescript-eslint/parser@${parser}`] : []),
      );
      before = lockedVersions(directory);
      await npm(directory, "install", tarballs.runtime);
      await npm(directory, "install", "-D", tarballs.plugin);
    });

    beforeEach(() => {
      clearProject(directory);
      write(directory, {
        ...nestStarter(type === "module" ? ".js" : ""),
        ...VIEWS,
        "tsconfig.json": JSON.stringify({
          compilerOptions: type === "module" ? nodeNext : STARTER_OPTIONS,
          include: ["src"],
        }),
      });
    });

    it("installs both packages with no flag, and keeps every version", () => {
      const after = lockedVersions(directory);
      expect(after).toMatchObject(before);
      expect(Object.keys(after).filter((path) => !(path in before))).toEqual([
        "node_modules/eslint-plugin-safe-url",
        // The command needs the compiler API, which TypeScript 7 lacks.
        ...(typescript.startsWith("7")
          ? ["node_modules/eslint-plugin-safe-url/node_modules/typescript"]
          : []),
        "node_modules/safe-url-runtime",
      ]);
    });

    it.each(configs)("gets the same reports from its %s config and the command", async (kind) => {
      write(directory, { ...CONFIGS[kind], "src/old.ts": ALLOWED_LINK });
      const args = ["src/**/*.ts", "--format", "json"];
      expect(reportsIn(await run("eslint", ...args))).toEqual(STARTER_REPORTS);
      expect(reportsIn(await run("safe-url", "check", ...args))).toEqual(STARTER_REPORTS);
    });

    it.runIf(configs.includes("flat"))(
      "prefers the app's TypeScript to a copy that Yarn 1 nests",
      async () => {
        const nested = join(directory, "node_modules/eslint-plugin-safe-url/node_modules");
        cpSync(join(ROOT, "node_modules/typescript"), join(nested, "typescript"), {
          recursive: true,
        });
        write(directory, CONFIGS.flat);
        try {
          expect(reportsIn(await run("eslint", "src/**/*.ts", "-f", "json"))).toEqual(
            STARTER_REPORTS,
          );
        } finally {
          rmSync(nested, { recursive: true });
        }
      },
    );

    it("migrates, compiles with its own tsc, and answers as before", async () => {
      expect((await run("safe-url", "migrate")).stderr).toContain("Fixed 2 of 3 reports");
      expect(reportsIn(await run("safe-url", "check", "--format", "json"))).toEqual([
        "safe-url/no-dead-url",
        ...VIEW_REPORTS,
      ]);
      expect(await run("tsc")).toMatchObject({ code: 0, stdout: "" });
      expect(JSON.parse(await output(process.execPath, ["dist/main.js"], directory))).toEqual(
        STARTER_ARRIVALS,
      );
    });
  },
);

// An action that returns a link to itself needs `tsc` not to ask for its return type.
const SELF_LINK =
  'import { url } from "./url.js";\nexport class SelfController {\n  show(id: number) {\n    return { next: url.action(this, (c) => c.show(id + 1)) };\n  }\n}\n';

// Plain controllers, on the newest versions and from git.
describe.each([
  { source: "tarballs", eslint: "10", typescript: "6.0", parser: "8.74.0" },
  { source: "git", eslint: "9.36.0", typescript: "5.5.4", parser: "8.44.1" },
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

    beforeEach(() => {
      clearProject(directory);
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
      expect(read(directory, "src/view.ts")).toBe(FIXED_VIEW);
      expect(await run("tsc")).toMatchObject({ code: 0, stdout: "" });
      expect(await output(process.execPath, ["out/view.js"], directory)).toBe('"/users/show/1"\n');
    });
  },
);
