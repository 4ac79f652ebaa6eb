/** Real calls for a run that is wound back: each is made once, and remembered for later passes. */
import type { Address } from "../../../src/events/events.js";
import { type Eventually, type RealOutside, WorldError } from "../../../src/events/world.js";
import type { CallRow, OutsideValue } from "../../../src/ir/outside.js";

function withoutWaiting<T>(answer: Eventually<T>, name: string): T {
  if (!(answer instanceof Promise)) return answer;
  answer.catch(() => undefined);
  throw new WorldError(
    `the debugger cannot wait for \`${name}\`; make a recording with --record, and debug that`,
  );
}

export class OnceOutside implements RealOutside {
  private readonly answers: (OutsideValue | WorldError)[] = [];

  /** `progress` is wound back with the run. */
  constructor(
    private readonly real: RealOutside,
    private readonly progress: { answersTaken: number },
    private readonly isFirstPass: () => boolean,
  ) {}

  call(row: CallRow, args: readonly OutsideValue[]): OutsideValue {
    return this.once(() => withoutWaiting(this.real.call(row, args), row.name));
  }

  open(address: Address): void {
    this.once(() => withoutWaiting(this.real.open(address), address.row.name) ?? null);
  }

  close(address: Address): void {
    if (this.isFirstPass()) this.real.close(address);
  }

  endStep(): void {
    if (this.isFirstPass()) this.real.endStep();
  }

  /** The run takes another course from here. */
  forgetFuture(): void {
    this.answers.length = this.progress.answersTaken;
  }

  private once(ask: () => OutsideValue): OutsideValue {
    if (this.progress.answersTaken === this.answers.length) {
      try {
        this.answers.push(ask());
      } catch (error) {
        if (!(error instanceof WorldError)) throw error;
        this.answers.push(error);
      }
    }
    const answer = this.answers[this.progress.answersTaken++];
    if (answer instanceof WorldError) throw answer;
    return answer;
  }
}
