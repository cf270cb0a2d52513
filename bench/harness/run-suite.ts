import { type Contestant, enter } from "./contestant.js";
import { sameAnswer } from "./checks.js";
import { type Effort, measure, type Measured } from "./measure.js";
import type { Stage } from "./stage.js";
import type { Settings, Side, Suite, Work } from "./suite.js";

/** typedset beside one peer, or alone. */
export interface Outcome {
  readonly title: string;
  readonly ours: Measured;
  readonly peer?: Measured & { readonly name: string; readonly target: number };
  /** How the answers agree, or why they do not. */
  readonly agreement?: string | Error;
}

function agreementOf({ check = sameAnswer }: Work, ours: Measured, peer: Measured): string | Error {
  try {
    return check(ours.answer, peer.answer);
  } catch (error) {
    return error as Error;
  }
}

export async function* runSuite(
  suite: Suite,
  settings: Settings & Effort,
  stage: Stage,
): AsyncGenerator<Outcome> {
  const endings: (() => Promise<void>)[] = [];
  try {
    const input = await suite.prepare(settings, { defer: (end) => endings.push(end) });
    const contestants = new Map<Side, Contestant>();
    for (const work of suite.works) {
      const entered: Contestant[] = [];
      for (const side of [suite.ours, ...work.goals.map(([peer]) => peer)]) {
        const known = contestants.get(side);
        const contestant = known ?? (await enter(side, { ...settings, ...input }, stage));
        if (known === undefined) endings.push(() => contestant.stop());
        contestants.set(side, contestant);
        entered.push(contestant);
      }
      const [ours, ...peers] = (await measure(work.job, entered, settings)) as [
        Measured,
        ...Measured[],
      ];
      if (peers.length === 0) yield { title: work.title, ours };
      for (const [i, [{ name }, target]] of work.goals.entries()) {
        const peer = { ...(peers[i] as Measured), name, target };
        yield { title: work.title, ours, peer, agreement: agreementOf(work, ours, peer) };
      }
    }
  } finally {
    for (const end of endings.reverse()) await end();
  }
}
