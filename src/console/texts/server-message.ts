/**
 * Translations by the server's English, less a leading field name and the full stop. A # stands for a number or for a
 * code in brackets.
 */
export type Messages = Readonly<Record<string, string>>;

const VARIABLE = /\d+|\(\w+\)/g;

/** Only a message that is known word for word is translated, so a reworded one is never given its old meaning. */
export function translate(messages: Messages, message: string): string | undefined {
  const sentence = message.replace(/^"[\w.]+" |\.$/g, '');
  const key = sentence.replace(VARIABLE, '#');
  const values = [...(sentence.match(VARIABLE) ?? [])];
  return Object.hasOwn(messages, key) ? messages[key]?.replace(/#/g, () => values.shift() ?? '') : undefined;
}
