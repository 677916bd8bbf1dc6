// A test file's name picks its suite:
//
//   *.test.ts          npm test            needs no network
//   *.slow.test.ts     npm run test:slow   installs packages, or runs many whole apps
//   *.matrix.test.ts   both                on the repository's Nest, and on each in tests/nest/versions
import { createRequire } from "node:module";
import { defaultExclude, defineConfig } from "vitest/config";
import { NEST_MAJORS, ROOT, nestHome } from "./tests/support/paths.js";

const nest = createRequire(import.meta.url)("@nestjs/core/package.json") as { version: string };

const shared = {
  isolate: false,
  setupFiles: "tests/support/fresh-modules.ts",
  // Many tests run a real compiler, server or install. This only stops a hang.
  testTimeout: 600_000,
  hookTimeout: 600_000,
};

export default defineConfig({
  test: {
    globalSetup: "tests/support/clear-scratch.ts",
    maxWorkers: 2,
    projects: [
      {
        test: {
          ...shared,
          name: "fast",
          include: ["tests/**/*.test.ts"],
          exclude: [...defaultExclude, "**/*.slow.test.ts"],
          provide: { nestMatrix: [[String(parseInt(nest.version)), ROOT]] },
        },
      },
      {
        test: {
          ...shared,
          name: "slow",
          include: ["tests/**/*.{slow,matrix}.test.ts"],
          globalSetup: "tests/support/install-nest.ts",
          provide: { nestMatrix: NEST_MAJORS.map((major) => [major, nestHome(major)]) },
        },
      },
    ],
  },
});
