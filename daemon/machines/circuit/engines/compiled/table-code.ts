/** The kernel's pass over small components, whose keys are addresses in their tables. */
import {
  i32,
  i64,
  type Locals,
  type ModuleBuilder,
  type Statement,
  type Variable,
  when,
} from "../../../../wasm";
import {
  addFlip,
  addressBytes,
  applyEvents,
  forEach,
  keepIf,
  type Pass,
  passSignature,
  read,
  type HostCalls,
  variables,
  write,
} from "./kernel-kit";
import { type MemoryMap, register } from "./memory-map";
import { flip, tableEntry } from "./records";

export function defineTablePass(module: ModuleBuilder, map: MemoryMap, host: HostCalls): Pass {
  const learn = module.define({ name: "fillTables", ...passSignature }, ([flipsEnd], local) => [
    fillTables(map, local, flipsEnd, host),
    flipsEnd,
  ]);
  return module.define({ name: "lookUpTables", ...passSignature }, ([flipsEnd], local) => {
    const suspectsEnd = local("i32");
    return [
      suspectsEnd.set(map.suspects),
      // An event after which its component would stay as it is goes no further.
      applyEvents(map.tableEvents, local, (target, key) => [
        i32.store(suspectsEnd, target),
        keepIf(i32.ne(i32.load16U(key), tableEntry.steady), suspectsEnd, addressBytes),
      ]),
      write(register.doubtsEnd, map.doubts),
      recheckSuspects(map, local, suspectsEnd, flipsEnd, host),
      when(i32.ne(read(register.doubtsEnd), map.doubts), flipsEnd.set(learn.call(flipsEnd))),
      flipsEnd,
    ];
  });
}

/** Looks again, now that the keys are whole. Flipping a key's levels makes a second look at it find nothing. */
function recheckSuspects(
  map: MemoryMap,
  local: Locals,
  suspectsEnd: Variable,
  flipsEnd: Variable,
  host: HostCalls,
): Statement {
  const [at, target, key, found, bits, doubtsEnd] = variables(local, 6);
  const firstNode = i32.load(target, map.firstNodes - map.keys);
  const doubt = when(i32.eqz(i32.load(target, map.doubted - map.keys)), [
    i32.store(target, 1, map.doubted - map.keys),
    i32.store(doubtsEnd.tee(read(register.doubtsEnd)), target),
    write(register.doubtsEnd, i32.add(doubtsEnd, addressBytes)),
  ]);
  return [
    at.set(map.suspects),
    forEach(at, suspectsEnd, addressBytes, [
      found.set(i32.load16U(key.tee(i32.load(target.tee(i32.load(at)))))),
      i32.store(target, i32.xor(key, bits.tee(i32.and(found, tableEntry.mask)))),
      addFlip(flipsEnd, firstNode, local("i64"), i64.extendI32U(i32.shrU(bits, 1))),
      when(i32.leS(i32.extend16S(found), tableEntry.unknown), [
        when(i32.eq(found, tableEntry.unknown), doubt),
        when(found, host.tellContests.call(i32.sub(target, map.keys), key)),
      ]),
    ]),
  ];
}

function fillTables(map: MemoryMap, local: Locals, flipsEnd: Variable, host: HostCalls): Statement {
  const [at, target, key, bits, known] = variables(local, 5);
  const component = i32.sub(target, map.keys);
  const firstNode = i32.load(target, map.firstNodes - map.keys);
  const isClose = host.solveSmall.call(component, key.tee(i32.load(target)), i32.add(flipsEnd, flip.mask));
  return [
    at.set(map.doubts),
    forEach(at, read(register.doubtsEnd), addressBytes, [
      i32.store(target.tee(i32.load(at)), 0, map.doubted - map.keys),
      known.set(i32.or(i32.mul(isClose, tableEntry.close), tableEntry.steady)),
      when(i32.ne(known, tableEntry.steady), host.tellContests.call(component, key)),
      bits.set(i32.shl(i32.load(flipsEnd, flip.mask), 1)),
      addFlip(flipsEnd, firstNode, local("i64"), i64.load(flipsEnd, flip.mask)),
      i32.store(target, i32.xor(key, bits)),
      when(i32.geU(key, map.tables), [
        i32.store16(key, i32.or(bits, known)),
        // The new levels are steady, and the second look counts on knowing it.
        i32.store16(i32.xor(key, bits), known),
      ]),
    ]),
  ];
}
