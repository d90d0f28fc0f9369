// The engine's state is plain data, declared as schemas, so that a snapshot of it can be checked when it is read.
import * as v from "valibot";

export const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

export const bytes = v.custom<Uint8Array>((value) => value instanceof Uint8Array);
