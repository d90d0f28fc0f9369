/** Lowers the modules of a bound program: their bodies, and every procedure that is wanted. */
import type { Diagnostics } from "../../../source/diagnostics";
import { isBuiltIn } from "../../../source/loader";
import { codes } from "../../types/checker";
import { NoLayout, sizeOf } from "../../types/layout";
import type { Procedure } from "../../types/model";
import type { CheckedModule } from "../../types/module";
import type { BoundProgram } from "../binder";
import { Refusal } from "../refusal";
import type { Statics } from "../statics";
import type { Routine } from "../words";
import { wordOf } from "./builder";
import { sizeOfShape } from "./calls";
import { placeAt, smallWords } from "./places";
import { StatementLowering } from "./statements";

export class ProgramLowering extends StatementLowering {
  /** The bodies of the modules, in the order in which they run. */
  readonly starts: Routine[] = [];
  private readonly byProcedure = new Map<Procedure, Routine>();
  /** Each is given once, where it is first met. */
  private readonly reasons = new Set<string>();
  private readonly waiting: Procedure[] = [];

  constructor(
    program: BoundProgram,
    statics: Statics,
    private readonly diagnostics: Diagnostics,
  ) {
    super(statics, program.bind);
    for (const module of program.modules) this.declareGlobals(module);
    for (const module of program.started) this.moduleBody(module);
    // Of the library, only what is called.
    for (const { entities, span } of program.modules) {
      if (isBuiltIn(span.file)) continue;
      for (const entity of entities) if (entity.kind === "procedure") this.routineOf(entity);
    }
    for (const procedure of this.waiting) this.procedure(procedure);
  }

  protected routineOf(procedure: Procedure): Routine {
    const known = this.byProcedure.get(procedure);
    if (known) return known;
    if (procedure.isNested)
      throw new Refusal(`the procedure '${procedure.name}' cannot be reached from here`);
    this.waiting.push(procedure);
    return this.newProcedure(procedure, procedure.moduleName);
  }

  protected nested(procedures: readonly Procedure[]): void {
    const { routine } = this.here;
    for (const procedure of procedures) this.newProcedure(procedure, routine.name, routine);
    for (const procedure of procedures) this.procedure(procedure);
  }

  protected reporting(work: () => void, span = this.here.span): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof NoLayout)) throw error;
      if (this.reasons.has(error.message)) return;
      this.reasons.add(error.message);
      this.diagnostics.error(
        (error instanceof Refusal && error.span) || span,
        codes.cannotCompile,
        error.message,
      );
    }
  }

  private declareGlobals(module: CheckedModule): void {
    for (const entity of module.entities) {
      if (entity.kind !== "variable") continue;
      const declare = (): unknown =>
        this.globals.set(entity, this.statics.variable(`${module.name}$${entity.name}`, sizeOf(entity.type)));
      this.reporting(declare, entity.span ?? module.span);
    }
  }

  private moduleBody(module: CheckedModule): void {
    const routine = this.newRoutine(module.name, module.span);
    this.starts.push(routine);
    this.building(routine, () => this.statement(module.body()));
  }

  private newProcedure(procedure: Procedure, outerName: string, parent?: Routine): Routine {
    const routine = this.newRoutine(`${outerName}.${procedure.name}`, procedure.span, parent);
    this.byProcedure.set(procedure, routine);
    return routine;
  }

  private procedure(procedure: Procedure): void {
    const routine = this.routineOf(procedure);
    const { parameters, results, body } = procedure.code();
    const build = (): void => {
      for (const parameter of parameters) {
        const slot = this.declare(parameter);
        const passed = slot.size > smallWords ? this.temporary() : slot;
        routine.parameters.push(passed);
        if (passed !== slot) this.copy(placeAt(wordOf(passed)), { word: wordOf(slot) }, slot.size);
      }
      const size = sizeOfShape(procedure.type.results);
      routine.resultWords = size > smallWords ? 1 : size;
      for (const result of results) this.declare(result);
      this.results.set(routine, { shape: procedure.type.results, variables: results });
      this.statement(body);
    };
    this.building(routine, () => this.reporting(build));
  }
}
