import { join } from "node:path";

export const ROOT = join(import.meta.dirname, "../..");
export const NEST_MAJORS = ["10", "11", "12"] as const;

/** The folder in which one major version of Nest is installed. */
export function nestHome(major: string): string {
  return join(ROOT, "tests/nest/versions", major);
}
