import ts from "typescript";
import { watchPath } from "./files.js";
import { folderOf, foldersAbove, isBelow } from "./paths.js";

/** The files below a folder that match globs. It rests on the folders that they are in. */
export const matchFiles: ts.ParseConfigHost["readDirectory"] = (root, ...patterns) => {
  const found = ts.sys.readDirectory(root, ...patterns);
  const folders = [...new Set(found.map(folderOf))].flatMap((folder) =>
    foldersAbove(folder).filter((above) => above === folder || isBelow(root, above)),
  );
  for (const folder of new Set([root, ...folders])) watchPath(folder);
  return found;
};
