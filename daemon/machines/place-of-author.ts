import { builtInPrefix } from "../../language/source/loader";
import type { Place } from "../../language/source/source-file";
import type { Frame, Inspector } from "./inspector";

/** The innermost line that the user wrote, passing over the routines of a built-in library. */
export function placeOfAuthor(inspector: Inspector): Place | undefined {
  return placeOfAuthorIn(inspector.threads().flatMap(({ id }) => inspector.frames(id, 50)));
}

export function placeOfAuthorIn(frames: readonly Frame[]): Place | undefined {
  return frames.find(({ place }) => place && !place.file.startsWith(builtInPrefix))?.place;
}
