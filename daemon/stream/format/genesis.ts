import { randomUUID } from "node:crypto";
import * as v from "valibot";
import { messageOf, UserError } from "../../../language/base/user-error";
import type { Blueprint } from "../../machines/blueprint";
import type { MachineKind } from "../../machines/machine-kind";
import { deflate, inflate, pack, packAndDeflate, unpack } from "./packing";
import { release } from "./release";
import type { GenesisEvent } from "./stream-event";

export function genesisOf(blueprint: Blueprint, onTooLarge?: () => void): GenesisEvent {
  const { kind, design, program = kind.name, stimulus = null, settings = {}, sources = [] } = blueprint;
  const compact = kind.compactDesign?.(design);
  return {
    type: "genesis",
    id: randomUUID(),
    release,
    machine: kind.name,
    modelVersion: kind.modelVersion,
    program,
    stimulus,
    settings,
    sources: deflate(pack(sources.map(({ path, text }) => ({ path, text })))),
    design: packAndDeflate(compact ?? design, onTooLarge),
    ...(compact === undefined ? {} : { isCompact: true }),
    isPortable: !blueprint.hasFoldersInDigest,
  };
}

const sourcesSchema = v.array(v.object({ path: v.string(), text: v.string() }));

/** `name` is the stream's, for messages. */
export function blueprintOf(name: string, genesis: GenesisEvent, kinds: readonly MachineKind[]): Blueprint {
  const { machine, program, stimulus, settings } = genesis;
  const kind = kinds.find((candidate) => candidate.name === machine);
  if (!kind) {
    throw new UserError(
      `${name} records a machine that this release does not have, '${machine}'; update Tarragon`,
    );
  }
  try {
    const design = kind.parseDesign(unpack(inflate(genesis.design)));
    const sources = v.parse(sourcesSchema, unpack(inflate(genesis.sources)));
    return {
      kind,
      design,
      program,
      stimulus: stimulus ?? undefined,
      settings,
      sources,
      hasFoldersInDigest: !genesis.isPortable,
    };
  } catch (error) {
    throw new UserError(`the design in ${name} cannot be used: ${messageOf(error)}`);
  }
}
