// What `no-shadowed-route` is handed: the routes of the linted file's controllers that others take.
import ts from "typescript";
import { type Catalog, readController } from "../catalog/catalog.js";
import type { ActionRoute, Controller } from "../catalog/model.js";
import { isTestFile } from "../disk/test-files.js";
import type { Shadow } from "../routes/shadowing.js";
import { decoratorsOf } from "../syntax/nodes.js";
import { fileSearch } from "../syntax/search.js";
import type { Subject } from "./inspect.js";

type ActionShadow = Shadow<ActionRoute>;

export interface ShadowedRoute extends ActionShadow {
  readonly catalog: Catalog;
}

const decoratedClasses = fileSearch(
  /@[\w.]*Controller|\bclass\s+\w*Controller/g,
  (node): node is ts.ClassLikeDeclaration =>
    ts.isClassLike(node) &&
    decoratorsOf(node).some((decorator) =>
      /Controller/.test(`${node.name?.text ?? ""} ${decorator.getText().replace(/\(.*/s, "")}`),
    ),
);

/** One for each action. Where several apps serve a controller, the action must be taken in all. */
function shadowsOf(catalog: Catalog, controller: Controller): ActionShadow[] {
  const [first = [], ...others] = catalog.appsOf(controller.framework).flatMap((app) => {
    const shadows = app.shadowsOf?.(controller);
    return shadows ? [shadows] : [];
  });
  const holds = (shadows: readonly ActionShadow[], { route: { action } }: ActionShadow): boolean =>
    shadows.some(({ route }) => route.action === action);
  return first.filter(
    (shadow, index) =>
      !shadow.rival.action.controller.isBroken &&
      !holds(first.slice(0, index), shadow) &&
      others.every((shadows) => holds(shadows, shadow)),
  );
}

export const SHADOWED_ROUTES: Subject<ShadowedRoute> = {
  candidates: (_, file) => (isTestFile(file) ? [] : decoratedClasses(file)),
  resolve: (catalog, file) =>
    decoratedClasses(file).flatMap((node) => {
      const controller = readController(catalog.project, node);
      const shadows = controller && !controller.isBroken ? shadowsOf(catalog, controller) : [];
      return shadows.map((shadow) => ({ ...shadow, catalog }));
    }),
  // The order of routes rests on modules too.
  grounds: () => undefined,
};
