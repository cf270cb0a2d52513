import { distance } from "fastest-levenshtein";

const MOST_LISTED = 12;

/** A name as messages show it: quoted, with control characters escaped. */
export const quoted = (name: string): string => JSON.stringify(name);

/** The candidate that `name` is most likely a misspelling of, if any is close. */
export function nearestName(name: string, candidates: readonly string[]): string | undefined {
  let nearest: string | undefined;
  let least = Math.max(2, Math.floor(name.length / 3)) + 1;
  for (const candidate of candidates) {
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < least && edits < Math.max(name.length, candidate.length)) {
      [nearest, least] = [candidate, edits];
    }
  }
  return nearest;
}

/** The sentence that follows "no such name": the nearest name, or else what there is. */
export function suggestion(name: string, candidates: readonly string[]): string {
  const nearest = nearestName(name, candidates);
  if (nearest !== undefined) return `Did you mean ${quoted(nearest)}?`;
  if (candidates.length === 0) return "There are none.";
  const more = candidates.length - MOST_LISTED;
  const listed = candidates.slice(0, MOST_LISTED).map(quoted).join(", ");
  return `Choose from ${listed}${more > 0 ? ` and ${more} more` : ""}.`;
}
