// Test files share a process, as loading and warming up TypeScript and ESLint for each one takes
// longer than most tests. This keeps a file from seeing the caches of the one before it.
import { clearCaches } from "@typescript-eslint/parser";
import { vi } from "vitest";

// Evaluates the repository's modules again, but not those in node_modules.
vi.resetModules();
clearCaches();
