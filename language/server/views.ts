// What a client needs for files that it cannot show by itself, or that are not ours at all.
import type { CancellationToken, TextDocumentIdentifier } from "vscode-languageserver";
import { realFiles } from "../source/real-files";
import { isRecognizedBy } from "../editor/document";
import { search } from "../editor/search";
import { textOf } from "../source/source-file";
import { Loader } from "../source/loader";
import { pathOf } from "./editors";
import { cancellable, type Session } from "./session";

const matchLimit = 1000;
const shownCharacters = 300;

export function serveViews(session: Session): void {
  const { connection, editors, workspace } = session;
  connection.workspace.textDocumentContent.on(({ uri }) => {
    const path = pathOf(uri);
    return { text: (editors.builtIn(path) ?? new Loader(realFiles).require(path)).text };
  });
  connection.onRequest(
    "tarragon/decodedView",
    ({ uri }: TextDocumentIdentifier) => editors.decodedViewOf(pathOf(uri)) ?? null,
  );
  connection.onRequest("tarragon/isForeign", ({ uri }: TextDocumentIdentifier) => {
    const file = workspace.source(pathOf(uri));
    const language = file && workspace.languageOf(file.path);
    return file !== undefined && language !== undefined && !isRecognizedBy(language, file, workspace.files);
  });
  connection.onRequest("tarragon/search", async ({ text }: { text: string }, token: CancellationToken) => {
    await session.listed;
    const spans = await search(workspace, text, matchLimit, cancellable(token));
    return session.locations(spans).map((location, index) => {
      const line = spans[index].file.lineSpan(location.range.start.line + 1);
      return { ...location, text: textOf(line).trim().slice(0, shownCharacters) };
    });
  });
}
