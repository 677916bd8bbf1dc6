import {
  type DeclaredHelper,
  candidateHelpers,
  declaredHelpers,
} from "../catalog/nest/helper/option-faults.js";
import {
  type DeclaredController,
  candidateControllers,
  declaredControllers,
} from "../catalog/plain/routing-faults.js";
import type { Subject } from "./inspect.js";

/** What tells the runtime about routes: a controller's `routing` field, or a helper's options. */
export const DECLARATIONS: Subject<DeclaredController | DeclaredHelper> = {
  candidates: (_, file) => [...candidateControllers(file), ...candidateHelpers(file)],
  resolve: (catalog, file) => [
    ...declaredControllers(catalog, file),
    ...declaredHelpers(catalog, file),
  ],
  // A helper's options rest on the bootstrap and on every module.
  grounds: (item) => ("setup" in item ? undefined : []),
};
