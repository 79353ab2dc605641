import { type Refusal, tooComplex } from '../../access/refusal';
import { MAX_CHARACTERS_READ } from '../../database/request-executor';

/** Aliases can repeat one long text many times. That costs nothing until the answer is written out, so it is measured before. */
export function refusalOfLongAnswer(data: unknown): Refusal | undefined {
  let characters = 0;
  const pending = [data];
  while (pending.length > 0 && characters <= MAX_CHARACTERS_READ) {
    const value = pending.pop();
    if (typeof value === 'string') characters += value.length;
    if (typeof value !== 'object' || value === null) continue;
    for (const [key, inner] of Object.entries(value)) {
      characters += key.length;
      pending.push(inner);
    }
  }
  if (characters <= MAX_CHARACTERS_READ) return undefined;
  return tooComplex(
    'answer',
    `An answer can have at most ${MAX_CHARACTERS_READ} characters. Ask for less. Any mutation in this request has run.`,
  );
}
