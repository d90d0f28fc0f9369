/** Tells what each device card is, once for its subcircuit and not for each instance. */
import { kindByName, type ModelKind, type ModelMap } from "../reader/models";
import { type Passive, passiveByName } from "../reader/passives";
import { counted } from "../../base/counting";
import type { Diagnostics } from "../../source/diagnostics";
import type { Word } from "../../source/scanner";
import { changeTo, closest, didYouMean } from "../../source/suggest";
import { type Card, keyOf } from "./cards";
import { type Deck, lookUp, modelKeyOf, type Subcircuit } from "./deck";
import { numberOf } from "./expression";
import { type Model, modelOf } from "./models";
import { supplyOf } from "./supplies";

export interface Device {
  readonly card: Card;
  /** `ignored` too if it has a mistake, which has been reported. */
  readonly kind: ModelKind | "instance" | "resistor" | "capacitor" | "source";
  /** Its nodes are the first so many fields of the card. */
  readonly nodeCount: number;
  /** Its nodes, where CDL's `$PINS` gives them by name instead. */
  readonly pins?: readonly Word[];
  /** The name of its model or subcircuit. */
  readonly model?: Word;
  readonly subcircuit?: Subcircuit;
  /** The `.model` card, unless the setting `models` overrules it. */
  readonly definition?: Model;
  readonly passive?: Passive;
}

export function nodesOf({ card, nodeCount, pins }: Device): readonly Word[] {
  return pins ?? card.fields.slice(0, nodeCount);
}

const branchKinds = new Map<string, Device["kind"]>([
  ["r", "resistor"],
  ["c", "capacitor"],
  ["v", "source"],
  ["l", "wire"],
  [".connect", "wire"],
]);

const analogueNames = new Map(
  Object.entries({
    b: "behavioural source",
    d: "diode",
    i: "current source",
    j: "junction transistor",
    q: "bipolar transistor",
  }),
);
const suggestionLimit = 50;

export class Devices {
  private readonly bodies = new Map<Subcircuit, Device[]>();
  private readonly told = new Set<string>();

  constructor(
    private readonly deck: Deck,
    private readonly models: ModelMap,
    private readonly diagnostics: Diagnostics,
  ) {}

  in(scope: Subcircuit): Device[] {
    const known = this.bodies.get(scope);
    if (known) return known;
    const body: Device[] = [];
    for (const card of scope.devices) {
      if (this.diagnostics.isOverwhelmed) break;
      body.push(this.deviceOf(card, scope));
    }
    this.bodies.set(scope, body);
    return body;
  }

  private deviceOf(card: Card, scope: Subcircuit): Device {
    const { keyword, fields, head } = card;
    if (keyword === "m") return this.transistor(card, scope);
    if (keyword === "x" && fields.at(-1)?.text === "$PINS") return this.instanceByPins(card, scope);
    if (keyword === "x") return this.instance(card, scope);
    const device = {
      card,
      kind: branchKinds.get(keyword) ?? "ignored",
      nodeCount: Math.min(fields.length, 2),
    };
    if (keyword === ".if")
      return this.refuse({ ...device, nodeCount: 0 }, head, "unsupported", "'.if' is not supported");
    // Sky130's own models have such a line, left over from another language.
    if (keyOf(head) === "include" && fields.length === 1) return this.leaveOutInclude(card);
    if (fields.length < 2)
      return this.refuse(device, head, "missing-field", `'${head.text}' needs two nodes`);
    if (keyword === "r" || keyword === "c") return this.modelled(device, scope);
    // An antenna diode is there for the factory's sake, and never conducts.
    const isAntenna = keyword === "d" && fields.length > 2 && /antenna|diode_pw2nd/.test(keyOf(fields[2]));
    if (device.kind === "ignored" && !isAntenna)
      this.leaveOut(head, `${analogueNames.get(keyword) ?? `'${head.text[0]}' device`}s`);
    return device;
  }

