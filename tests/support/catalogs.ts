import { serversAt } from "../../src/catalog/servers/loading.js";

export function catalogsAt(...given: Parameters<typeof serversAt>) {
  return serversAt(...given).map(({ catalog }) => catalog);
}
