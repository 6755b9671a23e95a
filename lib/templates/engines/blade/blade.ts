import type { CompiledTemplate, Engine, RenderContext } from "../engine";
import { Source } from "../source";
import { Blocks } from "./blocks";
import { Run, slotName } from "./run";
import { Scanner } from "./scanner";
import { Unit } from "./unit";

function compile(text: string): CompiledTemplate {
  const source = new Source(text);
  const unit = new Unit(source);
  const template = new Blocks(new Scanner(source).tokens, unit).template();
  const usesSlot = unit.reads.delete(slotName);
  const render = (context: RenderContext): string => {
    const run = new Run(context);
    try {
      template(run);
    } catch (thrown) {
      throw source.locate(thrown, run.at);
    }
    // Laravel trims the start of every view.
    return run.output.buffer.replace(/^[ \t\n\r\v]+/, "");
  };
  return { variables: source.variableUses(unit.reads), images: [...unit.images], usesSlot, render };
}

export const blade: Engine = { compile };
