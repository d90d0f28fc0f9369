import { workspace, type TestController, type TestItem, type TestItemCollection, type Uri } from "vscode";
import type { Daemon } from "../daemon";
import { designOf } from "../designs";
import { globOf, lineRange, runnableEndings } from "../files";

/** A checkout or an unpacked archive changes many files at once. */
const settlingMs = 300;

/** The workspace's tests, under their folders. */
export class TestTree {
  /** By path. Undefined until someone has asked for the tests, since finding them starts the daemon. */
  private found: Map<string, Uri> | undefined;
  private searching = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly controller: TestController,
    private readonly daemon: Daemon,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  get files(): Uri[] {
    return [...(this.found?.values() ?? [])];
  }

  searchAll(): Promise<void> {
    this.found ??= new Map();
    return this.inTurn(async () => {
      const files = await workspace.findFiles(globOf(runnableEndings), "**/{node_modules,.*}/**");
      this.found = new Map((await this.testsAmong(files)).map((file) => [file.fsPath, file]));
    });
  }

  /** Without `file`, anything may have changed. */
  changed(file?: Uri): void {
    if (!this.found) return;
    this.controller.invalidateTestResults();
    if (file) return void this.searchOne(file);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.searchAll(), settlingMs);
  }

  foldersChanged(): void {
    if (this.found) void this.searchAll();
  }

  /** The tests in or under `included` (by default, all), but for those in or under `excluded`. */
  async select(
    included: readonly TestItem[] | undefined,
    excluded: readonly TestItem[] = [],
  ): Promise<TestItem[]> {
    await (this.found ? this.searching : this.searchAll());
    const leaves = (item: TestItem): TestItem[] => {
      if (excluded.includes(item)) return [];
      return item.uri ? [item] : itemsOf(item.children).flatMap(leaves);
    };
    return (included ?? itemsOf(this.controller.items)).flatMap(leaves);
  }

  private searchOne(file: Uri): Promise<void> {
    return this.inTurn(async () => {
      if ((await this.testsAmong([file])).length > 0) this.found?.set(file.fsPath, file);
      else this.found?.delete(file.fsPath);
    });
  }

  private async testsAmong(files: readonly Uri[]): Promise<Uri[]> {
    if (files.length === 0) return [];
    const answers = await (await this.daemon.client()).hasChecks(files.map(({ fsPath }) => designOf(fsPath)));
    return files.filter((_, index) => answers[index]);
  }

  private inTurn(search: () => Promise<void>): Promise<void> {
    return (this.searching = this.searching.then(search).then(() => this.show(), this.onFailure));
  }

  /** Items that remain are kept, with their results. */
  private show(): void {
    const wanted = new Set<TestItem>();
    for (const file of this.files) {
      const names = workspace.asRelativePath(file).split("/");
      let siblings = this.controller.items;
      names.forEach((name, depth) => {
        const item =
          siblings.get(name) ?? this.add(siblings, name, depth === names.length - 1 ? file : undefined);
        wanted.add(item);
        siblings = item.children;
      });
    }
    prune(this.controller.items, wanted);
  }

  /** A folder has no URI. */
  private add(siblings: TestItemCollection, name: string, file: Uri | undefined): TestItem {
    const item = this.controller.createTestItem(name, name, file);
    if (file) item.range = lineRange(1);
    siblings.add(item);
    return item;
  }
}

function itemsOf(collection: TestItemCollection): TestItem[] {
  return Array.from(collection, ([, item]) => item);
}

function prune(collection: TestItemCollection, wanted: ReadonlySet<TestItem>): void {
  for (const item of itemsOf(collection)) {
    if (wanted.has(item)) prune(item.children, wanted);
    else collection.delete(item.id);
  }
}