  // R1 a b value model, where either may be missing
  private modelled(device: Device, scope: Subcircuit): Device {
    const { keyword, fields } = device.card;
    for (const [index, model] of fields.slice(2).entries()) {
      if (!Number.isNaN(numberOf(model.text))) continue;
      const key = keyOf(model);
      const passive = this.models.kindOf(key) ? undefined : passiveByName(key);
      const isWire = keyword === "r" && index === 0 && !passive && this.kindOf(model, scope) === "wire";
      if (isWire) return { ...device, kind: "wire", model };
      const definition = this.definitionOf(model, scope);
      if (passive || definition) return { ...device, model, passive, definition };
    }
    return device;
  }

  // M1 drain gate source bulk model
  private transistor(card: Card, scope: Subcircuit): Device {
    const { fields, head } = card;
    const count = fields.length === 4 ? 3 : 4;
    const nodeCount = Math.min(fields.length, count);
    const model = fields.at(count);
    const device = { card, nodeCount, model };
    if (!model)
      return this.refuse(
        device,
        head,
        "missing-field",
        "a transistor has a drain, gate, source, bulk and model",
      );
    const kind = this.kindOf(model, scope);
    if (kind) return { card, kind, nodeCount, model, definition: this.definitionOf(model, scope) };
    const advice = this.kindOf(fields[fields.length - 1], scope)
      ? "a transistor has four nodes before its model, so does a name have a space in it?"
      : `add a .model card, or set models to '${model.text}=n', p or depletion`;
    return this.refuseUnknown(
      device,
      model,
      "unknown-model",
      `nothing tells what the model '${model.text}' is; ${advice}`,
    );
  }

  // X1 node... name
  private instance(card: Card, scope: Subcircuit): Device {
    const nodeCount = Math.max(card.fields.length - 1, 0);
    const model = card.fields.at(-1);
    const device = { card, nodeCount, model };
    if (!model)
      return this.refuse(
        device,
        card.head,
        "missing-field",
        "an instance needs its nodes and a subcircuit's name",
      );
    const subcircuit = lookUp(scope, ({ subcircuits }) => subcircuits.get(keyOf(model)));
    const primitive = this.primitiveFor(keyOf(model), subcircuit, nodeCount);
    if (primitive) return this.wrapped({ ...device, ...primitive, subcircuit }, model);
    if (!subcircuit) return this.unknownSubcircuit(device, model, scope);
    const { ports } = subcircuit;
    if (ports.length !== nodeCount) {
      const message = `'${model.text}' has ${counted(ports.length, "port")}, but is given ${counted(nodeCount, "node")}`;
      return this.refuse({ ...device, subcircuit }, model, "terminal-count", message);
    }
    this.checkFilled(subcircuit, model);
    return { ...device, kind: "instance", subcircuit };
  }

  // X1 name $PINS port=node...
  private instanceByPins(card: Card, scope: Subcircuit): Device {
    const { head, fields, assignments } = card;
    const model = fields[Math.max(fields.length - 2, 0)];
    const device = { card, nodeCount: 0, model };
    const subcircuit = lookUp(scope, ({ subcircuits }) => subcircuits.get(keyOf(model)));
    if (!subcircuit) return this.unknownSubcircuit(device, model, scope);
    const ports = new Set(subcircuit.ports.map(keyOf));
    const stray = assignments.find(({ name }) => !ports.has(keyOf(name)))?.name;
    if (stray)
      return this.refuse(device, stray, "unknown-name", `'${model.text}' has no port '${stray.text}'`);
    const given = new Map(assignments.map(({ name, value }) => [keyOf(name), value.at(0)]));
    const pins = subcircuit.ports.map(
      (port) => given.get(keyOf(port)) ?? { text: `${head.text}/${port.text}`, span: head.span },
    );
    this.checkFilled(subcircuit, model);
    return { ...device, kind: "instance", subcircuit, pins };
  }

