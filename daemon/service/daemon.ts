import { randomBytes } from "node:crypto";
import { rmSync, statSync, truncateSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import * as v from "valibot";
import { builtAtMs, builtProgram, type Home } from "../client/home";
import {
  controlInterface,
  type ControlMethods,
  type DaemonStatus,
  mainInterface,
} from "../protocol/protocol";
import { closings } from "../protocol/wire";
import { replaceFile } from "../store/durable";
import { release } from "../stream/format/release";
import { Catalogue } from "./catalogue";
import { Changes } from "./calls/changes";
import { Conversation, type Export } from "./calls/conversation";
import { answerClient } from "./daemon-methods";
import { openGate } from "./calls/gate";
import { log } from "./log";
import { type Answerer, answerFrom } from "../protocol/methods";
import { Runs } from "./runs";
import { nothing } from "./calls/schemas";
import { TestPool } from "./test-pool";
import { Watches } from "./watch";
import type { Workers } from "./workers";

export interface DaemonOptions {
  readonly idleMs: number;
  readonly budgetBytes: number;
}

const patrolEveryMs = 1000;
const logLimitBytes = 4 * 2 ** 20;
const farewellLimitMs = 1000;

const newSecret = (): string => randomBytes(32).toString("base64url");

/** The life of the daemon's process: taking clients, noticing when it is not wanted, and leaving in good order. */
export class Daemon {
  private readonly token = newSecret();
  private readonly identity = newSecret();
  private readonly startedAt = new Date().toISOString();
  private readonly conversations = new Set<Conversation>();
  private readonly departures = new Changes();
  private readonly runs: Runs;
  private readonly exports: readonly Export[];
  private port = 0;
  private lastBusyAtMs = Date.now();
  private isStopping = false;

  constructor(
    private readonly home: Home,
    workers: Workers,
    private readonly options: DaemonOptions,
  ) {
    this.runs = new Runs(new Catalogue(home, options.budgetBytes), workers);
    const tests = new TestPool();
    const watches = new Watches(workers, home.trialsFolder, (program) => this.runs.lastRunOf(program));
    this.exports = [
      { ...controlInterface, answererFor: (client) => this.answerControl(client) },
      { ...mainInterface, answererFor: (client) => answerClient(client, this.runs, watches, tests) },
    ];
  }

  /** Opens the socket, and tells clients where it is. */
  async begin(): Promise<void> {
    const { token, identity } = this;
    this.port = await openGate(token, (socket) => {
      const conversation = new Conversation(socket, this.exports, identity, (gone) => this.onLeaving(gone));
      this.conversations.add(conversation);
      if (this.isStopping) conversation.mute();
    });
    const program = builtProgram("daemon");
    const address = {
      pid: process.pid,
      port: this.port,
      token,
      identity,
      release,
      program,
      builtAtMs: builtAtMs(program),
    };
    replaceFile(this.home.addressFile, JSON.stringify(address, undefined, 2), 0o600);
    setInterval(() => this.patrol(), patrolEveryMs);
    log(`Tarragon ${release} started as process ${process.pid}, on port ${this.port}`);
  }

  /**
   * The address stays until the runs are put away, so that no other daemon opens them too early. Whoever asked is told
   * last, and its socket ends with the process: it may then remove the home, or the daemon's own files.
   */
  async stop(reason: string, isReplaced = false, asker?: Conversation): Promise<void> {
    if (this.isStopping) return;
    this.isStopping = true;
    log(`stopping: ${reason}`);
    for (const conversation of this.conversations) conversation.mute();
    await this.runs.closeAll();
    if (this.isAtHome()) rmSync(this.home.addressFile, { force: true });
    const code = isReplaced ? closings.replaced : closings.stopped;
    const others = (): Conversation[] => [...this.conversations].filter((other) => other !== asker);
    for (const conversation of others()) conversation.close(code, reason);
    await Promise.race([this.departures.until(() => others().length === 0), delay(farewellLimitMs)]);
    asker?.close(code, reason);
    process.exit(0);
  }

  private answerControl(client: Conversation): Answerer {
    return answerFrom<ControlMethods>({
      status: [nothing, () => this.status()],
      stop: [
        v.object({ replaced: v.optional(v.boolean()) }),
        ({ replaced }) => void this.stop("asked to", replaced, client),
      ],
    });
  }

  private onLeaving(conversation: Conversation): void {
    this.conversations.delete(conversation);
    this.lastBusyAtMs = Date.now();
    this.departures.note();
    void this.runs.releaseAll(conversation);
  }

  private patrol(): void {
    const { logFile } = this.home;
    if (!this.isAtHome()) void this.stop("its address file is gone, or is another's", true);
    if (this.conversations.size === 0 && Date.now() - this.lastBusyAtMs > this.options.idleMs)
      void this.stop("idle", true);
    if ((statSync(logFile, { throwIfNoEntry: false })?.size ?? 0) > logLimitBytes) truncateSync(logFile);
  }

  private isAtHome(): boolean {
    return this.home.readAddress()?.token === this.token;
  }

  private status(): DaemonStatus {
    return {
      pid: process.pid,
      release,
      protocol: mainInterface.version,
      node: process.version,
      platform: `${process.platform} ${process.arch}`,
      home: this.home.folder,
      log: this.home.logFile,
      port: this.port,
      startedAt: this.startedAt,
      memoryBytes: process.memoryUsage.rss(),
      // The one who asks does not count.
      clients: this.conversations.size - 1,
      runs: this.runs.list(),
    };
  }
}
