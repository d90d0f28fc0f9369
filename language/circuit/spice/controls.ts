/** What a bench asks to have run and shown, in dot cards or in the commands of a `.control` block. */
import type { NetlistBuilder } from "../netlist/builder";
import { levelOf } from "../netlist/classes";
import { NetlistNames } from "../netlist/names";
import type { InitialLevel, Measurement, Netlist, Output, Run } from "../netlist/netlist";
import { attempt, SourceError } from "../../source/source-error";
import { femtosecondsOf, longestTime, nanosecondFs } from "../reader/waveform";
import { counted } from "../../base/counting";
import type { Diagnostics } from "../../source/diagnostics";
import type { Word } from "../../source/scanner";
import { type Card, keyOf } from "./cards";
import { reportIgnored } from "./ignored";
import { fieldsOfMeasurement, requestOn } from "./measurements";
import type { Parameters } from "./parameters";

/** The cards that the netlist remembers the places of. */
const placedKeywords = [".tran", ".ic", ".nodeset", ".print", ".plot", ".meas", ".measure"];
/** A fault in one of these stops the run. The others are done as far as they can be. */
const strictKeywords = [".tran", ".ic"];

/** A capacitor's `ic=`. */
export interface Charge {
  readonly node: number;
  readonly volts: number;
  readonly place: number;
}

/** Finishes the netlist, since the cards name its nodes. */
export function withControls(
  builder: NetlistBuilder,
  { cards, charges }: { readonly cards: readonly Card[]; readonly charges: readonly Charge[] },
  parameters: Parameters,
  diagnostics: Diagnostics,
): Netlist {
  const placed = cards.filter(({ keyword }) => placedKeywords.includes(keyword));
  const places = new Map(placed.map((card) => [card, builder.addPlace(card.span)]));
  const netlist = builder.finish();
  const reader = new ControlReader(cards, places, new NetlistNames(netlist), parameters, diagnostics);
  reportIgnored(cards, diagnostics);
  const measurements = reader.measurements();
  const controls = {
    runs: reader.runs(measurements),
    initialLevels: held([...reader.chargedLevels(charges), ...reader.initialLevels()], netlist),
    outputs: reader.outputs(),
    dumps: [],
  };
  return { ...netlist, controls: measurements.length > 0 ? { ...controls, measurements } : controls };
}

/** A source overrules an initial level. */
function held(levels: readonly InitialLevel[], { fixed, generators }: Netlist): InitialLevel[] {
  const driven = new Set([...fixed, ...generators].map(({ node }) => node));
  return levels.filter(({ node }) => !driven.has(node)).map((one) => ({ ...one, isHeld: true }));
}

