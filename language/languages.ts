import type { Language } from "./support/language";

/** The one table of languages. The language server and `tarragon check` know them only from here. */
export const languages: readonly Language[] = [];
