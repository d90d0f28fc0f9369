import type { CellPorts } from "../engines/cells";
import { Drive, L, type Level, X } from "../network/signals";
import { driveNamed, levelOf, requireFit, type Value, valueAt } from "../values";
import type { CellPin, DriveName } from "./behaviour";

/** What a cell's pins reach the circuit through. It is there only while the cell is being evaluated. */
export interface Connection {
  readonly levels: Uint8Array;
  readonly ports: CellPorts;
}

export class WiredPin implements CellPin {
  readonly width: number;

  constructor(
    readonly name: string,
    readonly nodes: readonly number[],
    /** The number of its most significant bit among the ports of its cell. */
    readonly firstPort: number,
    private readonly isInverted: boolean,
    private readonly connection: () => Connection,
  ) {
    this.width = nodes.length;
  }

  read(): Value {
    return this.polarized(valueAt(this.connection().levels, this.nodes));
  }

  drive(value: Value, strength: DriveName = "drive"): void {
    const drive = driveNamed(strength);
    const levels = this.polarized(requireFit(value, this.width, this.name));
    if (typeof levels === "number") this.driveNumber(levels, drive);
    else this.driveDigits(levels, drive);
  }

  release(): void {
    const { ports } = this.connection();
    for (let bit = 0; bit < this.width; bit++) ports.drive(this.firstPort + bit, L, Drive.none);
  }

  private driveNumber(number: number, drive: Drive): void {
    const { ports } = this.connection();
    for (let bit = this.width - 1; bit >= 0; bit--, number = Math.floor(number / 2)) {
      ports.drive(this.firstPort + bit, (number % 2) as Level, drive);
    }
  }

  private driveDigits(digits: string, drive: Drive): void {
    const { ports } = this.connection();
    for (let bit = 0; bit < this.width; bit++) {
      if (digits[bit] === "Z") ports.drive(this.firstPort + bit, X, Drive.none);
      else ports.drive(this.firstPort + bit, levelOf(digits[bit]), drive);
    }
  }

  private polarized(value: Value): Value {
    if (!this.isInverted) return value;
    if (typeof value === "number") return 2 ** this.width - 1 - value;
    return value.replace(/[01]/g, (digit) => (digit === "0" ? "1" : "0"));
  }
}