class ControlReader {
  constructor(
    private readonly cards: readonly Card[],
    private readonly places: ReadonlyMap<Card, number>,
    private readonly names: NetlistNames,
    private readonly parameters: Parameters,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** A `tran` command takes the place of the `.tran` cards, unless a `run` asks for those too. */
  runs(measurements: readonly Measurement[]): Run[] {
    const isOverruled = this.hasCommand(".tran") && !this.hasCommand(".run");
    const runs = this.each([".tran"], (card) => (isOverruled && !card.isCommand ? [] : [this.runOf(card)]));
    const endFs = measurements.reduce((last, { toFs = 0 }) => Math.max(last, toFs), 0);
    const first = this.cards.find(({ keyword }) => keyword.startsWith(".meas"));
    if (runs.length > 0 || endFs === 0 || !first) return runs;
    this.diagnostics.info(
      first.head.span,
      "no-run",
      "there is no '.tran', so the run ends at the last measurement",
    );
    return [{ startFs: 0, endFs, place: this.placeOf(first) }];
  }

  /** SPICE heeds these only under `uic`. */
  chargedLevels(charges: readonly Charge[]): InitialLevel[] {
    const isHeeded = this.cards.some(
      ({ keyword, fields }) => keyword === ".tran" && fields.map(keyOf).includes("uic"),
    );
    const { supplyVolts } = this.names.netlist;
    return isHeeded
      ? charges.map(({ volts, ...rest }) => ({ ...rest, level: levelOf(volts, supplyVolts) }))
      : [];
  }

  /** `.nodeset` is only a hint to SPICE, but decides a latch as `.ic` does. */
  initialLevels(): InitialLevel[] {
    return [".nodeset", ".ic"].flatMap((keyword) =>
      this.each([keyword], (card) =>
        this.voltagesOn(card).flatMap(([name, volts]) => {
          const level = levelOf(volts, this.names.netlist.supplyVolts);
          return this.nodesOf(name).map((node) => ({ node, level, place: this.placeOf(card) }));
        }),
      ),
    );
  }

  outputs(): Output[] {
    return this.each([".print", ".plot"], (card): Output[] => {
      const { keyword, fields, isCommand } = card;
      if (!isCommand && (fields.length === 0 || keyOf(fields[0]) !== "tran")) return [];
      // A command may name a node bare, and may as well name a vector of its own, which is no mistake.
      const words = isCommand
        ? this.bareNodesIn(fields)
        : fields.filter((_, index) => isProbed(fields, index));
      const probes = words
        .map((word) => ({ name: word.text, nodes: this.nodesOf(word) }))
        .filter(({ nodes }) => nodes.length > 0);
      if (isCommand && probes.length === 0) return [];
      const kind = keyword === ".plot" ? "plot" : "print";
      return [{ kind, title: "", timeUnitFs: nanosecondFs, probes, place: this.placeOf(card) }];
    });
  }

  measurements(): Measurement[] {
    const others: Word[] = [];
    const measurements = this.each([".meas", ".measure"], (card) => {
      const request = requestOn(card, this.parameters);
      if (!request) others.push(fieldsOfMeasurement(card).at(0) ?? card.head);
      return request ? this.nodesOf(request.node).map((node) => ({ ...request, node })) : [];
    });
    if (others.length === 0) return measurements;
    const more = others.length > 1 ? `, nor ${counted(others.length - 1, "other")}` : "";
    const message = `the measurement '${others[0].text}' is not done${more}: there are only levels here, by 'find v(node) at=', 'avg', 'min' and 'max'`;
    this.diagnostics.warning(others[0].span, "ignored-measurement", message);
    return measurements;
  }

  private each<Result>(keywords: readonly string[], read: (card: Card) => Result[]): Result[] {
    return this.cards.flatMap((card) => {
      const result = keywords.includes(card.keyword) ? attempt(() => read(card)) : [];
      if (!(result instanceof SourceError)) return result;
      const { span, code, message } = result;
      if (strictKeywords.includes(card.keyword) && !card.isCommand)
        this.diagnostics.error(span, code, message);
      else this.diagnostics.warning(span, code, `${message}, so this '${card.head.text}' is not done`);
      return [];
    });
  }

  private hasCommand(wanted: string): boolean {
    return this.cards.some(({ keyword, isCommand }) => isCommand && keyword === wanted);
  }

  /** A later start only holds back SPICE's output, so the run always begins at 0. LTspice needs no step. */
  private runOf(card: Card): Run {
    const times = card.fields.filter(({ text }) => !/^(uic|startup|steady)$/i.test(text));
    const end = times.at(card.isCommand ? 1 : Math.min(times.length, 2) - 1);
    if (!end)
      throw new SourceError(
        card.span,
        "missing-field",
        `'${card.head.text}' needs a step and the time of its end`,
      );
    const endFs = femtosecondsOf(this.parameters.evaluate([end]));
    if (endFs > 0 && Number.isSafeInteger(endFs)) return { startFs: 0, endFs, place: this.placeOf(card) };
    throw new SourceError(
      end.span,
      "bad-value",
      `a run ends after 0, and within the limit of ${longestTime}`,
    );
  }

  /** The parentheses of `v(a)=5` are gone, so it is the four words `v`, `a`, `=` and `5`. HSPICE takes `a=5` too. */
  private voltagesOn({ fields, assignments }: Card): [name: Word, volts: number][] {
    const probed = [...fields.keys()].filter((index) => isProbed(fields, index) && index + 2 < fields.length);
    return [
      ...probed.map((index): [Word, number] => [
        fields[index],
        this.parameters.evaluate([fields[index + 2]]),
      ]),
      ...assignments.map((one): [Word, number] => [one.name, this.parameters.valueOf(one)]),
    ];
  }

  /** Plots are often stacked, as in `plot a b+2`. */
  private bareNodesIn(fields: readonly Word[]): Word[] {
    return fields
      .map(({ text, span }, index) => ({
        text: isProbed(fields, index) ? text : text.replace(/^\d.*|\+.*/, ""),
        span,
      }))
      .filter(({ text }) => text !== "v" && this.findNode(text) !== undefined);
  }

  private nodesOf({ text, span }: Word): number[] {
    const node = this.findNode(text);
    if (node !== undefined) return [node];
    this.diagnostics.warning(span, "unknown-node", `there is no node '${text}', so this is left out`);
    return [];
  }

  /** SPICE parts the steps of a path with dots, and LTspice with colons. */
  private findNode(name: string): number | undefined {
    return this.names.findNode(name) ?? this.names.findNode(name.replace(/[.:]/g, "/"));
  }

  private placeOf(card: Card): number {
    return this.places.get(card) ?? 0;
  }
}

function isProbed(fields: readonly Word[], index: number): boolean {
  return index > 0 && keyOf(fields[index - 1]) === "v";
}
