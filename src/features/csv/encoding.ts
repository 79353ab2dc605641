import { isUtf8 } from 'node:buffer';
import { decode, encodingExists } from 'iconv-lite';
import { quoted } from '../../access/text';
import { type InvalidFile, invalidFile } from './import-errors';

const MARKS = { efbbbf: 'utf-8', fffe: 'utf-16le', feff: 'utf-16be' };

/** How a workbook (.xlsx, .ods, .xls) or a compressed file begins. */
const NOT_TEXT = /^(504b0304|d0cf11e0|1f8b)/;

const LOST = '\uFFFD';

/**
 * What text in one code page looks like when it is read in the other, and real text does not: `Micha³` and `£ódŸ`
 * for Michał and Łódź; `Seńor`, `Săo` and `voilŕ` for Señor, São and voilà.
 */
const MISREAD_AS = {
  'windows-1250': /\uFFFD|[ˇ˘˛˝˙]|ń[aeoóuáéí]|ăo|ŕ(?!\p{L})|Ł\d/u,
  'windows-1252': /\uFFFD|\p{L}[³¹£¥¿¯¾¼]\p{L}|\p{L}{3}[³¹£¥¿¯]|[£¯³¼]\p{Ll}{2}|\p{Ll}Ÿ/u,
};

/** No language of those two code pages has so many accented letters in a row. Russian and Chinese do. */
const OTHER_SCRIPT = /[\xa1-\xff]{5}/;

/** How many of the words that are not plain ASCII are looked at to tell the code page. */
const SAMPLE_WORDS = 5000;

export const isKnownEncoding = (name: string): boolean =>
  /^(utf-?(8|16(le|be)?)|(windows-?|cp)\d{3,4}|iso-8859-\d\d?)$/i.test(name) && encodingExists(name);

function faultAt(text: string, index: number, message: string): InvalidFile {
  let line = 1;
  for (let at = text.indexOf('\n'); at !== -1 && at < index; at = text.indexOf('\n', at + 1)) line++;
  return invalidFile(message, line);
}

function decodeAs(file: Buffer, encoding: string): string {
  const text = decode(file, encoding);
  // Unicode can hold the replacement character itself, so there it proves nothing.
  const intact = /^utf-?16/i.test(encoding)
    ? file.length % 2 === 0 && text.isWellFormed()
    : /^utf-?8/i.test(encoding)
      ? isUtf8(file)
      : !text.includes(LOST);
  if (intact) return text;
  const message = `The file has bytes that are not ${encoding}. Save it as UTF-8, or name its encoding with the parameter encoding.`;
  throw text.includes(LOST) ? faultAt(text, text.indexOf(LOST), message) : invalidFile(message);
}

/** The bytes around each run of those beyond ASCII, a character for a byte. */
function accentedWords(bytes: string): { word: Buffer; index: number }[] {
  const words = [];
  for (const { 0: run, index } of bytes.matchAll(/[\x80-\xff][a-zA-Z\x80-\xff]{0,60}/g)) {
    const before = /[a-zA-Z]*$/.exec(bytes.slice(Math.max(0, index - 20), index))?.[0] ?? '';
    const after = /\d/.exec(bytes.charAt(index + run.length))?.[0] ?? '';
    if (words.push({ word: Buffer.from(before + run + after, 'latin1'), index }) === SAMPLE_WORDS) break;
  }
  return words;
}

function decodeCodePage(file: Buffer): string {
  const bytes = file.toString('latin1');
  const words = accentedWords(bytes);
  const sample = Buffer.concat(words.flatMap(({ word }) => [word, Buffer.from(' ')]));

  const asUtf8 = sample.toString().match(/\P{ASCII}/gu) ?? [];
  if (asUtf8.filter((character) => character === LOST).length * 2 <= asUtf8.length)
    return decodeAs(file, 'utf-8');
  if (OTHER_SCRIPT.test(sample.toString('latin1'))) {
    throw invalidFile(
      'The file is not in UTF-8, UTF-16, Windows-1250 or Windows-1252. Save it as UTF-8, or name its encoding, as in encoding=windows-1251.',
    );
  }

  const [only, other] = Object.entries(MISREAD_AS).filter(
    ([page, signs]) => !signs.test(decode(sample, page)),
  );
  if (only && !other) return decodeAs(file, only[0]);

  const readings = (part: Buffer): [string, string] => [
    decode(part, 'windows-1250'),
    decode(part, 'windows-1252'),
  ];
  const [central, western] = readings(file);
  if (central === western) return decodeAs(file, 'windows-1252');
  let index = 0;
  while (central[index] === western[index]) index++;
  const [one, another] = readings(file.subarray(Math.max(0, index - 12), index + 12));
  throw faultAt(
    bytes,
    index,
    `The file does not say which code page it is in: it reads ${quoted(one)} with encoding=windows-1250, and ${quoted(another)} with encoding=windows-1252. Add one of these parameters, or save it as UTF-8.`,
  );
}

/** A header is mostly ASCII, which in UTF-16 makes every other byte zero. */
function unmarkedUtf16(file: Buffer): string | undefined {
  if (file[0] !== 0 && file[1] === 0 && file[3] === 0) return 'utf-16le';
  return file[0] === 0 && file[1] !== 0 && file[2] === 0 ? 'utf-16be' : undefined;
}

/** The file's text. Its own byte-order mark outranks what the caller declares. */
export function decodeFile(file: Buffer, declared: string | undefined): string {
  const start = file.toString('hex', 0, 4);
  if (NOT_TEXT.test(start))
    throw invalidFile('This is a workbook or a compressed file. Save it as CSV, and send that.');
  const marked = Object.entries(MARKS).find(([mark]) => start.startsWith(mark))?.[1];
  const encoding = marked ?? declared ?? unmarkedUtf16(file) ?? (isUtf8(file) ? 'utf-8' : undefined);
  return encoding ? decodeAs(file, encoding) : decodeCodePage(file);
}
