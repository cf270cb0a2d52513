import type { Measured } from "./measure.js";
import type { Outcome } from "./run-suite.js";

export const tableRow = (cells: readonly (string | number)[]): string => `| ${cells.join(" | ")} |`;

export const tableHead = (...names: string[]): string =>
  `${tableRow(names)}\n${tableRow(names.map(() => "---"))}`;

export const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;

/** Three digits are more than the noise leaves. */
const rounded = (value: number): string => String(Number(value.toPrecision(3)));

function timeOf({ median, least, most, rounds }: Measured, wanted: number): string {
  const [unit, size] = median < 1000 ? ["ms", 1] : ["s", 1000];
  const [middle, low, high] = [median, least, most].map((ms) => rounded(ms / size));
  return `${middle} ${unit} (${low} to ${high}${rounds < wanted ? `, of ${rounds}` : ""})`;
}

export const isMissed = ({ ours, peer }: Outcome): boolean =>
  peer !== undefined && peer.median / ours.median < peer.target;

export const outcomesHead = tableHead(
  ...["Work", "typedset", "Peer", "Its time", "Ratio", "Target", "Peak MB", "Answers"],
);

export function outcomeRow(outcome: Outcome, rounds: number): string {
  const { title, ours, peer, agreement = "" } = outcome;
  const peaks = [ours, ...(peer ? [peer] : [])].map(({ peakBytes }) => Math.round(peakBytes / 1e6));
  const comparison = peer
    ? [
        ...[peer.name, timeOf(peer, rounds), rounded(peer.median / ours.median)],
        `${Number(peer.target.toFixed(2))}, ${isMissed(outcome) ? "**missed**" : "met"}`,
      ]
    : ["", "", "", ""];
  const answers = agreement instanceof Error ? `**${agreement.message}**` : agreement;
  return tableRow([title, timeOf(ours, rounds), ...comparison, peaks.join(" to "), answers]);
}
