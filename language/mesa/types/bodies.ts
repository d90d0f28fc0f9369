/** The bodies of procedures and of catch phrases, with their parameters and results. */
import type { Span } from "../../source/source-file";
import type * as Tree from "../syntax/tree";
import { inside, type Activity, type Context, type Declarer, type Meaning } from "./context";
import { typeText } from "./describe";
import type { Code, Expression, Handler, Statement, Transfer } from "./model";
import { nothing, plainError } from "./predeclared";
import { defaultOf } from "./records";
import { isSame } from "./relations";
import { evaluate, sequence, Statements, step, unknownSignature } from "./statements";

export abstract class Bodies extends Statements {
  protected procedureCode(signature: Transfer, block: Tree.Block, outer: Context): Code {
    const procedure: Context["procedure"] = { signature, results: [] };
    const { context, ...code } = this.activity(
      procedure,
      inside(outer, { procedure, handler: undefined, loop: undefined, sequel: undefined }),
      block.span,
    );
    const body = this.block(block, context);
    const span = closerOf(block.span);
    const hasValues = signature.results.fields.every(
      ({ name, defaultValue, type }) => name || defaultValue || type.defaultValue,
    );
    const ending: Statement = hasValues
      ? { kind: "return" }
      : evaluate({
          kind: "fault",
          message: "the procedure came to its end without a RETURN",
          type: nothing,
          span,
        });
    const returns: Statement[] = procedure.end ? [procedure.end, { kind: "return" }] : [];
    return { ...code, body: sequence([code.body, withEnding(body, [step(span), ending]), ...returns]) };
  }

  /** Makes variables of the parameters and results. Its `body` gives the results their first values. */
  private activity(activity: Activity, outer: Context, span: Span): Code & { context: Context } {
    const { parameters, results } = activity.signature;
    const meanings = new Map<Declarer, () => Meaning>();
    const variables = [...parameters.fields, ...results.fields].map((field) => {
      const variable = this.newVariable({ text: field.name, span: field.declarer?.span }, field.type, outer);
      if (field.declarer) meanings.set(field.declarer, () => variable);
      return variable;
    });
    const own = variables.splice(parameters.fields.length);
    activity.results = own;
    const firstValues = own.flatMap((variable, index): Statement[] => {
      const value = results.fields[index].defaultValue?.() ?? defaultOf(variable.type, span);
      return value || variable.name
        ? [{ kind: "initialize", variable, value: value ?? { kind: "zero", type: variable.type, span } }]
        : [];
    });
    return {
      context: inside(outer, { meanings }),
      parameters: variables,
      results: own,
      body: sequence(firstValues),
    };
  }

  protected handlers(nodes: readonly Tree.Handler[], outer: Context): Handler[] {
    return nodes.map((node) => {
      const { span } = node;
      const signals = node.signals.map((signal) => this.signalCaught(signal, outer));
      const [first = plainError, ...others] = signals.map(({ type }) =>
        type.kind === "transfer" ? type : unknownSignature,
      );
      // The arguments can be had only if every signal of the arm has the same ones.
      const isUniform = others.every((other) => isSame(first, other, this.reveal));
      const signature = isUniform ? first : unknownSignature;
      const handler = { signature, results: [], sequel: outer.sequel ?? {} };
      const { context, ...code } = this.activity(handler, inside(outer, { handler }), span);
      return {
        ...code,
        signals,
        signature,
        span,
        body: sequence([code.body, this.statement(node.body, context)]),
      };
    });
  }

  private signalCaught(node: Tree.Expression, context: Context): Expression {
    const signal = this.plain(this.expression(node, context));
    const { type } = signal;
    if (type.kind === "unknown" || (type.kind === "transfer" && type.word !== "PROC")) return signal;
    return this.mistake(
      node.span,
      `this has the type ${typeText(type)}, but a catch phrase needs a SIGNAL or an ERROR`,
    );
  }
}

/** The last character of a block, which stands on the line of its END. */
export function closerOf({ file, end }: Span): Span {
  return file.span(Math.max(end - 1, 0), end);
}

/** Inside the block, so that a debugger that stops there still shows its variables. */
export function withEnding(block: Statement, ending: readonly Statement[]): Statement {
  return block.kind === "block"
    ? { ...block, statements: [...block.statements, ...ending] }
    : sequence([block, ...ending]);
}
