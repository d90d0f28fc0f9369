import { builtInPrefix } from "../../language/source/loader";
import type { Place } from "../../language/source/source-file";
import type { Inspector } from "./inspector";

/** The innermost line that the user wrote, passing over the routines of a built-in library. */
export function placeOfAuthor(inspector: Inspector): Place | undefined {
  const places = inspector
    .threads()
    .flatMap(({ id }) => inspector.frames(id, 50).flatMap(({ place }) => place ?? []));
  return places.find(({ file }) => !file.startsWith(builtInPrefix));
}
