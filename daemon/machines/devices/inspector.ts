import { UserError } from "../../../language/base/user-error";
import type { Json } from "../events";
import type { Evaluation, Frame, Port, Variable } from "../inspector";
import type { Picture } from "../pictures";
import type { Device } from "./device";

/** What a debugger sees of a device: its contents, if it has any, and its registers. */
export class DeviceInspector {
  constructor(
    private readonly name: string,
    private readonly device: Device,
  ) {}

  frames(): Frame[] {
    return [{ name: this.device.contents?.status?.() ?? this.name }];
  }

  scopes(): Variable[] {
    const { contents, registers } = this.device;
    const children = { handle: "Registers", count: Object.keys(registers).length };
    return [...(contents?.scopes() ?? []), { name: "Registers", value: "", children }];
  }

  children(handle: string, start: number, count: number): Variable[] {
    const { contents, registers } = this.device;
    if (handle !== "Registers") return contents?.children(handle, start, count) ?? [];
    const names = Object.keys(registers).slice(start, start + count);
    return names.map((name) => this.evaluate(name));
  }

  evaluate(expression: string): Evaluation {
    const { contents, registers } = this.device;
    const name = expression.trim();
    if (Object.hasOwn(registers, name))
      return { name, value: `${registers[name]}`, expression: name, storage: name, holds: !!registers[name] };
    if (contents) return contents.evaluate(expression);
    throw new UserError(
      `'${this.name}' has no register '${name}'; it has ${Object.keys(registers).join(", ")}`,
    );
  }

  /** Undefined for a value that comes of the last word written. */
  changeVerb(expression: string): string | undefined {
    const { contents, registers } = this.device;
    return Object.hasOwn(registers, expression.trim()) ? undefined : contents?.changeVerb;
  }

  ports(): Port[] {
    return this.device.contents?.ports?.() ?? [];
  }

  picture(): Picture | null {
    return this.device.contents?.picture?.() ?? null;
  }

  summary(): Json {
    return this.device.contents?.summary?.() ?? { ...this.device.registers };
  }
}

/** A variable of a part or a device, as the machine that holds `owner` names it. */
export function prefixed<Shown extends Variable>(owner: string, variable: Shown): Shown {
  const { expression, storage, children } = variable;
  return {
    ...variable,
    expression: expression && `${owner}.${expression}`,
    storage: storage && `${owner}.${storage}`,
    children: children && { ...children, handle: `${owner}.${children.handle}` },
  };
}
