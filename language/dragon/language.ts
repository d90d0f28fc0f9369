/** Editor support for Dragon assembly. */
import { basename } from "node:path";
import { Diagnostics } from "../source/diagnostics";
import { Loader } from "../source/loader";
import type { Analysis, Language } from "../editor/language";
import { assemble } from "./assembler";
import { completionsAt, signatureAt } from "./editor/assistance";
import { Context } from "./editor/context";
import { fixesIn } from "./editor/fixes";
import { format } from "./editor/formatter";
import { hintsOf, hoverAt } from "./editor/hover";
import { occurrencesOf } from "./editor/names";
import { commentFolds, outlineOf } from "./editor/outline";
import { isMnemonic } from "./mnemonics";
import { parse } from "./parser";
import { isName } from "./tokens";

export const dragon: Language = {
  id: "dragon",
  endings: [".dragon"],
  format,
  // Any name might be a macro's, which must not hide an instruction.
  spell: (name) => (isName(name) && !name.includes(".") && !isMnemonic(name) ? name : undefined),

  // Some labels are known by their names: `start`, and those that the library leaves to the program.
  build(file, { files }) {
    const diagnostics = new Diagnostics();
    const { image } = assemble(file, new Loader(files), diagnostics);
    const aspects = new Map(
      diagnostics.hasErrors ? [] : [[`the code of ${basename(file.path)}`, image.segments]],
    );
    return { faults: diagnostics.all.filter(({ severity }) => severity === "error"), aspects };
  },

  analyze(file, project): Analysis {
    let known: Context | undefined;
    const context = (): Context => (known ??= new Context(file, project));
    return {
      diagnostics: () => context().diagnostics,
      symbols: () => outlineOf(parse(file, new Diagnostics())),
      occurrences: () => occurrencesOf(context()),
      completions: (offset) => completionsAt(context(), offset),
      signature: (offset) => signatureAt(context(), offset),
      hover: (offset) => hoverAt(context(), offset),
      inlayHints: () => hintsOf(context()),
      folds: () => commentFolds(file),
      links: () => context().links,
      fixes: (span) => fixesIn(context(), span),
    };
  },
};
