// Changes to a server that leave its links behind.
import type { Action, Controller, Server } from "./server.js";

export interface Move {
  readonly title: string;
  readonly apply: (server: Server) => Server;
}

function inController(name: string, change: (own: Controller) => Partial<Controller>) {
  return (server: Server): Server => ({
    ...server,
    controllers: server.controllers.map((own) =>
      own.name === name ? { ...own, ...change(own) } : own,
    ),
  });
}

function inActions(name: string, change: (own: Action) => Partial<Action>) {
  return inController(name, ({ actions }) => ({
    actions: actions.map((own) => ({ ...own, ...change(own) })),
  }));
}

export const ROUTE_MOVES: Move[] = [
  {
    title: "a controller is renamed",
    apply: inController("users", () => ({ path: "members" })),
  },
  {
    title: "actions are renamed",
    apply: inActions("orders", ({ path }) => ({ path: path.replace(/(?<![:\w])\w+/, "my-$&") })),
  },
  {
    title: "actions leave `:id`",
    apply: inActions("teams", ({ path }) => ({ path: path === ":id" ? ":id/item" : path })),
  },
  {
    title: "a module is mounted elsewhere",
    apply: inController("teams", ({ modulePath }) => ({ modulePath: modulePath ? "" : "staff" })),
  },
  {
    title: "actions take another verb",
    apply: inActions("users", ({ verb }) => ({ verb: verb === "POST" ? "PATCH" : verb })),
  },
  {
    title: "a controller and the files are removed",
    apply: (server) => ({
      ...server,
      controllers: server.controllers.filter(({ name }) => name !== "orders"),
      assets: { ...server.assets, files: server.assets.files.slice(0, 1) },
    }),
  },
];

export const PREFIX_MOVES: Move[] = [
  {
    title: "the prefix is changed",
    apply: (server) => ({ ...server, prefix: "service" }),
  },
  {
    title: "the prefix is dropped, or added",
    apply: (server) => ({ ...server, prefix: server.prefix ? "" : "api" }),
  },
  {
    title: "versions are turned on, or off",
    apply: (server) => ({
      ...server,
      versioning: server.versioning === "uri with a default" ? "none" : "uri with a default",
    }),
  },
];
