// `safe-url migrate` writes this module where there is none.
import { createUrlHelper } from "safe-url-runtime/nest";

export const url = createUrlHelper({ globalPrefix: "app" });
