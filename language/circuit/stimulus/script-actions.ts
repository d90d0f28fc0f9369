import { nanosecondFs } from "../reader/waveform";
import { counted } from "../../base/counting";
import type { Word } from "../../source/scanner";
import { closest, changeTo, didYouMean } from "../../source/suggest";
import { Arguments } from "./arguments";
import { Binder, missingNode } from "./binder";
import type { CommandName } from "./commands";
import { Definitions } from "./definitions";
import { longestOf, type Setup } from "./setup";
import type { ScriptContext } from "./slips";
import type { Action } from "./stimulus";

/** The commands that neither find a file nor leave one. */
export type PlainCommand = Exclude<CommandName, "@" | "q" | ">" | "<" | "<<">;

const driveOf = { h: "1", l: "0", u: "X", x: "Z", power: "1", ground: "0" } as const;
export const displayOptions = ["automatic", "-automatic", "cmdfile", "-cmdfile"];
/** Scripts drive the supplies of several cell libraries, to suit whichever the netlist has. */
const supplyName = /^[ad]?(v(dd|cc|ss|ee|pwr|gnd|pb|nb)|gnd)\w*!?$/i;
/** After a slip in one word of these, IRSIM still acts on the others. */
const wordByWord = new Set<Action["kind"]>(["drive", "toggle", "watch", "trace", "show", "analyze"]);

/** Makes the action of each command, in the light of what earlier ones declared. */
export class ScriptActions {
  readonly binder: Binder;
  readonly arguments: Arguments;
  readonly definitions: Definitions;

  /** Its owner keeps `setup` up to date. */
  constructor(
    private readonly context: ScriptContext,
    public setup: Setup,
    suggestionLimit?: number,
  ) {
    this.binder = new Binder(context, setup.vectors, suggestionLimit);
    this.arguments = new Arguments(this.binder, context.diagnostics);
    this.definitions = new Definitions(context, this.binder);
  }

  /** There are as many arguments as the command takes. Undefined if it is too wrong to mean anything. */
  read(name: PlainCommand, command: Word, args: readonly Word[]): Action | undefined {
    const { diagnostics } = this.context;
    const { errorCount } = diagnostics;
    const action = this.actionOf(name, command, args);
    const isPassedOver = diagnostics.isLenient && diagnostics.errorCount > errorCount;
    return isPassedOver && action && !wordByWord.has(action.kind) ? undefined : action;
  }

  private actionOf(name: PlainCommand, command: Word, args: readonly Word[]): Action | undefined {
    const first = args.at(0);
    switch (name) {
      case "h":
      case "l":
      case "u":
      case "x":
      case "power":
      case "ground":
        return this.drive(args, driveOf[name]);
      case "toggle":
        return { kind: "toggle", nodes: args.flatMap((word) => this.toggled(word)) };
      case "set":
        return this.set(args[0], args[1]);
      case "vector":
        return this.definitions.vector(args[0], args.slice(1));
      case "alias":
        return this.definitions.alias(args);
      case "stepsize":
        if (first) return { kind: "stepSize", stepFs: this.duration(first) };
        return { kind: "print", text: `stepsize = ${this.setup.stepFs / nanosecondFs}` };
      case "s":
        return first ? { kind: "step", stepFs: this.duration(first) } : { kind: "step" };
      case "clock":
        return this.sequence("clock", args);
      case "V":
        return this.sequence("sequence", args);
      case "p":
        return this.clocked(command, { kind: "phase" });
      case "c":
        return this.clocked(command, { kind: "cycles", count: first ? this.whole(first, 1) : 1 });
      case "R":
        return this.clocked(command, this.sequences(command, first));
      case "until":
        return this.clocked(command, this.until(args.slice(0, -1), args[args.length - 1]));
      case "assert":
        return args.length === 1 ? this.show(args) : this.assert(args);
      case "assertWhen":
        return this.assertWhen(args);
      case "w":
        return this.listChange("watch", args);
      case "t":
        return this.listChange("trace", args);
      case "d":
        return this.show(args);
      case "ana":
        return this.analyze(args);
      case "logfile":
        return first
          ? { kind: "log", path: first.text.replace(/^\+/, ""), appends: first.text[0] === "+" }
          : { kind: "log" };
      case "display":
        return this.display(args);
      case "print":
        return { kind: "print", text: args.map(({ text }) => text).join(" ") };
      case "printx":
        return { kind: "unknowns" };
      case "inputs":
        return { kind: "inputs" };
      case "?":
        return { kind: "channels", nodes: args.flatMap((word) => this.nodesMatching(word)) };
      case "!":
        return { kind: "gates", nodes: args.flatMap((word) => this.nodesMatching(word)) };
      case "exit":
        return { kind: "exit", status: first ? this.whole(first, 0, 255) : 0 };
    }
  }

  // h reset a{7:0} in*
  private drive(words: readonly Word[], drive: string): Action {
    let drives = "";
    const nodes = words.flatMap((word) => {
      const named = "01".includes(drive) && this.isAbsentSupply(word) ? [] : this.driven(word);
      drives += this.binder.checkDrives(word.span, named, drive.repeat(named.length));
      return named;
    });
    return { kind: "drive", nodes, drives };
  }

  private toggled(word: Word): number[] {
    const nodes = this.driven(word);
    this.binder.checkDrives(word.span, nodes, "Z".repeat(nodes.length));
    return nodes.filter((node) => !this.binder.isSupply(node));
  }

