import type { Matching } from "../../routes/table.js";
import type { Dialect } from "../../runtime/nest/dialect.js";

/** What an app runs on, where the source shows that. Its static folders answer by it. */
export interface Platform {
  readonly dialect: Dialect;
  readonly strict: Matching["strict"];
  /** The major versions of `express` and `@nestjs/serve-static`. The first is absent if only Nest brings it. */
  readonly expressMajor: number | undefined;
  readonly serveStaticMajor: number;
}
