// Which files are tests, by their paths.
import { type FolderEntry, filesBelow, isOutputFolder } from "./files.js";

const TEST_SUPPORT =
  /[.-](spec|test|fixture|stub|mock)s?\.\w+$|(^|\/)(__)?(tests?|specs?|e2e|cypress|mocks|fixtures?|test-?utils)(__)?(\/|\.[cm]?tsx?$)/;

/** Whether a file is named as a test. No app loads such a file. */
export function isTestFile({ fileName }: { readonly fileName: string }): boolean {
  return /[.-](spec|test)\.[cm]?[jt]sx?$/.test(fileName);
}

/** Whether a path within a project looks like a test's or its helper's. A feature may be named "tests" too. */
export function looksLikeTest(relativePath: string): boolean {
  return TEST_SUPPORT.test(relativePath);
}

/** An end-to-end test talks to a real server. Unit tests and stories call made-up paths on mocks. */
export function testKind(fileName: string, text = ""): "unit" | "end-to-end" | undefined {
  const ownPart = fileName.split("/").slice(-4).join("/");
  if (/\be2e\b|\bcypress\b/.test(ownPart) || text.includes("@playwright/test")) return "end-to-end";
  const isUnit = isTestFile({ fileName }) || /\.stories\.\w+$|\/__(tests|mocks)__\//.test(fileName);
  return isUnit ? "unit" : undefined;
}

/** The TypeScript files below a folder that are neither built, nor tests, nor a generator's templates. */
export function sourcesBelow(folder: string): string[] {
  const enters = (entry: FolderEntry): boolean =>
    !isOutputFolder(entry) && entry.name !== "templates" && !looksLikeTest(`${entry.name}/`);
  return filesBelow(folder, enters).filter(
    (fileName) => /(?<!\.d)\.[cm]?ts$/.test(fileName) && !isTestFile({ fileName }),
  );
}
