import { expect, it, vi } from "vitest";

vi.resetModules();
vi.doMock("node:path", async () => ({
  default: (await vi.importActual<typeof import("node:path")>("node:path")).win32,
}));
const paths = await import("../../src/disk/paths.js");
vi.doUnmock("node:path");
vi.resetModules();

it("writes Windows paths as TypeScript does", () => {
  expect(paths.absolutePath("C:/app", "src\\main.ts")).toBe("C:/app/src/main.ts");
  expect(paths.absolutePath("C:/app", "D:/libs/*")).toBe("D:/libs/*");
  expect(paths.joinPath("C:\\app", "..", "web")).toBe("C:/web");
  expect(paths.relativePath("c:/app/src", "C:\\App\\views\\a.hbs")).toBe("../views/a.hbs");
  expect(paths.foldersAbove("C:\\app\\src")).toEqual(["C:/app/src", "C:/app", "C:/"]);
});

it("compares them in any case and with either slash", () => {
  expect(paths.isBelow("c:/App", "C:\\app\\src\\main.ts")).toBe(true);
  expect(paths.isBelow("C:/", "c:/app")).toBe(true);
  expect(paths.isBelow("C:/app", "C:/application/main.ts")).toBe(false);
  expect(paths.sharedFolder("C:/app/test/a.ts", "c:/app/src/main.ts")).toBe("C:/app");
});