  private driven(word: Word): number[] {
    const nodes = this.nodesMatching(word);
    return word.text.includes("*") ? nodes.filter((node) => !this.binder.isSupply(node)) : nodes;
  }

  private isAbsentSupply({ text, span }: Word): boolean {
    const { names, diagnostics } = this.context;
    if (!names || this.binder.names.find(text) || !supplyName.test(text)) return false;
    diagnostics.warning(span, "absent-supply", `the netlist has no supply '${text}', so it is passed over`);
    return true;
  }

  // set data 0x1F
  private set(name: Word, value: Word): Action | undefined {
    const vector = this.binder.one(name);
    const drives = vector && this.arguments.assigned(vector, value);
    return vector && drives ? { kind: "drive", nodes: vector.nodes, drives } : undefined;
  }

  // clock phi 10 00 01 00
  private sequence(kind: "clock" | "sequence", [name, ...words]: readonly Word[]): Action {
    if (!name) return { kind };
    const vector = this.binder.one(name);
    const values = words.map((word) => (vector && this.arguments.drives(vector, word, "Z")) ?? "");
    return { kind, sequence: { vector: vector ?? { name: name.text, nodes: [missingNode] }, values } };
  }

  private sequences(command: Word, count: Word | undefined): Action {
    const longest = longestOf(this.setup.sequences);
    if (longest === 0 && this.context.names)
      this.arguments.error(
        command,
        "no-sequence",
        "there are no values to run through; give some first, as in 'V a 0 1'",
      );
    if (!count) return { kind: "sequences", count: longest };
    const cycles = this.whole(count, 1);
    if (longest > 1) {
      const message =
        `'R ${cycles}' runs ${counted(cycles, "cycle")}, as IRSIM's manual says; ` +
        `IRSIM itself would run ${cycles * longest}, all the values each time`;
      this.context.diagnostics.warning(count.span, "differs-from-irsim", message);
    }
    return { kind: "sequences", count: cycles };
  }

  /** A script with no netlist may be a part of one that defines the clock. */
  private clocked(command: Word, action: Action | undefined): Action | undefined {
    if (!this.context.names || this.setup.clocks.length > 0) return action;
    return this.arguments.error(
      command,
      "no-clock",
      "there is no clock; define one first, as in 'clock ck 0 1'",
    );
  }

  private assert(words: readonly Word[]): Action | undefined {
    const check = this.arguments.check(words);
    return check && { kind: "assert", vector: check.vector, expected: check.expected };
  }

  // assertWhen ready 1 data 0101
  private assertWhen([node, level, ...words]: readonly Word[]): Action | undefined {
    const trigger = this.arguments.trigger(node);
    const levels = this.arguments.levels(level);
    const check = this.arguments.check(words);
    return trigger !== undefined && levels && check
      ? { kind: "assertWhen", trigger, levels, ...check }
      : undefined;
  }

  private until(words: readonly Word[], cycles: Word): Action | undefined {
    const check = this.arguments.check(words);
    const count = this.whole(cycles, 0);
    return check && { kind: "until", count, ...check };
  }

  // w data -carry
  private listChange(kind: "watch" | "trace", words: readonly Word[]): Action {
    const isRemoval = ({ text }: Word): boolean => text.startsWith("-") && text.length > 1;
    const unsigned = ({ text, span }: Word): Word => ({
      text: text.slice(1),
      span: { ...span, start: span.start + 1 },
    });
    return {
      kind,
      add: words.filter((word) => !isRemoval(word)).flatMap((word) => this.binder.each(word)),
      remove: words.filter(isRemoval).flatMap((word) => this.binder.each(unsigned(word))),
    };
  }

  private show(words: readonly Word[]): Action | undefined {
    const vectors = words.flatMap((word) => this.binder.each(word));
    return words.length > 0 && vectors.length === 0 ? undefined : { kind: "show", vectors };
  }

  /** Its options choose a radix. A wrong name changes no level, and so does not stop the run. */
  private analyze(words: readonly Word[]): Action {
    const names = words.filter(({ text }) => !/^-[a-z]+$/.test(text));
    const vectors = this.context.diagnostics.leniently(() => names.flatMap((word) => this.binder.each(word)));
    return { kind: "analyze", vectors };
  }

  private display(options: readonly Word[]): Action {
    const { diagnostics } = this.context;
    let isAutomatic = this.setup.displaysAutomatically;
    if (options.length === 0) return { kind: "print", text: `display = ${isAutomatic ? "" : "-"}automatic` };
    for (const { text, span } of options) {
      if (text.endsWith("automatic")) isAutomatic = text === "automatic";
      if (text === "cmdfile")
        diagnostics.warning(span, "ignored-command", "IRSIM's 'display cmdfile' has no effect here");
      if (displayOptions.includes(text)) continue;
      const suggestion = closest(text, displayOptions);
      const message = `'${text}' is no option of 'display'${didYouMean(suggestion)}`;
      diagnostics.error(span, "bad-option", message, changeTo(span, suggestion));
    }
    return { kind: "display", isAutomatic };
  }

  private nodesMatching(word: Word): number[] {
    return this.binder.each(word).flatMap(({ nodes }) => nodes);
  }

  /** These two stand something in for a wrong word, so that it raises no more errors further on. */
  private duration(word: Word): number {
    return this.arguments.duration(word) ?? this.setup.stepFs;
  }

  private whole(word: Word, least: number, most?: number): number {
    return this.arguments.whole(word, least, most) ?? least;
  }
}
