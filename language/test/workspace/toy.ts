// The smallest language that has names across files: `def NAME`, `use NAME` and `import FILE`, one to a line.
import { Diagnostics } from "../../source/diagnostics";
import { wordsByLine } from "../../source/scanner";
import { changeTo, closest } from "../../source/suggest";

const wordsAfter = (file, command) =>
  [...wordsByLine(file)].filter((words) => words[0].text === command && words[1]).map((words) => words[1]);

const definitionsOf = (file) =>
  wordsAfter(file, "def").map(({ text, span }) => ({
    name: text,
    kind: "variable",
    span,
    detail: `def ${text}`,
  }));

const importsOf = (file, project) =>
  wordsAfter(file, "import").flatMap(({ text, span }) =>
    project
      .pathsNamed(text)
      .slice(0, 1)
      .map((path) => ({ span, path })),
  );

function visibleIn(file, project) {
  const imported = importsOf(file, project).flatMap(({ path }) => project.derive(visibleIn, path) ?? []);
  return [...definitionsOf(file), ...imported];
}

export const toy = {
  id: "toy",
  endings: [".toy"],
  spell: (name) => (/^\w+$/.test(name) ? name : undefined),
  recognizes: (file) => !file.text.startsWith("@echo"),
  analyze(file, project) {
    const visible = () => project.derive(visibleIn, file.path);
    const find = (text) => visible().find(({ name }) => name === text);
    const names = [...wordsAfter(file, "def"), ...wordsAfter(file, "use")];
    return {
      diagnostics() {
        const diagnostics = new Diagnostics();
        for (const { text, span } of names.filter(({ text }) => !find(text))) {
          const suggestion = closest(
            text,
            visible().map(({ name }) => name),
          );
          diagnostics.error(span, "unknown-name", `no '${text}'`, changeTo(span, suggestion));
        }
        return diagnostics.all;
      },
      symbols: () => definitionsOf(file).map((definition) => ({ ...definition, nameSpan: definition.span })),
      occurrences: () =>
        names
          .map(({ text, span }) => ({ span, definition: find(text) }))
          .filter(({ definition }) => definition),
      completions: visible,
      links: () => importsOf(file, project),
    };
  },
};
