// From an interface to the programs that export it, and back.
import { basename, extname } from "node:path";
import type { Diagnostic, Fix } from "../../source/diagnostics";
import { SourceFile, type Span } from "../../source/source-file";
import type { Project } from "../../editor/language";
import type { Entity, ModuleView } from "../names/model";
import { fileStemOf, type MesaModule, needsImplementing } from "../names/module";
import { moduleAt } from "./modules";
import { read } from "./reading";

export function implementationsOf(entity: Entity, current: MesaModule, project: Project): Span[] {
  const spansOf = (entities: readonly Entity[]): Span[] => entities.flatMap(({ span }) => span ?? []);
  const { shape } = entity;
  const home = shape.kind === "module" ? shape.module : entity.module;
  if (!home) return [];
  if (home === current && home.tree.form !== "DEFINITIONS") {
    const isModule = shape.kind === "module";
    return spansOf(
      isModule ? current.exported.flatMap(({ selves }) => selves) : current.itemsImplementedBy(entity),
    );
  }
  if (shape.kind === "module") return spansOf(exportersOf(home, project).flatMap(({ selves }) => selves));
  if (home.members.get(entity.name) !== entity) return [];
  return exportersOf(home, project).flatMap((program) => {
    const own = program.members.get(entity.name);
    return own && program.itemsImplementedBy(own).some((item) => isInFileOf(home, item.module))
      ? spansOf([own])
      : [];
  });
}

/** Declarations that are named like an item of an exported interface, and lack the PUBLIC that would supply it. */
export function unexportedItems(program: MesaModule, project: Project): Diagnostic[] {
  return program.exported.flatMap((exported) =>
    [...exported.members.values()].filter(needsImplementing).flatMap((item): Diagnostic[] => {
      const own = program.members.get(item.name);
      const node = own?.node;
      if (!own?.span || (node?.kind !== "valueDeclaration" && node?.kind !== "typeDeclaration")) return [];
      // Another program may be the one that supplies it.
      if (
        (node.access ?? program.tree.access) === "PUBLIC" ||
        implementationsOf(item, program, project).length > 0
      )
        return [];
      const message = `'${item.name}' is not PUBLIC, so it does not supply ${exported.selves.at(0)?.name}.${item.name}`;
      const fixes = node.access ? [] : [makePublic(own.span)];
      return [{ span: own.span, severity: "warning", code: "not-public", message, fixes }];
    }),
  );
}

function makePublic({ file, end }: Span): Fix {
  const colon = file.text.indexOf(":", end) + 1;
  return { title: "Make it PUBLIC", edits: [{ span: file.span(colon, colon), text: " PUBLIC" }] };
}

function isInFileOf(module: ModuleView, other: ModuleView | undefined): boolean {
  return module.tree.span.file.path === other?.tree.span.file.path;
}

function exportersOf(wanted: ModuleView, project: Project): MesaModule[] {
  const { path } = wanted.tree.span.file;
  const stem = basename(path, extname(path)).toLowerCase();
  return project
    .pathsEnding(".mesa")
    .filter((other) => project.derive(exportedStems, other)?.includes(stem))
    .flatMap((other) => moduleAt(other, project) ?? [])
    .filter((program) => program.exported.some((exported) => isInFileOf(wanted, exported)));
}

/** No list of exports is longer than this many characters. */
const exportsLength = 4000;

/** It is asked of every file in the workspace, so it reads only the header and keeps no tree. */
function exportedStems(file: SourceFile): string[] {
  const keyword = file.text.lastIndexOf("EXPORTS");
  if (keyword < 0) return [];
  const { tree } = read(new SourceFile(file.path, file.text.slice(0, keyword + exportsLength)));
  const entries = tree.directory.filter((entry) =>
    tree.exports.some(({ name }) => name.text === entry.name.text),
  );
  return entries.map((entry) => fileStemOf(entry).toLowerCase());
}
