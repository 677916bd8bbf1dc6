import type { Routing } from "../../src/runtime/index.js";

/** Actions must never run. This also gives their parameters a use. */
export function neverRuns(...values: unknown[]): never {
  throw new Error(`An action ran with ${String(values.length)} values.`);
}

export class HomeController {
  index(id?: number) {
    neverRuns(id);
  }
  about() {
    neverRuns();
  }
}

export class UsersController {
  constructor() {
    neverRuns();
  }
  index(page?: number) {
    neverRuns(page);
  }
  show(id: number | string, tab?: string) {
    neverRuns(id, tab);
  }
  edit(request: Request, id: number) {
    neverRuns(request, id);
  }
  listAll(filter?: object, page?: number) {
    neverRuns(filter, page);
  }
  find(q: unknown) {
    neverRuns(q);
  }
  tagged(...tags: string[]) {
    neverRuns(tags);
  }
  get total() {
    return neverRuns();
  }
}

export class GridController {
  rows(id: number, open: boolean, q: string) {
    neverRuns(id, open, q);
  }
  since(from: Date) {
    neverRuns(from);
  }
  list({ min, max }: { min?: number; max?: number }) {
    neverRuns(min, max);
  }
}

export class PagesController {
  static routing = {
    actions: {
      posts: { path: "/tags/:tag/posts" },
      docs: { path: "/docs{/:book}{/:part}" },
      file: { path: "/files/*path" },
      download: { path: "/get/:file.:ext" },
      user: { path: "/u/:id" },
      signUp: { path: "/u/new" },
      root: { path: "/*path" },
    },
  } satisfies Routing<PagesController>;

  posts(tag?: string) {
    neverRuns(tag);
  }
  docs(book?: string, part?: string) {
    neverRuns(book, part);
  }
  file(path: string | string[]) {
    neverRuns(path);
  }
  download(file: string, ext: string) {
    neverRuns(file, ext);
  }
  user(id: string) {
    neverRuns(id);
  }
  signUp() {
    neverRuns();
  }
  root(path: string | string[]) {
    neverRuns(path);
  }
}