  private checkFilled({ ports, devices }: Subcircuit, model: Word): void {
    if (devices.length > 0 || ports.every((port) => supplyOf(keyOf(port)) ?? /^[np]w$/i.test(port.text)))
      return;
    if (!this.isFirst(`empty ${keyOf(model)}`)) return;
    const message = `'${model.text}' has nothing in it; include the library that defines it`;
    this.diagnostics.warning(model.span, "empty-subcircuit", message);
  }

  /**
   * Open libraries wrap each device in a subcircuit, which comes with the models and not with the cells. If it is
   * there, it may hold a compiled model or a formula, and then the name tells more.
   */
  private primitiveFor(
    key: string,
    subcircuit: Subcircuit | undefined,
    nodeCount: number,
  ): Pick<Device, "kind" | "passive"> | undefined {
    const set = this.models.kindOf(key);
    if (set) return { kind: set };
    const passive = passiveByName(key);
    if (passive) return { kind: passive.kind, passive };
    const body = nodeCount <= 4 ? subcircuit?.devices : undefined;
    const isOpaque = body?.length === 0 || body?.some(({ keyword }) => keyword === "n" || keyword === ".if");
    const kind = !subcircuit || isOpaque ? kindByName(key) : undefined;
    return kind && { kind };
  }

  private wrapped(device: Device, model: Word): Device {
    const wanted = device.kind === "ignored" ? 0 : device.kind === "wire" || device.passive ? 2 : 3;
    if (device.nodeCount >= wanted) return device;
    return this.refuse(device, model, "terminal-count", `'${model.text}' needs at least ${wanted} nodes`);
  }

  private unknownSubcircuit(device: Omit<Device, "kind">, model: Word, scope: Subcircuit): Device {
    const known = [scope, this.deck.main].flatMap(({ subcircuits }) =>
      this.told.size < suggestionLimit ? [...subcircuits.values()] : [],
    );
    const near = closest(
      model.text,
      known.flatMap(({ name }) => name?.text ?? []),
    );
    const advice =
      near === undefined
        ? "; include its library or, if it is a device, name it in the setting 'models'"
        : didYouMean(near);
    return this.refuseUnknown(
      device,
      model,
      "unknown-circuit",
      `there is no subcircuit '${model.text}'${advice}`,
      near,
    );
  }

  private kindOf(model: Word, scope: Subcircuit): ModelKind | undefined {
    const key = keyOf(model);
    return this.models.kindOf(key) ?? this.definitionOf(model, scope)?.kind ?? kindByName(key);
  }

  private definitionOf(model: Word, scope: Subcircuit): Model | undefined {
    if (this.models.kindOf(keyOf(model))) return undefined;
    const card = lookUp(scope, ({ models }) => models.get(modelKeyOf(model)));
    return card && modelOf(card);
  }

  private leaveOutInclude(card: Card): Device {
    this.diagnostics.warning(card.head.span, "ignored-card", "this 'include' has no dot, so it is left out");
    return { card, kind: "ignored", nodeCount: 0 };
  }

  private leaveOut(head: Word, what: string): void {
    if (!this.isFirst(what)) return;
    this.diagnostics.warning(
      head.span,
      "analogue-only",
      `${what} have no meaning at switch level, so they are left out`,
    );
  }

  /** An extracted chip names one missing cell a thousand times. */
  private refuseUnknown(
    device: Omit<Device, "kind">,
    model: Word,
    code: string,
    message: string,
    near?: string,
  ): Device {
    if (!this.deck.lacksInclude && this.isFirst(`unknown ${keyOf(model)}`)) {
      this.diagnostics.error(model.span, code, message, changeTo(model.span, near));
    }
    return { ...device, kind: "ignored" };
  }

  private refuse(device: Omit<Device, "kind">, at: Word, code: string, message: string): Device {
    this.diagnostics.error(at.span, code, message);
    return { ...device, kind: "ignored" };
  }

  private isFirst(topic: string): boolean {
    return this.told.size < this.told.add(topic).size;
  }
}
